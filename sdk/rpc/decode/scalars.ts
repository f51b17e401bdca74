import { EXACT_INTEGER, mismatch } from './mismatch'

// Each reader gives its type's zero value for a field that is absent or null.

export function readString(json: unknown): string {
  return typeof json === 'string' ? json : json == null ? '' : mismatch('a string')
}

export function readBool(json: unknown): boolean {
  return typeof json === 'boolean' ? json : json == null ? false : mismatch('true or false')
}

export function readInt32(json: unknown): number {
  const number = typeof json === 'number' ? json : toNumber(json)
  return number === (number | 0) ? number : mismatch('a 32-bit integer')
}

export function readUint32(json: unknown): number {
  const number = typeof json === 'number' ? json : toNumber(json)
  return number === number >>> 0 ? number : mismatch('an unsigned 32-bit integer')
}

export function readInt64(json: unknown): string {
  if (typeof json === 'string') return json
  if (json == null) return '0'
  if (Number.isSafeInteger(json)) return `${json as number}`
  return mismatch(Number.isInteger(json) ? EXACT_INTEGER : 'a 64-bit integer')
}

/** For `--int64-as-number`. Past 2^53, a number cannot tell an integer from its neighbours. */
export function readInt64AsNumber(json: unknown): number {
  const number = typeof json === 'number' ? json : toNumber(json)
  return Number.isSafeInteger(number) ? number : mismatch('an integer that a number holds without rounding')
}

/** A double. One that is not finite comes by its name: parsing also makes `Infinity` of a number that is too large. */
export function readFloat(json: unknown): number {
  const number = typeof json === 'number' ? json : toNumber(json)
  // As `isFinite`, without a call.
  if (number - number === 0) return number
  return json === 'NaN' || json === 'Infinity' || json === '-Infinity' ? +json : mismatch('a number')
}

/** The largest double that rounds to a float, and not to infinity, is just below this. */
const FLOAT_LIMIT = 3.4028235677973366e38

export function readFloat32(json: unknown): number {
  if (typeof json === 'number' && json < FLOAT_LIMIT && json > -FLOAT_LIMIT) return json
  const number = readFloat(json)
  return isFinite(number) && Math.abs(number) >= FLOAT_LIMIT ? mismatch('a 32-bit float') : number
}

/** ProtoJSON allows any number to be quoted. `Number` alone would also take `''`, `'0x10'` and `[]`. */
function toNumber(json: unknown): number {
  if (json == null) return 0
  return typeof json === 'string' && /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/.test(json) ? Number(json) : NaN
}
