import { escapeUrl, nameOf, withQuery } from '../client/untyped-call'
import { CALL_OPTIONS } from '../core/call-options'
import { checkOptions, optionError, type OptionRules } from '../core/options'
import type { ApiResponse, CallOptions, Client, PreparedCall, RequestOptions } from '../core/types'
import type { Progress } from '../host/files'
import { merge } from '../util/objects'

const DEFAULT_TIMEOUT_MS = 300_000

export interface TransferOptions extends CallOptions, Pick<RequestOptions, 'query'> {
  /** A path on the client's base URL, or a whole URL. Another origin gets neither the token nor the client's headers. */
  url: string
  /** The timeout of the whole transfer. Default 300,000. */
  timeoutMs?: number
  /** It starts from zero again if the transfer is repeated. */
  onProgress?: (progress: Progress) => void
}

export const TRANSFER_OPTIONS: OptionRules = merge(
  { url: 'string', filePath: 'string', query: 'object', onProgress: 'function' },
  CALL_OPTIONS,
)

interface Transfer<Data> {
  /** The function, which names a call that has no URL. */
  readonly name: string
  readonly method: string
  readonly rules: OptionRules
  prepare(): Partial<PreparedCall>
  read(this: void, response: ApiResponse): Data
}

/** Runs an upload or a download as a call. */
export function callTransfer<Data>(client: Client, options: TransferOptions, kind: Transfer<Data>): Promise<Data> {
  const { name, method, rules } = kind
  const { url, query } = Object(options) as TransferOptions
  const prepare = (): PreparedCall => {
    if (!url) {
      // Its warning names what was given in its place.
      checkOptions(name, options, rules)
      throw optionError('the option url is missing')
    }
    if (!/^(\/|https?:\/\/)/i.test(url)) throw optionError('url must start with a slash or a scheme')
    const path = withQuery(escapeUrl(url.split('#')[0]!), query)
    return merge({ method, path, rules, timeoutMs: DEFAULT_TIMEOUT_MS }, kind.prepare())
  }
  return client.call(url ? nameOf(method, url) : name, options, prepare, kind.read)
}
