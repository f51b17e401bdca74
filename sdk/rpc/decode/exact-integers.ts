import { parseWithLongIntegers } from '../../util/json'
import { isArray, isPlainObject } from '../check'

/**
 * A copy of `body` in which each integer that parsing rounded is a string of the digits that `text` has in its place.
 * The text does not simply replace the body, since an interceptor may have changed one and not the other.
 */
export function restoreIntegers(body: unknown, text: string): unknown {
  const exact = parseWithLongIntegers(text)
  // The text of a gateway's stream item has the message under `result`.
  return restore(restore(body, exact), isPlainObject(exact) && exact.result)
}

function restore(value: unknown, exact: unknown): unknown {
  if (typeof value === 'number') {
    return !Number.isSafeInteger(value) && typeof exact === 'string' && Number(exact) === value ? exact : value
  }
  if (isArray(value) && isArray(exact)) return value.map((item, index) => restore(item, exact[index]))
  if (!isPlainObject(value) || !isPlainObject(exact)) return value
  const copy = {}
  for (const key of Object.keys(value)) {
    // Not assigned, since a map's key can be __proto__.
    const property = { value: restore(value[key], exact[key]), enumerable: true, writable: true, configurable: true }
    Object.defineProperty(copy, key, property)
  }
  return copy
}
