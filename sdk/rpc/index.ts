// wxgate/rpc: what generated services are made of. Pages do not import it.
export {
  checkMessage,
  readEmpty,
  readEntries,
  readGoOneof,
  readItems,
  readList,
  readMap,
  readMessage,
  readMessageMap,
  readMessages,
  readOptional,
  readOwn,
  readStrings,
} from './decode/containers'
export { checkOneofs } from './decode/oneofs'
export {
  readBool,
  readFloat,
  readFloat32,
  readInt32,
  readInt64,
  readInt64AsNumber,
  readString,
  readUint32,
} from './decode/scalars'
export { decodeStandalone } from './decode/standalone'
export {
  readAny,
  readDuration,
  readFieldMask,
  readNullValue,
  readObject,
  readPresent,
  readTimestamp,
  readValue,
  readWrapper,
} from './decode/well-known'
export { withReplyDepthLimit, withRequestDepthLimit, withResponseDepthLimit } from './depth'
export { bytes, standardBytes } from './encode/bytes'
export { fieldMask, fieldMaskWithSpellings, maskAsObject, maskWithoutCapitals } from './encode/field-mask'
export { any, listValue, nullValue, struct, value } from './encode/json'
export { map, mapWithoutDots } from './encode/map'
export { empty, list, message, messageWithOneofs } from './encode/message'
export { bool, double, float, int32, int64, string, uint32, uint64 } from './encode/scalars'
export { duration, goDuration, timestamp } from './encode/time'
export { notEmptyInUrl, notInUrl, oneValueInUrl, textInUrl } from './encode/url-limits'
export { enumeration, readEnum } from './enum'
export { withNumericBody, withProtoJson, withResponseBody, withResponseMessage, withSettings } from './route/bodies'
export { deepRoute } from './route/deep-route'
export { withGoJsonBody } from './route/go-json-body'
export { firstFit, withRequiredField } from './route/guards'
export { readRawBody, withRawBody, withRawRequest, type RawBody } from './route/http-body'
export {
  withConflicts,
  withNoVerb,
  withOnePathItem,
  withPathCaptures,
  withPathList,
  withRivals,
} from './route/path-checks'
export { route } from './route/route'
export { withBodyInsideMask, withUpdateMask } from './route/update-mask'
export type { Empty, Encoder, EnumNames, Fields, JsonObject, JsonValue, OneOf } from './types'
export { unary } from './unary'
