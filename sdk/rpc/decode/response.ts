import type { ApiResponse } from '../../core/types'
import { merge } from '../../util/objects'
import { refuse } from '../check'
import type { Decoder, RoutedCall } from '../types'
import { readMessage } from './containers'
import { restoreIntegers } from './exact-integers'
import { EXACT_INTEGER, findFailingPath } from './mismatch'
import { checkNotWrapped } from './wrapped-response'

/** Decodes the response to a unary call, or one item of a stream, or throws an error that names the field at fault. */
export function readResponse<Message>(
  name: string,
  response: ApiResponse,
  { unwrap, respondsWithMessage = !unwrap }: Partial<RoutedCall>,
  decode: Decoder<Message>,
): Message {
  const read = (body: unknown): Message =>
    readMessage(unwrap ? unwrap(merge(response, { body })) : (body ?? {}), decode)!

  function readOrRefuse(body: unknown, text?: string): Message {
    try {
      return read(body)
    } catch (error) {
      const { expected } = Object(error) as { expected?: string }
      if (!expected) throw error
      // Searching every response's text for long integers would cost nearly as much as parsing it.
      if (expected === EXACT_INTEGER && text) return readOrRefuse(restoreIntegers(body, text))
      const path = findFailingPath(body, read)
      refuse('the response', `has something else ${path && `at ${path}, `}where ${expected} belongs`)
    }
  }

  if (respondsWithMessage && !response.envelope) checkNotWrapped(name, response, read)
  return readOrRefuse(response.body, response.text)
}
