import { toApiError } from '../../core/error'
import { parseJson, succeeds } from '../../util/objects'
import { isPlainObject } from '../check'
import type { Decoder } from '../types'
import { readResponse } from './response'
import { checkNotWrapped } from './wrapped-response'

/**
 * Decodes a message that arrived outside a call, as on a WebSocket, from its JSON text or from that text parsed. It
 * makes the checks that a call makes, and throws an `ApiError` that starts with `name`.
 */
export function decodeStandalone<Message>(name: string, json: unknown, decode: Decoder<Message>): Message {
  const text = typeof json === 'string' ? json : undefined
  const body = text === undefined ? json : parseJson(text)
  const response = { status: 200, headers: {}, body, text }
  try {
    if (!isPlainObject(body)) throw new Error('it takes a JSON object, as text or parsed')
    // A call's own errors for this speak of HTTP and of interceptors, which mean nothing here.
    if (!succeeds(() => checkNotWrapped(name, response, decode as (body: unknown) => unknown))) {
      throw new Error(`it takes the message itself, and { ${Object.keys(body).join(', ')} } is an error or a wrapper`)
    }
    return readResponse(name, response, { respondsWithMessage: false }, decode)
  } catch (error) {
    throw toApiError({ name }, error, { code: 'internal', source: 'server' })
  }
}
