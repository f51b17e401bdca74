// wxgate/log: one record for each call.
import type { ErrorCode } from '../core/error'
import { checkFunction, checkOptions } from '../core/options'
import type { Interceptor, Outcome } from '../core/types'

/** @internal */
declare module '../core/context' {
  interface CallContext {
    /** When the call first came to a log. A stream comes again each time it reconnects. */
    startedAt?: number
  }
}

/** What came of one call. It holds no token, login code, query, header or body. */
export interface LogRecord {
  /** `'TodoService.ListTodos'`, or `'GET /v1/todo'` for a call with no generated method. */
  name: string
  /** Login and retries included. */
  durationMs: number
  /** `'ok'`, or the code that the caller got, even for an invalid request or a response that could not be decoded. */
  outcome: 'ok' | ErrorCode
  /** The HTTP status, or 0 if there was none. */
  status: number
  /** How many times the call was sent. 0 if a cache or a mock answered, or if its login failed. */
  attempts: number
  /** Whether the call waited for a login, and that login succeeded. */
  loggedIn: boolean
}

export interface LogOptions {
  /** Gets each record when its call ends. If it throws, the call is not affected. Default: `console.log`. */
  write?: (record: LogRecord) => void
}

/**
 * An interceptor that writes one record for each call. Put it first, so that it times the others too.
 *
 * @example
 * const log = createLog({ write: (record) => wx.getRealtimeLogManager().info(record) })
 * export const client = createClient({ baseUrl, auth: wechatLogin(), interceptors: [log] })
 */
export function createLog(options: LogOptions = {}): Interceptor {
  checkOptions('createLog', options, { write: checkFunction }, { strict: true })
  const { write = (record) => console.log('wxgate:', record) } = options

  const onOutcome = ({ name, request, response, error }: Outcome): unknown => {
    const { startedAt, attempts = 0, loggedIn = false } = request?.context ?? {}
    // It succeeded without coming this far, as a write does when it is put in the outbox.
    if (startedAt === undefined && !error) return undefined
    return write({
      name,
      // The phone's clock can be set back.
      durationMs: startedAt === undefined ? 0 : Math.max(Date.now() - startedAt, 0),
      outcome: error?.code ?? 'ok',
      status: (error ?? response)?.status ?? 0,
      attempts,
      loggedIn,
    })
  }

  return (next, client) => {
    client.onOutcome(onOutcome)
    return (request) => {
      if (request.context) request.context.startedAt ??= Date.now()
      return next(request)
    }
  }
}
