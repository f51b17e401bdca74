import { nameOf, prepareRequest, ROUTE_OPTIONS } from '../client/untyped-call'
import { checkHeaders } from '../core/options'
import type { Client, RequestOptions } from '../core/types'
import { merge } from '../util/objects'
import { lastEventIdHeader, sendWithLastEventId } from './last-event-id'
import { openStream } from './stream'
import type { EventState, ServerEvent, ServerStream, StreamOptions, StreamSource } from './types'

/** What says where a request goes, and what it holds. */
type EventsRoute = Pick<RequestOptions, 'method' | 'path' | 'baseUrl' | 'query' | 'body'>

/** `reconnect` returns the options that change for the next connection, or `{}` for none. */
export interface RequestEventsOptions extends EventsRoute, StreamOptions<Partial<EventsRoute>, ServerEvent> {}

/**
 * Reads server-sent events from a route that has no proto, such as a chat's.
 *
 * @example
 * const events = requestEvents(client, { method: 'POST', path: '/v1/chat', body: { prompt } })
 * await events.forEach(({ data }) => this.setData({ answer: this.data.answer + data }))
 */
export function requestEvents(client: Client, given: RequestEventsOptions): ServerStream<ServerEvent> {
  const options = merge(given)
  const state: EventState = { lastId: '', retryMs: 0 }
  const source: StreamSource<Partial<EventsRoute>, ServerEvent> = {
    name: nameOf(options.method || 'GET', options.path),
    rules: ROUTE_OPTIONS,
    events: { state, connect: (request, send) => sendWithLastEventId(state.lastId, request, send) },
    prepare(changes, callOptions) {
      const { accept = 'text/event-stream' } = checkHeaders(callOptions?.headers)
      const headers = merge(lastEventIdHeader(state.lastId), { accept })
      return merge(prepareRequest(merge(options, changes)), { headers })
    },
    read({ event, data, id = '' }, deliver) {
      // A frame with no `event` is a JSON object, which may be an error.
      if (event !== undefined) deliver({ event: event || 'message', data, id })
      return event !== undefined
    },
  }
  return openStream(client, source, {}, options)
}
