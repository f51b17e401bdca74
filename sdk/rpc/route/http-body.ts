import { checkHeaders } from '../../core/options'
import { sendForBytes } from '../../host/bytes'
import { merge, parseJson } from '../../util/objects'
import { decodeUtf8 } from '../../util/utf8'
import { fromBase64, normalizeBase64 } from '../../values/base64'
import { isPlainObject, refuse } from '../check'
import type { ReceivedMessage, Route } from '../types'
import { withSettings } from './bodies'

/** The response of an RPC that returns `google.api.HttpBody`. */
export interface RawBody {
  contentType: string
  data: ArrayBuffer
}

interface HttpBodyJson {
  content_type?: string
  data?: string
  extensions?: unknown[]
}

/** Has the response read as bytes. Its decoder is `readRawBody`. */
export function withRawBody(route: Route): Route {
  return withSettings(route, { transport: sendForBytes, unwrap: (response) => response })
}

/** For a request whose body is an HttpBody, on a backend that reads it as the bytes themselves. */
export function withRawRequest(route: Route): Route {
  return (request, options) => {
    const call = route(request, options)
    const json = JSON.parse((call.body as string | undefined) ?? '{}') as HttpBodyJson
    if (json.extensions?.length) refuse('extensions', 'cannot be sent with raw bytes')
    if (!json.content_type) refuse('contentType', 'is required')
    call.headers = merge(call.headers ?? {}, checkHeaders({ 'content-type': json.content_type }))
    call.body = fromBase64(json.data ?? '')
    return call
  }
}

export function readRawBody(response: unknown): RawBody {
  const { headers, body } = response as ReceivedMessage
  const contentType = headers['content-type'] || ''
  const data = (body as ArrayBuffer | undefined) || new ArrayBuffer(0)
  return (contentType === 'application/json' && fromMessageJson(data)) || { contentType, data }
}

/** A gateway whose marshaler was replaced sends the HttpBody message itself as JSON. It is known by its keys. */
function fromMessageJson(bytes: ArrayBuffer): RawBody | undefined {
  const json = parseJson(decodeUtf8(new Uint8Array(bytes)))
  const isOwnKey = (key: string): boolean => /^(content_type|contentType|data|extensions)$/.test(key)
  if (!isPlainObject(json) || !Object.keys(json).every(isOwnKey)) return undefined
  const contentType = json.content_type ?? json.contentType
  const base64 = normalizeBase64(json.data ?? '')
  return typeof contentType === 'string' && base64 !== undefined ? { contentType, data: fromBase64(base64) } : undefined
}
