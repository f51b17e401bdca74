import { refuse } from '../check'
import type { Encoder } from '../types'

// With the u flag, the class matches only a surrogate that has lost its partner, as when an emoji is cut in two.
export const string: Encoder = (value, field) =>
  typeof value === 'string' && !/[\ud800-\udfff]/u.test(value) ? value : refuse(field, 'must be a well-formed string')

export const bool: Encoder = (value, field) =>
  typeof value === 'boolean' ? value : refuse(field, 'must be true or false')

/** A page's route options are strings, so `'20'` is an integer too. */
function toInteger(value: unknown): number {
  return typeof value === 'number' ? value : typeof value === 'string' && /^(0|-?[1-9]\d*)$/.test(value) ? +value : NaN
}

export const int32: Encoder = (value, field) => {
  const number = toInteger(value)
  return number === (number | 0) ? number : refuse(field, 'must be a 32-bit integer')
}

export const uint32: Encoder = (value, field) => {
  const number = toInteger(value)
  return number === number >>> 0 ? number : refuse(field, 'must be an unsigned 32-bit integer')
}

/** Gives `''`, which is no integer, for all but a string or a safe number. */
function toDigits(value: unknown): string {
  return typeof value === 'string' || Number.isSafeInteger(value) ? `${value as string | number}` : ''
}

export const int64: Encoder = (value, field) => {
  const text = toDigits(value)
  // No leading zeros: in a path, an older gateway reads 010 as 8. Numbers of equal length compare as text.
  return /^(0|-?[1-9]\d{0,18})$/.test(text) &&
    text.replace('-', '').padStart(19) <= `922337203685477580${text[0] === '-' ? 8 : 7}`
    ? text
    : refuse(field, 'must be a 64-bit integer, as a string or a safe number')
}

export const uint64: Encoder = (value, field) => {
  const text = toDigits(value)
  return /^(0|[1-9]\d{0,19})$/.test(text) && text.padStart(20) <= '18446744073709551615'
    ? text
    : refuse(field, 'must be an unsigned 64-bit integer, as a string or a safe number')
}

export const double: Encoder = (given, field) => {
  // A form holds text, such as '12.5' or '.5'. `Number` alone would also take '', ' 1' and '0x10'.
  const value = typeof given === 'string' && /^[\d.-]+$/.test(given) && isFinite(+given) ? +given : given
  if (typeof value !== 'number') refuse(field, 'must be a number')
  // JSON.stringify would write 0 for -0, and null for NaN and the infinities.
  if (Object.is(value, -0)) return '-0'
  return isFinite(value) ? value : `${value}`
}

export const float: Encoder = (value, field) => {
  const wire = double(value, field)
  return typeof wire === 'number' && !isFinite(Math.fround(wire)) ? refuse(field, 'is too large for a float') : wire
}
