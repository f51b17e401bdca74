// A call that no generated method makes: `client.request`, and the parts of it that other entry points use.
import { CALL_OPTIONS } from '../core/call-options'
import { checkBaseUrl, checkBody, checkHeaders, checkOptions, optionError, type OptionRules } from '../core/options'
import type { CallOptions, Client, PreparedCall, RequestOptions } from '../core/types'
import { sendForBytes } from '../host/bytes'
import { sendForText } from '../host/request'
import { isRecord, merge } from '../util/objects'

/** The options of an untyped call, whether it is sent or queued. */
export const ROUTE_OPTIONS: OptionRules = {
  method: 'string',
  path: 'string',
  baseUrl: 'string',
  query: 'object',
  body: 'any',
}

const REQUEST_OPTIONS: OptionRules = Object.assign({}, ROUTE_OPTIONS, CALL_OPTIONS, { responseType: 'string' })

/** Names an untyped call. The URL's query, fragment and password are left out, since they may be secret. */
export function nameOf(method: string, path: string): string {
  return `${method} ${String(path)
    .split(/[?#]/)[0]!
    .replace(/:\/\/[^/]*@/, '://')}`
}

/** Escapes what no URL can hold, and leaves what the caller escaped already. */
export function escapeUrl(url: string): string {
  return url.replace(/[^!-~]+|[#\\]/g, encodeURIComponent)
}

/** Appends the query. The host's own encoding would send an array as one JSON value. */
export function withQuery(path: string, query: RequestOptions['query'] = {}): string {
  if (!isRecord(query)) throw optionError('query must be an object')
  const pairs: string[] = []
  for (const key of Object.keys(query)) {
    for (const value of ([] as unknown[]).concat(query[key])) {
      if (value == null) continue
      if (Object(value) === value) throw optionError(`query.${key} must be a string, number or boolean, or a list`)
      pairs.push(`${encodeURIComponent(key)}=${encodeURIComponent(value as string)}`)
    }
  }
  return pairs.length ? path + (path.includes('?') ? '&' : '?') + pairs.join('&') : path
}

/** The wire form of `client.request`'s options. `defaultType` is the client's own content type, if it has one. */
export function prepareRequest(options: RequestOptions, defaultType = 'json'): PreparedCall {
  const { path, baseUrl, body } = options
  const method = (options.method || 'GET').toUpperCase()
  if (typeof path !== 'string' || path[0] !== '/') throw optionError('path must start with a slash')
  const url = (baseUrl ? checkBaseUrl(baseUrl) : '') + withQuery(escapeUrl(path), options.query)
  if (body === undefined) return { method, path: url }
  checkBody(body)
  // The host would turn it into a query.
  if (method === 'GET' || method === 'HEAD') throw optionError(`a ${method} cannot have a body; use query`)
  // Not instanceof: buffers that the host makes can come from another realm.
  const isBytes = Object.prototype.toString.call(body) === '[object ArrayBuffer]'
  const isJson = /json/i.test(checkHeaders(options.headers)['content-type'] || defaultType)
  if (ArrayBuffer.isView(body) || !(isBytes || isJson || typeof body === 'string')) {
    throw optionError('a body that is not JSON must be a string or an ArrayBuffer')
  }
  return { method, path: url, body: isJson && !isBytes ? JSON.stringify(body) : (body as string | ArrayBuffer) }
}

/** For a call that no generated decoder reads. JSON needs no transport of its own. */
export function responseReadAs(responseType: RequestOptions['responseType'] = 'json'): Partial<PreparedCall> {
  const context = { responseType }
  if (responseType === 'json') return { context }
  if (responseType === 'text') return { context, transport: sendForText }
  if (responseType === 'arraybuffer') return { context, transport: sendForBytes }
  throw optionError("responseType must be 'json', 'text' or 'arraybuffer'")
}

export function createRequest(call: Client['call'], warned: Set<string>, defaultType?: string): Client['request'] {
  return (given) => {
    const own = merge(given)
    const callName = nameOf(own.method || 'GET', own.path)
    const prepare = (options?: CallOptions): PreparedCall => {
      checkOptions('request', own, REQUEST_OPTIONS, { strict: true, warned, callName })
      const prepared = prepareRequest(options as RequestOptions, defaultType)
      return Object.assign(prepared, responseReadAs(own.responseType), { rules: false as const })
    }
    return call(callName, own, prepare, ({ body }) => body as never)
  }
}
