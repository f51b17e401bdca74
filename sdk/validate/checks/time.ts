import { duration, timestamp } from '../../rpc/encode/time'
import { parseTimestamp } from '../../values/date'
import { exact, toInteger, type Integer } from './numbers'
import { leaveToServer } from './report'
import { scalar } from './scalars'
import type { Check, Value } from './types'

/** Go's durations are 64 bits of nanoseconds, and it compares all longer ones as equal. */
const MAX_SECONDS = 9_223_372_035

export const asTimestamp: Check = /* @__PURE__ */ scalar(timestamp, undefined, (text: string) =>
  formatTimestamp(parseTimestamp(text)!, /\.(\d+)/.exec(text)?.[1]),
)

export const asDuration: Check = /* @__PURE__ */ scalar(duration, undefined, (wire: { toJSON(): string }) => {
  const text = wire.toJSON()
  const [seconds, fraction = ''] = text.slice(0, -1).split('.')
  const nanos = +fraction.padEnd(9, '0')
  return toDuration(+seconds!, text[0] === '-' ? -nanos : nanos)
})

/** The one form in which Timestamps are compared. The generator writes its constants in it too. */
export function formatTimestamp(date: Date, fraction = ''): string {
  return `${date.toJSON().slice(0, 19)}.${fraction.padEnd(9, '0')}Z`
}

function toDuration(seconds: number, nanos: number): Integer | undefined {
  if (Math.abs(seconds) > MAX_SECONDS) return undefined
  if (seconds === 0) return nanos + 0
  if (seconds * nanos < 0) return toDuration(seconds - Math.sign(seconds), nanos + Math.sign(seconds) * 1e9)
  return toInteger(`${seconds}${`${Math.abs(nanos)}`.padStart(9, '0')}`)
}

/** The whole seconds from 1970 to a Timestamp. */
export function secondsOf(time: string): number {
  return Date.parse(`${time.slice(0, 19)}.000Z`) / 1000
}

function nanosOf(time: string): number {
  return +time.slice(20, 29)
}

/** `end - start`, as a Duration. */
export function timeBetween(start: string, end: string): Value {
  return toDuration(secondsOf(end) - secondsOf(start), nanosOf(end) - nanosOf(start)) ?? leaveToServer()
}

/** A Timestamp plus a Duration, or minus it if `sign` is -1. */
export function addDuration(time: string, span: Integer, sign: number): string {
  const digits = `${span}`.replace('-', '')
  const direction = sign * Math.sign(+span)
  const nanos = nanosOf(time) + direction * +digits.slice(-9)
  const carry = Math.floor(nanos / 1e9)
  const date = new Date(exact(secondsOf(time) + direction * +digits.slice(0, -9) + carry) * 1000)
  if (!/^\d/.test(date.toJSON())) leaveToServer()
  return formatTimestamp(date, `${nanos - carry * 1e9}`.padStart(9, '0'))
}
