import { ApiError, callError, toApiError, withReason, type ErrorCode, type ErrorSource } from '../core/error'
import type { Host } from '../core/host-types'
import { statusError } from '../core/status'
import type { ApiRequest, ApiResponse, CallOptions } from '../core/types'
// For the context's `unwrapMessage`.
import type {} from '../envelope/index'
import { sendChunked } from '../host/chunks'
import { createAbortController } from '../util/abort'
import { isRecord, merge, parseJson } from '../util/objects'
import { MAX_TIMER_MS } from '../util/time'
import { createChunkDecoder } from './chunk-decoder'
import { bareErrorOf, errorBodyOf } from './error-frames'
import { createFramer } from './framer'
import type { Inbox } from './inbox'
import type { EventState, Frame, StreamSource } from './types'

/** What the connections of one stream share. */
export interface OpenStream {
  readonly source: StreamSource<unknown, unknown>
  readonly inbox: Inbox<unknown>
  reconnect?(last: unknown): unknown
  /** With the client's `callDefaults`, once the call has begun. */
  callOptions?: CallOptions
  readonly eventState: EventState
  readonly limits: Record<'idleTimeoutMs' | 'maxMessageLength' | 'maxUnread' | 'maxReconnects', number>
}

function isFailing(status: number): boolean {
  return status > 299
}

/** Fails a stream for a frame that came after its first message, and is none. */
function throwErrorOf(request: ApiRequest, status: number, frame: Frame): never {
  const bare = bareErrorOf(frame)
  const body = errorBodyOf(frame) ?? bare
  const message = 'an item of the stream is neither a result nor an error'
  if (!body) throw callError(request, message, { code: 'internal', source: 'server' })
  const response = { status, headers: {}, body }
  // It throws if the error is an envelope's.
  if (body === bare) request.context?.unwrapMessage?.(response)
  throw statusError(request, response)
}

/** The response for a stream that had no message. The layers above turn it into an error where they can. */
function withoutMessages(request: ApiRequest, ending: ApiResponse, frame: Frame): ApiResponse {
  // Before its first message, a gateway wraps some errors and others not.
  const errorBody = errorBodyOf(frame)
  const body = errorBody ?? parseJson(frame.data)
  const response = merge(ending, { body, text: frame.data })
  if (isFailing(ending.status)) return response
  if (errorBody) throw statusError(request, response)
  // A code in place of a message means that the true status was hidden, so the body is what counts.
  return isRecord(body) && 'code' in body ? merge(response, { status: 0 }) : response
}

/** One attempt at a stream: a transport that resolves when the server ends it. */
export function connect(host: Host, request: ApiRequest, stream: OpenStream): Promise<ApiResponse> {
  return new Promise((resolve, reject) => {
    const { source, inbox } = stream
    const { idleTimeoutMs, maxMessageLength, maxUnread } = stream.limits
    const task = createAbortController()
    const decode = createChunkDecoder()
    let status = 0
    let hasBegun = false
    /** The text from before the first message, which may turn out to be an error page. */
    let head = ''
    /** What came in place of a first message. It is judged at the end, when the status is known. */
    let other: Frame | undefined
    let idleTimer: ReturnType<typeof setTimeout>

    const release = (): void => {
      clearTimeout(idleTimer)
      request.signal?.removeEventListener('abort', task.abort)
    }
    const fail = (thrown: unknown, isBroken = hasBegun): void => {
      const error = toApiError(request, thrown, { code: 'internal', source: 'server' })
      // Sending the same request again would deliver its messages twice. After a logout, nothing sends it again.
      reject(isBroken && error.reason !== 'logged_out' ? withReason(error, 'stream_broken') : error)
      release()
      task.abort()
    }
    const problem = (message: string, code: ErrorCode, where: ErrorSource): ApiError =>
      callError(request, message, { code, source: where })
    const restartIdleTimer = (): void => {
      clearTimeout(idleTimer)
      if (idleTimeoutMs > MAX_TIMER_MS) return
      const message = `the stream was idle for ${idleTimeoutMs} ms`
      idleTimer = setTimeout(() => fail(problem(message, 'deadline_exceeded', 'network'), true), idleTimeoutMs)
    }
    const checkLength = (length: number): void => {
      if (length <= maxMessageLength) return
      throw problem(`a message is longer than maxMessageLength (${maxMessageLength})`, 'resource_exhausted', 'client')
    }

    const take = (frame: Frame): void => {
      checkLength(frame.data.length)
      if (!other && !isFailing(status) && source.read(frame, inbox.put, request)) hasBegun = true
      else if (!hasBegun) other ??= frame
      else throwErrorOf(request, status, frame)
    }
    const endsAtBareError = !source.events
    const framer = createFramer(take, stream.eventState, endsAtBareError)

    const push = (text: string): void => {
      if (!hasBegun && head.length < maxMessageLength) head += text
      framer.push(text)
      checkLength(framer.heldLength())
      if (hasBegun && framer.isStray()) throw problem('the stream is not JSON', 'internal', 'server')
    }

    const onChunk = (chunk: Uint8Array | string): void => {
      if (task.signal.aborted) return
      try {
        restartIdleTimer()
        // Before the chunk, so that one large chunk does not count against a reader that keeps up.
        if (inbox.unread.size > maxUnread) {
          throw problem('messages arrive faster than they are read; see maxUnread', 'resource_exhausted', 'client')
        }
        push(typeof chunk === 'string' ? chunk : decode(chunk))
      } catch (error) {
        fail(error)
      }
    }

    const finish = (ending: ApiResponse): void => {
      release()
      const cutCharacter = decode()
      if (!cutCharacter && !task.signal.aborted && !isFailing(ending.status)) framer.end()
      if (other || (!hasBegun && (framer.isStray() || isFailing(ending.status)))) {
        return resolve(withoutMessages(request, ending, other ?? { data: (head + cutCharacter).trim() }))
      }
      if (cutCharacter || framer.isCut()) {
        throw problem('the stream was cut in the middle of a message', 'unavailable', 'network')
      }
      if (isFailing(ending.status)) throw statusError(request, ending)
      resolve(merge(ending, { status: ending.status || 200 }))
    }

    if (request.signal?.aborted) task.abort()
    request.signal?.addEventListener('abort', task.abort)
    restartIdleTimer()
    const listener = { onStatus: (known: number) => (status = known), onChunk }
    sendChunked(host, merge(request, { signal: task.signal }), listener)
      .then(finish)
      .catch(fail)
  })
}
