import { repeat } from '../util/repeat'
import { wait } from '../util/time'
import { backoffMs, isStillRunning, isTransient, retryAfterMs } from './backoff'
import { remainingMs, type Timed } from './timeout'
import { ApiError, throwIfCanceled, withReason } from './error'
import type { ApiRequest, RetryOptions } from './types'

/** How long to wait for an app that is known to be hidden, should the host never say that it is back. */
const HIDDEN_WAIT_MS = 600_000

/** A call or a login. */
type Retried = Timed & Pick<ApiRequest, 'retry' | 'idempotent'>

function isSafeToRetry(work: Retried, error: unknown): error is ApiError {
  if (!(error instanceof ApiError) || !(isTransient(error) || isStillRunning(error))) return false
  // A failed login has had its own retries, and a stream would deliver its messages twice.
  if (error.source === 'login' || error.reason === 'stream_broken') return false
  return work.idempotent || error.reason === 'not_sent'
}

/** The wait before another attempt, if there is to be one. `errors` are those of every attempt, the last one first. */
function delayAfter(work: Retried, errors: readonly ApiError[]): number | undefined {
  const [error, previous] = errors
  if (work.signal?.aborted || !isSafeToRetry(work, error)) return undefined
  const { baseDelayMs = 400, maxDelayMs = 5000 } = Object(work.retry) as RetryOptions
  const delayMs = Math.max(retryAfterMs(error), backoffMs(errors.length - 1, baseDelayMs, maxDelayMs))
  if (error.reason !== 'background') return delayMs < remainingMs(work) ? delayMs : undefined
  // The host may report an interruption only once the app is back, so it takes two in a row to prove that it is hidden.
  return previous?.reason === 'background' ? HIDDEN_WAIT_MS : delayMs
}

/** Runs `attempt`, and again after each transient failure, where that is safe and fits the timeout. */
export function withRetry<Work extends Retried, Result>(
  work: Work,
  attempt: (work: Work) => Promise<Result>,
  onForeground: (listener: () => void) => () => void,
): Promise<Result> {
  return attempt(work).catch((firstError: ApiError) => {
    if (work.retry === false) throw firstError
    const { maxRetries = 2 } = Object(work.retry) as RetryOptions
    const errors = [firstError]
    let delayMs = delayAfter(work, errors)

    const retry = async (): Promise<Result> => {
      await wait(delayMs!, work.signal, errors[0]!.reason === 'background' ? onForeground : undefined)
      try {
        throwIfCanceled(work)
        return await attempt(work)
      } catch (error) {
        errors.unshift(error as ApiError)
        delayMs = delayAfter(work, errors)
        throw error
      }
    }
    return repeat(firstError, maxRetries, () => delayMs !== undefined, retry).catch((error: ApiError) => {
      // `not_sent` must be true of the whole call, and not only of its last attempt.
      const mayBeSent = errors.some(({ reason }) => reason !== 'not_sent')
      throw mayBeSent && error.reason === 'not_sent' ? withReason(error, undefined) : error
    })
  })
}
