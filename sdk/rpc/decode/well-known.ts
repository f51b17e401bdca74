import { camelCase, isPlainObject } from '../check'
import type { JsonObject, JsonValue } from '../types'
import { readStrings } from './containers'
import { mismatch } from './mismatch'
import { readInt32, readInt64 } from './scalars'

// Each type has its ProtoJSON form, and the form that Go's encoding/json gives it: an object with the proto's fields.

/** The fields of a type in Go's form, in which zero values are left out. */
function goFields(json: unknown, names: string[], expected: string): Record<string, unknown> {
  if (json == null) return {}
  return isPlainObject(json) && Object.keys(json).every((key) => names.includes(key)) ? json : mismatch(expected)
}

/** Nanoseconds as ProtoJSON writes them: with no, three, six or nine decimals. */
function fraction(nanos: number): string {
  return nanos ? `.${`${nanos}`.padStart(9, '0').replace(/(000)+$/, '')}` : ''
}

export function readTimestamp(json: unknown): string {
  if (typeof json === 'string') return json
  const fields = goFields(json, ['seconds', 'nanos'], 'a timestamp')
  const date = new Date(Number(readInt64(fields.seconds)) * 1000)
  const nanos = readInt32(fields.nanos)
  const year = date.getUTCFullYear()
  if (!(year >= 1 && year <= 9999 && nanos >= 0 && nanos < 1e9)) mismatch('a timestamp')
  return `${date.toISOString().slice(0, 19)}${fraction(nanos)}Z`
}

export function readDuration(json: unknown): string {
  if (typeof json === 'string') return json
  const fields = goFields(json, ['seconds', 'nanos'], 'a duration')
  const seconds = Number(readInt64(fields.seconds))
  const nanos = readInt32(fields.nanos)
  if (seconds * nanos < 0 || Math.abs(nanos) >= 1e9 || !Number.isSafeInteger(seconds)) mismatch('a duration')
  return `${seconds < 0 || nanos < 0 ? '-' : ''}${Math.abs(seconds)}${fraction(Math.abs(nanos))}s`
}

export function readFieldMask(json: unknown): string[] {
  if (typeof json === 'string') return json.includes('_') ? mismatch('a field mask') : json ? json.split(',') : []
  return readStrings(goFields(json, ['paths'], 'a field mask').paths).map(camelCase)
}

/** A `StringValue` or its like, whose value `read` reads. */
export function readWrapper<Value>(json: unknown, read: (json: unknown) => Value): Value {
  return read(isPlainObject(json) && Object.keys(json).every((key) => key === 'value') ? json.value : json)
}

/** A `Struct`. */
export function readObject(json: unknown): JsonObject {
  return isPlainObject(json) ? (json as JsonObject) : json == null ? {} : mismatch('an object')
}

/** Go's encoding/json writes no `@type`, and ProtoJSON none for an empty one. */
export function readAny(json: unknown): JsonObject {
  const any = readObject(json)
  const type = any['@type']
  return type === undefined || (type && typeof type === 'string') ? any : mismatch("a message's type")
}

export function readValue(json: unknown): JsonValue {
  return (json ?? null) as JsonValue
}

/** It is an enum of one value, and some marshalers write it as one. */
export function readNullValue(json: unknown): null {
  return json == null || json === 0 || json === 'NULL_VALUE' ? null : mismatch('null')
}

/** A field whose `null` is a value, so that only its absence means unset. */
export function readPresent<Value>(json: unknown, read: (json: unknown) => Value): Value | undefined {
  return json === undefined ? undefined : read(json)
}
