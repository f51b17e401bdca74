import type { ApiRequest, ApiResponse, Caller } from '../core/types'
import { readResponse } from '../rpc/decode/response'
import type { Decoder, Route, RoutedCall } from '../rpc/types'
import { parseWithLongIntegers } from '../util/json'
import { isRecord, parseJson } from '../util/objects'
import { openStream } from './stream'
import type { Frame, ServerStream, StreamOptions, StreamSource } from './types'

/**
 * The response that a frame of an RPC's stream holds, or `undefined` if it holds none. A gateway wraps each message in
 * `result`. Kratos sends it bare, in an event that it names `message`.
 */
function responseOf({ event, data }: Frame, { context }: ApiRequest): ApiResponse | undefined {
  const unwrapMessage = context?.unwrapMessage
  // An interceptor that unwraps the message cannot find its place in the text again, so it gets exact integers.
  const item = unwrapMessage ? parseWithLongIntegers(data) : parseJson(data)
  const body = event === 'message' ? item : isRecord(item) && !event ? item.result : undefined
  if (body === undefined) return undefined
  const headers = {}
  return unwrapMessage ? unwrapMessage({ status: 200, headers, body }) : { status: 200, headers, body, text: data }
}

/** Whether an event only keeps the connection open, as one named `ping` does. */
function isHeartbeat({ event = '', data }: Frame): boolean {
  return !['', 'message', 'error'].includes(event) || (data === '' && event !== 'error')
}

/** Makes the method of a server-streaming RPC. For generated code. */
export function serverStream<Request, Message>(client: Caller, name: string, route: Route, decode: Decoder<Message>) {
  return (request = {} as Request, options?: StreamOptions<Request, Message>): ServerStream<Message> => {
    let call: RoutedCall
    const source: StreamSource<Request, Message> = {
      name,
      prepare: (next, withDefaults) => (call = route(next, withDefaults)),
      read(frame, deliver, sent) {
        if (isHeartbeat(frame)) return true
        const response = responseOf(frame, sent)
        if (response) deliver(readResponse(name, response, call, decode))
        return response !== undefined
      },
    }
    return openStream(client, source, request, options)
  }
}
