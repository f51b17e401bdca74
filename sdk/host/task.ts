import { RESERVED_HOST_OPTIONS } from '../core/call-options'
import { canceledError, throwIfCanceled } from '../core/error'
import type { Host, HostResponse, HostTask, HostTransferOptions } from '../core/host-types'
import { remainingMs } from '../core/timeout'
import type { ApiRequest } from '../core/types'
import { notify } from '../util/listeners'
import { merge } from '../util/objects'
import { networkError } from './network'

/** Given to the host for a call with no timeout, in place of its default of a minute. */
export const DAY_MS = 86_400_000
/** Grpc-Timeout holds eight digits. */
const MAX_GRPC_TIMEOUT_MS = 99_999_999

/** Only the client's own backend is told the timeout. In a browser, the header would fail most CORS preflights. */
function timeoutHeader(host: Host, { context }: ApiRequest, leftMs: number): Record<string, string> {
  const isSent = leftMs <= MAX_GRPC_TIMEOUT_MS && !context?.isForeign && !host.isWeb?.()
  return isSent ? { 'grpc-timeout': `${leftMs}m` } : {}
}

/** The options that wxgate does not set: those that an app may give as `hostOptions`. */
export function withoutReservedOptions(options: object): object {
  const rest = merge(options) as Record<string, unknown>
  for (const key of RESERVED_HOST_OPTIONS) delete rest[key]
  return rest
}

/** Starts a request, upload or download under the call's timeout and signal. Any status resolves, to what `read` makes of it. */
export function runTask<Result = HostResponse>(
  host: Host,
  request: ApiRequest,
  start: (options: HostTransferOptions) => HostTask | undefined | void,
  read = (response: HostResponse): Result => response as Result,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    throwIfCanceled(request)
    const { signal } = request
    const leftMs = remainingMs(request)
    let task: HostTask | undefined | void
    const cancel = (): void => {
      // Not left to `fail`: DevTools ignores the abort of a chunked request, and some hosts return no task.
      reject(canceledError(request))
      notify(() => task && task.abort?.())
    }
    signal?.addEventListener('abort', cancel)
    const options: HostTransferOptions = {
      url: request.url,
      header: Object.assign(timeoutHeader(host, request, leftMs), request.headers),
      timeout: leftMs < DAY_MS ? leftMs : DAY_MS,
      success(response) {
        signal?.removeEventListener('abort', cancel)
        try {
          resolve(read(response))
        } catch (error) {
          reject(error)
        }
      },
      fail(failure) {
        signal?.removeEventListener('abort', cancel)
        void networkError(host, request, failure).then(reject)
      },
    }
    task = start(request.hostOptions ? merge(withoutReservedOptions(request.hostOptions), options) : options)
  })
}
