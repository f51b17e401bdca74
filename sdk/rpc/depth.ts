import { isPlainObject, refuse } from './check'
import type { Decoder, Route } from './types'

// Only the methods whose types can hold themselves pay for these checks.

/** Objects and arrays, one inside another. It fits protobuf's usual limit of 100 messages, each in a list. */
const MAX_DEPTH = 200

export const TOO_DEEP = 'is nested more than 200 levels deep'

/** True of a cycle too. */
export function isTooDeep(value: unknown, depth = 1): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) return false
  return depth > MAX_DEPTH || Object.values(value).some((child) => isTooDeep(child, depth + 1))
}

export function withRequestDepthLimit(route: Route): Route {
  return (request, options) => (isTooDeep(request) ? refuse('', TOO_DEEP) : route(request, options))
}

export function withResponseDepthLimit<Value>(decode: Decoder<Value>): Decoder<Value> {
  return (json) => (isTooDeep(json) ? refuse('the response', TOO_DEEP) : decode(json))
}

/** The name that the code of earlier releases imports. */
export function withReplyDepthLimit<Value>(decode: Decoder<Value>): Decoder<Value> {
  return withResponseDepthLimit(decode)
}
