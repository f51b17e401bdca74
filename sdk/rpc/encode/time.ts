import { parseTimestamp } from '../../values/date'
import { refuse } from '../check'
import type { Encoder } from '../types'
import { refuseInUrl, special } from './special'

/** protobuf's limit: 10,000 years. */
const MAX_SECONDS = 315_576_000_000
/** In a URL a backend reads a Go duration, which is 64 bits of nanoseconds. */
const MAX_GO_SECONDS = 9_223_372_036

export const timestamp: Encoder = (value, field) => {
  // Not instanceof, since a Date from a page's data can come from another realm.
  const text: unknown = value && (value as Date).toJSON ? (value as Date).toJSON() : value
  return typeof text === 'string' && isTimestamp(text)
    ? text
    : refuse(field, 'must be a valid Date or an RFC 3339 string')
}

/** protobuf's limits: nanoseconds, and the years 1 to 9999. */
function isTimestamp(text: string): boolean {
  const year = parseTimestamp(text)?.getUTCFullYear() ?? 0
  return year >= 1 && year <= 9999 && !/\.\d{10}/.test(text)
}

export const duration: Encoder = (value, field) => {
  if (typeof value !== 'string' || !/^-?(0|[1-9]\d*)(\.\d{1,9})?s$/.test(value)) {
    refuse(field, "must be a number of seconds, such as '1.5s'")
  }
  const seconds = Math.abs(parseInt(value, 10))
  if (seconds > MAX_SECONDS) refuse(field, 'must be at most 10,000 years')
  return special(
    () => value,
    () => (seconds < MAX_GO_SECONDS ? value : refuseInUrl(field, 'longer than 292 years')),
  )
}

/** For a backend that reads a Go duration from a body too. */
export const goDuration: Encoder = (value, field) => {
  const wire = duration(value, field)
  return Math.abs(parseInt(value as string, 10)) < MAX_GO_SECONDS ? wire : refuse(field, 'must be at most 292 years')
}
