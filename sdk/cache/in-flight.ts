// Merges identical reads in flight. Each caller keeps its own signal and timeout.
import type { ApiError } from '../core/error'
import { remainingMs, withTimeout } from '../core/timeout'
import type { ApiRequest, ApiResponse, Handler } from '../core/types'
import { Signal } from '../util/abort'
import { merge } from '../util/objects'
import { serialize, type SharedResponse } from './serialize'

interface SharedRequest {
  readonly url: string
  readonly signal: Signal
  readonly response: Promise<SharedResponse>
  waiters: number
}

/** Takes a response that was not invalidated while it was in flight. */
type Keep = (response: SharedResponse) => void

export interface InFlightRequests {
  join(key: string, request: ApiRequest, keep: Keep): Promise<SharedResponse>
  /** Those who wait already get their response, but nobody else joins, and it is not kept. */
  invalidate(matches: (url: string) => boolean): void
}

export function createInFlightRequests(next: Handler): InFlightRequests {
  const inFlight = new Map<string, SharedRequest>()

  const start = (key: string, request: ApiRequest, keep: Keep): SharedRequest => {
    const signal = new Signal()
    /** False if it was invalidated. */
    const unlist = (): boolean => inFlight.get(key) === shared && inFlight.delete(key)
    // Before the layers below listen, so that no read joins it as it aborts.
    signal.addEventListener('abort', unlist)
    const send = async (): Promise<ApiResponse> => next(merge(request, { signal, timeoutMs: remainingMs(request) }))
    const response = send().then(
      (received) => {
        const isValid = unlist()
        const serialized = serialize(received, request)
        if (isValid) keep(serialized)
        return serialized
      },
      (error: unknown) => {
        unlist()
        throw error
      },
    )
    const shared: SharedRequest = { url: request.url, signal, response, waiters: 0 }
    inFlight.set(key, shared)
    return shared
  }

  const waitFor = (key: string, request: ApiRequest, keep: Keep): Promise<SharedResponse> => {
    const joined = inFlight.get(key)
    const shared = joined ?? start(key, request, keep)
    shared.waiters++
    request.signal!.addEventListener('abort', () => --shared.waiters === 0 && shared.signal.abort())
    return shared.response.catch((error?: ApiError) => {
      // It was the first caller's time that ran out, not this one's.
      const isLate = error?.code === 'deadline_exceeded' && error.source === 'network'
      if (joined && isLate && !request.signal!.aborted) return waitFor(key, request, keep)
      throw error
    })
  }

  return {
    join: (key, request, keep) => withTimeout(request, (timed) => waitFor(key, timed, keep)),
    invalidate: (matches) => inFlight.forEach(({ url }, key) => matches(url) && inFlight.delete(key)),
  }
}
