/// <reference lib="es2018.asynciterable" preserve="true" />
import type { OptionRules } from '../core/options'
import type { ApiRequest, ApiResponse, CallOptions, Handler, PreparedCall } from '../core/types'

export interface StreamOptions<Request, Message> extends CallOptions {
  /** The timeout of the whole stream, reconnections included. Default: none. */
  timeoutMs?: number
  /** How long the server may stay silent. `Infinity` means for ever. Default 60,000. */
  idleTimeoutMs?: number
  /** The maximum length of one message, in characters. Default 4,194,304. */
  maxMessageLength?: number
  /** The maximum number of unread messages. The stream fails if more arrive. Default 10,000. */
  maxUnread?: number
  /**
   * Reopens a stream after a transient failure. Given the last message that arrived, it returns the request that resumes
   * from there, or `undefined` to give up. The wait starts at a second and doubles up to 40, and starts again after a
   * connection that lasted 30 seconds.
   *
   * @example
   * todoService.watchTodos({}, { reconnect: (last) => ({ afterRevision: last?.revision }) })
   */
  reconnect?: (last: Message | undefined) => Request | undefined
  /** The maximum number of consecutive reconnections that bring no message. Default 10. */
  maxReconnects?: number
}

/** The messages of a server-streaming call. Each is read once. */
export interface ServerStream<Message> extends AsyncIterable<Message> {
  /** Calls `callback` with each message, awaiting it if it returns a promise. Settles when the stream ends. */
  forEach(callback: (message: Message) => unknown): Promise<void>
  /** Stops the stream. Reading ends without an error, whereas an aborted `signal` rejects as `canceled`. */
  cancel(): void
}

/** A server-sent event. */
export interface ServerEvent {
  /** Its type: `'message'` unless the server named another. */
  event: string
  data: string
  /** The last id that the server gave; `''` if none. */
  id: string
}

/** @internal One piece of a stream: a JSON object, which has only `data`, or an event as the server wrote it. */
export type Frame = Partial<ServerEvent> & Pick<ServerEvent, 'data'>

/** @internal What a stream of server-sent events remembers from one connection to the next. */
export interface EventState {
  lastId: string
  /** The wait before a reconnection that a `retry` field asked for. */
  retryMs: number
}

/** @internal A kind of stream: how its request is made, and how its frames are read. */
export interface StreamSource<Request, Message> {
  name: string
  /** Its options besides a stream's own. */
  rules?: OptionRules
  /** For a source that reads server-sent events as they are, and not as an RPC's messages. It makes each connection. */
  events?: { state: EventState; connect(request: ApiRequest, send: Handler): Promise<ApiResponse> }
  prepare(request: Request, options?: CallOptions): PreparedCall
  /**
   * Hands the frame's message, if it has one, to `deliver`. False if the frame does not belong in the stream, as with an
   * error. What it throws ends the stream.
   */
  read(frame: Frame, deliver: (message: Message) => void, sent: ApiRequest): boolean
}

/** @internal Splits a stream's text into frames. */
export interface Framer {
  /** Takes the next piece of text, and hands over each frame that it completes. */
  push(text: string): void
  /** The server has ended the stream cleanly. Hands over a last frame that is whole but for its separator. */
  end(): void
  /** The length of the frame that is not whole yet. */
  heldLength(): number
  /** Whether the text so far ends inside a frame. */
  isCut(): boolean
  /** Whether the text so far is no such stream, as with an HTML page. */
  isStray(): boolean
}
