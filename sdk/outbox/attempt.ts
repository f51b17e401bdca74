import { responseReadAs } from '../client/untyped-call'
import { ApiError, toApiError } from '../core/error'
import { withTimeout } from '../core/timeout'
import type { ApiResponse, Interceptor, PreparedCall } from '../core/types'
import { isPhoneFailure } from '../host/network'
import type { Signal } from '../util/abort'
import { merge } from '../util/objects'
import type { StoredEntry } from './format'
import { announce, finished, isOwn, readEntries, record, storedUserOf, type Queue } from './queue'
import { readDelivered } from './readers'
import { decideRetry, type RetryDecision } from './retry-decision'
import type { OutboxError } from './types'

/** An attempt with no timeout of its own ends when its entry expires, but gets at least this long. */
const MIN_ATTEMPT_MS = 60_000

export interface Attempt {
  readonly signal: Signal
  /** What came back during the attempt. If it was the network, the phone had lost it. */
  cameBack?: 'network' | 'app'
}

type Outcome = { response: ApiResponse } | { error: ApiError; decision: RetryDecision }

function toData({ code, message, status, backendCode, backendMessage }: ApiError): OutboxError {
  return { code, message, status, backendCode, backendMessage }
}

/** Sends the entry as a call. Only a failure that ends the entry reaches `onError`. */
function send({ client, maxAttempts }: Queue, entry: StoredEntry, attempt: Attempt): Promise<Outcome> {
  const { name, method, path, headers, body, auth, timeoutMs, userId, meta } = entry
  const { signal } = attempt
  let failure: Outcome | undefined

  const layer: Interceptor = (next) => async (request) => {
    // This timeout is above the interceptors, so that one which never settles cannot block the queue.
    const limitMs = Math.min(request.timeoutMs, Math.max(entry.until - Date.now(), MIN_ATTEMPT_MS))
    try {
      return await withTimeout(merge(request, { timeoutMs: limitMs }), async (timed) => next(timed))
    } catch (thrown) {
      const error = toApiError(request, thrown)
      let decision = decideRetry(error, attempt.cameBack === 'network' || (await isPhoneFailure(client.host, error)))
      if (decision === 'retry' && entry.attempts >= maxAttempts) decision = 'fail'
      failure = { error, decision }
      request.context!.isHandled = decision !== 'fail' || signal.aborted
      throw error
    }
  }
  const prepare = (): PreparedCall =>
    merge({ method, path, headers, body, userId, layer }, entry.reader ? {} : responseReadAs('json'))
  return client
    .call(name, { auth, timeoutMs, signal, meta, retry: false }, prepare, (response) => ({ response }))
    .then(
      (outcome) => failure ?? outcome,
      (error: ApiError) => ({ error, decision: 'fail' }),
    )
}

/** `error` is set if the entry is to wait. */
type AttemptResult = { isDelivered?: boolean; error?: ApiError }

/** Sends an entry once, and records what came of it. */
export async function attemptEntry(queue: Queue, waiting: StoredEntry, attempt: Attempt): Promise<AttemptResult> {
  const { client, readers, maxAttempts } = queue
  const { id } = waiting
  const update = (entry: StoredEntry): void => {
    record(queue, id, entry)
    announce(queue, entry)
  }
  if (waiting.attempts >= maxAttempts) {
    const message = `${waiting.name}: the app stopped during the last attempt, which the server may have seen`
    update(finished(waiting, 'failed', { code: 'unknown', message }))
    return {}
  }

  // Counted beforehand, so that the bound holds when the app is killed half-way.
  const counted = merge(waiting, { attempts: waiting.attempts + 1 })
  queue.sendingId = id
  update(counted)
  const outcome = await send(queue, counted, attempt)
  queue.sendingId = undefined

  // It may have got its user meanwhile, by the login that this attempt made.
  const stored = readEntries(queue)?.find((other) => other.id === id)
  if (attempt.signal.aborted) {
    // It was removed, or the outbox was closed, or it was held back because its user could not be stored.
    if (stored?.auth && !storedUserOf(queue, id)) update(merge(stored, { attempts: waiting.attempts }))
    return {}
  }
  const entry = stored ?? merge(counted, { userId: counted.userId ?? client.session.userId() })
  if ('response' in outcome) {
    record(queue, id, undefined)
    const response = isOwn(queue, entry) ? readDelivered(readers, entry, outcome.response) : undefined
    announce(queue, entry, { status: 'delivered', error: undefined, response })
    return { isDelivered: true }
  }
  const { error, decision } = outcome
  if (decision === 'fail') {
    update(finished(entry, 'failed', toData(error)))
    return {}
  }
  update(merge(entry, { attempts: decision === 'retry' ? counted.attempts : waiting.attempts, error: toData(error) }))
  return { error }
}
