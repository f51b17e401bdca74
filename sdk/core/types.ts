// The client, and what is built on it.
import type { AbortSignalLike } from '../util/abort'
import type {
  ApiRequest,
  ApiResponse,
  CallOptions,
  Handler,
  HostOptions,
  RequestOptions,
  RetryOptions,
  Transport,
} from './call-types'
import type { CallContext } from './context'
import type { ApiError } from './error'
import type { Host, VendorApi } from './host-types'
import type { OptionRules } from './options'
import type { Auth, Session } from './session-types'

export * from './call-types'

/** A call in its wire form. */
export interface PreparedCall {
  /** In upper case. */
  method: string
  /** A path with its query, or a whole URL. */
  path: string
  body?: string | ArrayBuffer
  /** Headers that the route needs, with lower-case names. They win over the client's and the caller's. */
  headers?: Record<string, string>
  /** Whether the route is safe to repeat even though its method is not. */
  idempotent?: boolean
  transport?: Transport
  /** A layer for this call alone, above all the others. */
  layer?: Interceptor
  /** Refuses to send the call with any other user's token. */
  userId?: string
  /** @internal The values that the call's context starts with. */
  context?: CallContext
  /** @internal The options that this kind of call takes, if they are more than `CallOptions`. False if it has checked them. */
  rules?: OptionRules | false
  /** The timeout if the call's options have none, in place of the client's. */
  timeoutMs?: number
}

/**
 * A layer around calls. It is given the layer below, and the client that it serves.
 *
 * @example
 * const spinner: Interceptor = (next) => async (request) => {
 *   wx.showNavigationBarLoading()
 *   try {
 *     return await next(request)
 *   } finally {
 *     wx.hideNavigationBarLoading()
 *   }
 * }
 */
export type Interceptor = (next: Handler, client: Client) => Handler

export interface ClientOptions {
  /** Scheme, host and any path prefix: `'https://api.example.com'`. A function is called once, at first use. */
  baseUrl: string | ((host: Host) => string)
  /** How to log in, such as `wechatLogin()`, or another client's `session` to share it. */
  auth?: Auth | Session
  /** Sent with every call to the base URL's origin, the login's request included. */
  headers?: Record<string, string>
  /** The timeout of each call, login and retries included. Default 30,000. */
  timeoutMs?: number
  /** Retry after transient failures, where repeating is safe. On by default. */
  retry?: RetryOptions | boolean
  /**
   * Gives options for the call of that name, under the call's own. `headers`, `meta` and `hostOptions` are merged.
   *
   * @example
   * const forGuests = ['Shop.List', 'Shop.Get', 'GET /v1/banners']
   * createClient({ baseUrl, auth, callDefaults: (name) => (forGuests.includes(name) ? { auth: 'optional' } : {}) })
   */
  callDefaults?: (name: string) => CallOptions | undefined
  /** They run once for each call, first to last. For a failed status, `next` rejects with an `ApiError`. */
  interceptors?: readonly Interceptor[]
  /** They run once for each HTTP request, the login's included. They see the token, and `next` resolves for every status. */
  networkInterceptors?: readonly Interceptor[]
  /** Called once for each failed call, canceled ones included. The call still rejects. */
  onError?: (error: ApiError, call: Pick<ApiRequest, 'name' | 'meta'>) => void
  /**
   * More options for `wx.request`, `wx.uploadFile` and `wx.downloadFile`, the login's request included. They cannot
   * replace what wxgate sets, such as `url`, `header` or `timeout`.
   *
   * @example
   * createClient({ baseUrl, hostOptions: { enableHttp2: true, enableQuic: true } })
   */
  hostOptions?: HostOptions
  /** Default: the global `wx`. See `wxgate/hosts` and `wxgate/testing`. */
  host?: Host | VendorApi
}

/**
 * @internal A signal that is told of each call that it is given to, before any layer runs. So whoever hands options to
 * the app's code learns what they were used for, even if only the signal was passed on.
 */
export interface CallSignal extends AbortSignalLike {
  onCall?(request: ApiRequest, client: Client): void
}

/** @internal How a call ended for its caller: after every layer, and after decoding. */
export interface Outcome extends Pick<ApiRequest, 'name' | 'meta'> {
  /** Unset if the call was refused before it had one. */
  readonly request?: ApiRequest
  /** Beside an `error`, it is a response that could not be decoded. */
  readonly response?: ApiResponse
  readonly error?: ApiError
  /** Decodes a response as this call does, or throws. */
  read(this: void, response: ApiResponse): unknown
}

/** The part of a client that a generated service uses. */
export interface Caller {
  /**
   * Runs one call through every layer. A throw in `prepare` rejects as `invalid_argument`, one in `read` as
   * `internal`. For generated code and the other entry points; pages use `request`.
   */
  call<Result>(
    name: string,
    options: CallOptions | undefined,
    prepare: (optionsWithDefaults?: CallOptions) => PreparedCall,
    read: (response: ApiResponse) => Result,
  ): Promise<Result>
}

export interface Client extends Caller {
  /**
   * Calls a route that has no generated method, and resolves to the parsed body.
   *
   * @example
   * const response = await client.request<{ now: string }>({ path: '/v1/time', query: { zone: 'Asia/Shanghai' } })
   */
  request<Body = unknown>(options: RequestOptions): Promise<Body>
  readonly session: Session
  /** Without a trailing slash. */
  readonly baseUrl: string
  readonly host: Host
  /** @internal Calls `listener` as each call ends. Returns a function that stops it. */
  onOutcome(listener: (outcome: Outcome) => void): () => void
}
