/** Object spread, without the helpers that compiling it to ES2017 would ship. */
export function merge<Base extends object, Changes extends object>(base: Base, changes?: Changes): Base & Changes {
  return Object.assign({}, base, changes)
}

/** A JSON object: not `null` and not an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** Leaves out what every object inherits, such as `constructor`. */
export function getOwn<Value>(table: Readonly<Record<string, Value>>, key: string): Value | undefined {
  return {}.hasOwnProperty.call(table, key) ? table[key] : undefined
}

/** Skips a byte-order mark. `undefined` for text that is not JSON: the parser's own error would quote the text. */
export function parseJson(text: string): unknown {
  try {
    return text ? JSON.parse(text[0] === '\ufeff' ? text.slice(1) : text) : undefined
  } catch {
    return undefined
  }
}

/** Unique enough to tell users and writes apart. Not a secret: `wx.getRandomValues` is asynchronous. */
export function randomId(): string {
  return [Date.now(), Math.random() * 2 ** 53, Math.random() * 2 ** 53].map((n) => Math.floor(n).toString(36)).join('-')
}

export function isPromise<Value>(value: Value | Promise<Value>): value is Promise<Value> {
  return typeof (value as Partial<Promise<unknown>> | null | undefined)?.then === 'function'
}

/** For what the app can do without, such as storage: gives `undefined` in place of the error. */
export function ignoringErrors<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    return undefined
  }
}

/** Whether `action` ran without throwing. */
export function succeeds(action: () => unknown): boolean {
  try {
    action()
    return true
  } catch {
    return false
  }
}
