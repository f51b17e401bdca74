// The mock plays the backend: it writes responses with the SDK's encoders, and reads requests with its decoders.
import { readEmpty, readList } from '../rpc/decode/containers'
import { readFloat, readInt32, readInt64, readString, readUint32 } from '../rpc/decode/scalars'
import { readDuration, readFieldMask, readObject, readTimestamp, readValue } from '../rpc/decode/well-known'
import { bytes } from '../rpc/encode/bytes'
import { fieldMask } from '../rpc/encode/field-mask'
import { any, listValue, nullValue, struct, value } from '../rpc/encode/json'
import { empty } from '../rpc/encode/message'
import { bool, double, float, int32, int64, string, uint32, uint64 } from '../rpc/encode/scalars'
import { duration, timestamp } from '../rpc/encode/time'
import type { BuiltInName, Encoder } from '../rpc/types'
import { normalizeBase64 } from '../values/base64'

/** In a URL, its paths have proto names. */
function readMask(json: unknown): string[] {
  return readFieldMask(typeof json === 'string' ? { paths: json.split(',').filter(Boolean) } : json)
}

export const BUILT_INS: Record<BuiltInName, { write: Encoder; read(this: void, json: unknown): unknown }> = {
  string: { write: string, read: readString },
  bool: { write: bool, read: (json) => json === true || json === 'true' },
  int32: { write: int32, read: readInt32 },
  uint32: { write: uint32, read: readUint32 },
  int64: { write: int64, read: readInt64 },
  uint64: { write: uint64, read: readInt64 },
  float: { write: float, read: readFloat },
  double: { write: double, read: readFloat },
  bytes: { write: bytes, read: (json) => normalizeBase64(json ?? '') },
  timestamp: { write: timestamp, read: readTimestamp },
  duration: { write: duration, read: readDuration },
  fieldMask: { write: fieldMask, read: readMask },
  struct: { write: struct, read: readObject },
  any: { write: any, read: readObject },
  value: { write: value, read: readValue },
  listValue: { write: listValue, read: readList },
  nullValue: { write: nullValue, read: () => null },
  empty: { write: empty, read: readEmpty },
}
