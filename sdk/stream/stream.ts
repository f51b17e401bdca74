import { CALL_OPTIONS } from '../core/call-options'
import { canceledError, type ApiError } from '../core/error'
import { checkCount, checkPositive, type OptionRules } from '../core/options'
import { withTimeout } from '../core/timeout'
import type { Caller, CallOptions, Handler, Interceptor, PreparedCall, Transport } from '../core/types'
import { userLeftError } from '../session/token-for-call'
import { createAbortController } from '../util/abort'
import { ignore } from '../util/listeners'
import { merge } from '../util/objects'
import { connect, type OpenStream } from './connection'
import { createInbox } from './inbox'
import { stayConnected } from './reconnect'
import type { ServerStream, StreamOptions, StreamSource } from './types'

const OPTIONS: OptionRules = merge(CALL_OPTIONS, {
  idleTimeoutMs: checkPositive,
  maxMessageLength: checkPositive,
  maxUnread: checkPositive,
  reconnect: 'function',
  maxReconnects: checkCount,
})

/** Starts a stream. It is one call, however often it reconnects. */
export function openStream<Request, Message>(
  caller: Caller,
  source: StreamSource<Request, Message>,
  request: Request,
  options: StreamOptions<Request, Message> = {},
): ServerStream<Message> {
  const { idleTimeoutMs = 60_000, maxMessageLength = 4_194_304, maxUnread = 10_000, maxReconnects = 10 } = options
  const controller = createAbortController()
  const inbox = createInbox<Message>(controller.abort)
  const eventState = source.events?.state ?? { lastId: '', retryMs: 0 }
  const limits = { idleTimeoutMs, maxMessageLength, maxUnread, maxReconnects }
  const stream: OpenStream = { source, inbox, eventState, limits, reconnect: options.reconnect }

  const layer: Interceptor = (next, client) => async (first) => {
    const { session } = client
    const user = session.user()
    const whyUserLeft = (): ApiError | undefined =>
      first.auth && user !== session.user() ? userLeftError(session.parts(), source.name) : undefined
    inbox.interruption = () => (first.signal?.aborted ? canceledError(source) : whyUserLeft())
    let stoppedBy: ApiError | undefined
    const stopListening = session.onChange(() => {
      stoppedBy ??= whyUserLeft()
      if (stoppedBy) controller.abort()
    })
    if (first.signal?.aborted) controller.abort()
    first.signal?.addEventListener('abort', controller.abort)
    try {
      const abortable = merge(first, { signal: controller.signal })
      return await withTimeout(abortable, (timed) => stayConnected(next, client, timed, stream))
    } catch (error) {
      // cancel() is not a failure, so onError is not called.
      first.context!.isHandled = inbox.isCanceled
      throw stoppedBy ?? error
    } finally {
      stopListening()
      first.signal?.removeEventListener('abort', controller.abort)
    }
  }

  const transport: Transport = (host, sent) => {
    const send: Handler = (changed) => connect(host, changed, stream)
    return source.events ? source.events.connect(sent, send) : send(sent)
  }

  const rules = merge(OPTIONS, source.rules)
  const prepare = (withDefaults: CallOptions = options): PreparedCall => {
    stream.callOptions = withDefaults
    return merge(source.prepare(request, withDefaults), { layer, transport, rules, timeoutMs: Infinity })
  }
  caller.call(source.name, options, prepare, ignore).then(() => inbox.close(), inbox.close)
  return inbox.stream
}
