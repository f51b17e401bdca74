// The one path of a call: check its options, encode, run the layers, decode, and tell of the outcome.
import { CALL_OPTIONS } from '../core/call-options'
import { invalidCallError, toApiError, withoutToken, type ApiError } from '../core/error'
import { checkOptions } from '../core/options'
import type { ApiRequest, ApiResponse, CallSignal, Client, Handler, Outcome } from '../core/types'
import { notify, type Listeners } from '../util/listeners'
import { toRequest, withDefaults, type Defaults } from './to-request'
import { createRequest } from './untyped-call'

/** The way into a stack of layers, and the one place where a call's failure becomes its `ApiError`. */
export function createCaller(
  client: Client,
  defaults: Defaults,
  handler: Handler,
  outcomes?: Listeners<Outcome>,
): Pick<Client, 'call' | 'request'> {
  const warned = new Set<string>()

  /** With a `response`, it was decoding it that failed. */
  const failureOf = (request: ApiRequest, response: ApiResponse | undefined, thrown: unknown): ApiError => {
    const undecodable = response && ({ code: 'internal', source: 'server', status: response.status, response } as const)
    const error = toApiError(request, thrown, undecodable)
    const token = error.source === 'server' && defaults.session?.parts().state.get().token
    return token ? withoutToken(error, request.name, token.credential.token.split(' ').pop()!) : error
  }

  const call: Client['call'] = async (name, given, prepare, read) => {
    let options = given
    let request: ApiRequest | undefined
    let response: ApiResponse | undefined
    let error: ApiError | undefined
    try {
      const callDefaults = defaults.callDefaults?.(name)
      if (callDefaults) {
        checkOptions('callDefaults', callDefaults, CALL_OPTIONS, { warned })
        options = withDefaults(options, callDefaults)
      }
      const prepared = prepare(options)
      const { rules = CALL_OPTIONS } = prepared
      if (given && rules) checkOptions(name, given, rules, { warned })
      request = toRequest(client, defaults, name, prepared, options)
      const signal: CallSignal | undefined = request.signal
      signal?.onCall?.(request, client)
      response = await (prepared.layer ? prepared.layer(handler, client) : handler)(request)
      const result = read(response)
      if (options?.onResponse) notify(options.onResponse, response)
      return result
    } catch (thrown) {
      error = request ? failureOf(request, response, thrown) : invalidCallError(name, thrown)
      if (request?.context!.isHandled) return undefined as never
      throw error
    } finally {
      if (outcomes?.all.length) outcomes.emit({ name, meta: options?.meta, request, response, error, read })
    }
  }

  return { call, request: createRequest(call, warned, defaults.headers?.['content-type']) }
}
