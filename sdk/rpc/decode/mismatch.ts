// A value in a response that is not of its field's type, and where it is.
import { succeeds } from '../../util/objects'
import { isArray, isPlainObject, joinPath } from '../check'

export const EXACT_INTEGER = 'an exact 64-bit integer'

/** `expected` is what belongs there, such as `'a string'`. A reader does not know its field: `readResponse` finds it. */
export function mismatch(expected: string): never {
  throw Object.assign(new Error(`the response has something else where ${expected} belongs`), { expected })
}

/**
 * The path of the value at which `read` throws, such as `todos[3].title`. It reads a copy whose getters note each
 * access, so a response that is right pays nothing for paths, and generated code carries none.
 */
export function findFailingPath(json: unknown, read: (json: unknown) => unknown): string {
  let lastRead = ''

  function watch(value: unknown, path: string): unknown {
    if (!isArray(value) && !isPlainObject(value)) return value
    const copy = isArray(value) ? [] : {}
    for (const [key, child] of Object.entries(value)) {
      const get = (): unknown => watch(child, (lastRead = isArray(value) ? `${path}[${key}]` : joinPath(path, key)))
      Object.defineProperty(copy, key, { get, enumerable: true })
    }
    return copy
  }

  return succeeds(() => read(watch(json, ''))) ? '' : lastRead
}
