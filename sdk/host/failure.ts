import { callError, type ApiError, type Subject } from '../core/error'
import type { FailureMeaning, HostFailure } from '../core/host-types'

export type FailureRule = [pattern: RegExp, ...FailureMeaning]

/** For errno 1003, which says that calls are too frequent. It is in the form that a backend uses to ask for a wait. */
const LONG_WAIT = { '@type': 'type.googleapis.com/google.rpc.RetryInfo', retryDelay: '60s' }

/**
 * The first match wins. Each pattern is tried on `errMsg` and `errno` together: the texts are no contract, and real
 * failures can lack the number. A failure to connect does not count as not sent: when a reused connection dies, the
 * phone's network stack sends the request again by itself, and reports only the last error.
 */
const FAILURES: FailureRule[] = [
  [
    /domain list|#600002/,
    'failed_precondition',
    'setup',
    "add the domain, with any port, to the mini-program's server domains, or turn off urlCheck in DevTools",
  ],
  [
    /ERR_CERT|SSL_VERSION|certificate|CertPath|ssl hand ?shake/i,
    'failed_precondition',
    'setup',
    'the server needs a valid certificate with its full chain, and TLS 1.2 or later',
  ],
  [
    /method is invalid/,
    'unimplemented',
    'setup',
    'the host refuses this method; for PATCH, add a PUT or POST binding, or generate with --method-override',
  ],
  [/not support|不支持 API/, 'unimplemented', 'setup'],
  [
    /protocol must|invalid url|file (not found|not exist|does not exist|error)|no such file|#(6000(05|09|10|11)|1001|101)$/,
    'invalid_argument',
    'setup',
    'check the URL, the file path and hostOptions',
  ],
  [/#102$/, 'failed_precondition', 'setup', 'check that this mini-program is allowed to use the API'],
  // WeChat blocks this user's login.
  [/#1402101/, 'permission_denied'],
  [/convert to utf8|#(600008|602302)/i, 'internal'],
  // The data is too large, or there is no room for the file.
  [/#(602300|60330[12]|1300202)/, 'resource_exhausted'],
  [/interrupted|#600003/, 'unavailable', 'background'],
  [/NAME_NOT_RESOLVED|unknow host|#600007/, 'unavailable', 'not_sent'],
  [/INTERNET_DISCONNECTED|断开与互联网|be offline|Unable to resolve host/, 'unavailable', 'offline'],
  [/timed?[ _]?out|超时|#5$/i, 'deadline_exceeded'],
  // With a statusCode after it, this is how uni-app's native apps report any network failure.
  [/fail abort(?! statusCode)/, 'canceled'],
]

/** The meaning in the first rule that matches. */
export function findMeaning(rules: readonly FailureRule[], text: string): FailureMeaning | undefined {
  return rules.find(([pattern]) => pattern.test(text))?.slice(1) as FailureMeaning | undefined
}

/** The error for what a host passed to `fail`. */
export function hostError(subject: Subject, failure: HostFailure | undefined): ApiError {
  const { errMsg = 'the host gave no reason', errno, meaning } = failure || {}
  const [code, reason, fix] = meaning || findMeaning(FAILURES, `${errMsg} #${errno}`) || ['unavailable']
  const details = errno === 1003 ? [LONG_WAIT] : []
  const message = fix ? `${errMsg}; ${fix}` : errMsg
  return callError(subject, message, { code, source: 'network', reason, details, cause: failure })
}

/** Whether the last try at a connection failed. The server probably, but not surely, never saw the request. */
export function isConnectFailure({ source, cause }: ApiError): boolean {
  const { errMsg = '' } = Object(cause) as HostFailure
  return source === 'network' && /CONNECTION_(REFUSED|TIMED_OUT)|ADDRESS_UNREACHABLE/.test(errMsg)
}

export function unsupportedError(subject: Subject, feature: string): ApiError {
  return callError(subject, `this host has no ${feature}`, { code: 'unimplemented', source: 'client', reason: 'setup' })
}
