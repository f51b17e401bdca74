export const isArray = Array.isArray

/**
 * Fails the call. The client reports a request's problem as `invalid_argument`, and a response's as `internal`. This
 * error is the cause of that one, where `fieldErrors` reads its `field`.
 */
export function refuse(field: string, problem: string): never {
  throw Object.assign(new Error(`${field || 'the request'} ${problem}`), { field })
}

/** Whether the value is an object with nothing but its keys to it, unlike an array, a Date or a Map. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return {}.toString.call(value) === '[object Object]'
}

/** protoc's default JSON name, of one field or a dotted path. */
export function camelCase(name: string): string {
  return name.replace(/_+(\w?)/g, (_, letter: string) => letter.toUpperCase())
}

export function joinPath(parent: string, name: string): string {
  return parent ? `${parent}.${name}` : name
}
