import { backoffMs, isTransient, retryAfterMs } from '../core/backoff'
import { remainingMs } from '../core/timeout'
import { ApiError, callError, invalidCallError } from '../core/error'
import { optionError } from '../core/options'
import { originOf } from '../core/origin'
import type { ApiRequest, ApiResponse, Client, Handler } from '../core/types'
import { onResume } from '../host/lifecycle'
import { merge } from '../util/objects'
import { wait } from '../util/time'
import type { OpenStream } from './connection'

const FIRST_WAIT_MS = 1000
const LONGEST_WAIT_MS = 40_000
/** A connection that lasts this long starts the backoff again. A message does not: a failing server may send one. */
const LASTING_MS = 30_000

/** The request that carries on, or `undefined` to let the error stand. */
function resume(client: Client, first: ApiRequest, stream: OpenStream): ApiRequest | undefined {
  const { source, inbox, reconnect } = stream
  const resumed = reconnect?.(inbox.last)
  if (!resumed) return undefined
  try {
    const { method, path, body, headers } = source.prepare(resumed, stream.callOptions)
    const url = path[0] === '/' ? client.baseUrl + path : path
    if (originOf(url) !== originOf(first.url)) throw optionError('reconnect cannot change the origin')
    return merge(first, { method, url, body, headers: merge(first.headers, headers) })
  } catch (error) {
    throw invalidCallError(source.name, error)
  }
}

function shouldReconnect(error: unknown): error is ApiError {
  if (!(error instanceof ApiError)) return false
  // A token that ran out in mid-stream: the next connection gets a 401, and logs in.
  return isTransient(error) || (error.code === 'unauthenticated' && error.reason === 'stream_broken')
}

/** Keeps a stream connected until it ends, fails for good, or the caller has no request to resume it with. */
export async function stayConnected(
  next: Handler,
  client: Client,
  first: ApiRequest,
  stream: OpenStream,
): Promise<ApiResponse> {
  const { inbox, limits, eventState } = stream
  let request = first
  let shortConnections = 0
  for (let failures = 0; ; failures++) {
    const connectedAt = Date.now()
    const { received } = inbox
    try {
      const response = await next(merge(request, { timeoutMs: remainingMs(first) }))
      if (!response.text && !response.envelope) return response
      throw callError(first, 'the response is not a stream', { code: 'internal', source: 'server', response })
    } catch (error) {
      if (inbox.received > received) failures = 0
      if (first.signal?.aborted || failures >= limits.maxReconnects || !shouldReconnect(error)) throw error
      const resumed = resume(client, first, stream)
      if (!resumed) throw error
      request = resumed
      if (Date.now() - connectedAt >= LASTING_MS) shortConnections = 0
      const askedMs = Math.max(retryAfterMs(error), eventState.retryMs)
      const restMs = backoffMs(shortConnections++, FIRST_WAIT_MS, LONGEST_WAIT_MS) - askedMs
      // The return of the app or the network cuts the backoff short, but not the wait that the server asked for.
      if (askedMs > 0) await wait(askedMs, first.signal)
      if (restMs > 0) await wait(restMs, first.signal, (wake) => onResume(client.host, wake))
      if (first.signal?.aborted) throw error
    }
  }
}
