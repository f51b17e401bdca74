import { isArray, isPlainObject } from '../check'
import type { Decoder, Empty, Fields } from '../types'
import { mismatch } from './mismatch'

// These run for every field of every response, and iOS has no JIT: there each call counts, even to Array.isArray. So a
// message is told from an array in place, by its `map`, which in JSON cannot be a function.

export function readMessage<Message>(json: unknown, decode: Decoder<Message>): Message | undefined {
  if (json == null) return undefined
  return typeof json === 'object' && typeof (json as []).map !== 'function'
    ? decode(json as Fields)
    : mismatch('an object')
}

export function readMessages<Message>(json: unknown, decode: Decoder<Message>): Message[] {
  return readList(json).map((item: unknown) =>
    item && typeof item === 'object' && typeof (item as []).map !== 'function'
      ? decode(item as Fields)
      : mismatch('an object'),
  )
}

/** What a decoder calls when its own quick test cannot tell that it has an object. */
export function checkMessage(json: unknown): void {
  if (!isPlainObject(json)) mismatch('an object')
}

export function readList(json: unknown): never[] {
  return isArray(json) ? (json as never[]) : json == null ? [] : mismatch('a list')
}

/** A list in which `null` is not a value. */
export function readItems<Item>(json: unknown, read: (json: unknown) => Item): Item[] {
  return readList(json).map((item: unknown) => (item === null ? mismatch('an item of a list') : read(item)))
}

/** The most common list, checked in place. */
export function readStrings(json: unknown): string[] {
  const list = json as string[]
  if (!list || typeof list.map !== 'function') return readList(json)
  let index = list.length
  while (index) if (typeof list[--index] !== 'string') mismatch('a string')
  return list
}

export function readMap<Value = never>(json: unknown, read?: (json: unknown) => Value): Record<string, Value> {
  if (json == null) return {}
  if (!isPlainObject(json)) mismatch('a map')
  if (!read) return json as Record<string, Value>
  const map: Record<string, Value> = {}
  for (const key of Object.keys(json)) {
    const value = read(json[key])
    // Assigning to this key would replace the prototype.
    if (key !== '__proto__') map[key] = value
    else Object.defineProperty(map, key, { value, enumerable: true, writable: true, configurable: true })
  }
  return map
}

/** A map in which `null` is not a value. */
export function readEntries<Value>(json: unknown, read: (json: unknown) => Value): Record<string, Value> {
  return readMap(json, (item) => (item === null ? mismatch('a value of a map') : read(item)))
}

export function readMessageMap<Message>(json: unknown, decode: Decoder<Message>): Record<string, Message> {
  return readMap(json, (item) => readMessage(item, decode) || decode({}))
}

export function readOptional<Value>(json: unknown, read: (json: unknown) => Value): Value | undefined {
  return json == null ? undefined : read(json)
}

/** Reads a field whose `null` is a value, or which has a name that every object inherits, such as `constructor`. */
export function readOwn(json: Fields, ...keys: string[]): Fields[string] | undefined {
  const key = keys.find((name) => Object.prototype.hasOwnProperty.call(json, name))
  return key === undefined ? undefined : json[key]
}

/** A member of a oneof as Go's encoding/json writes it: `"Kind": { "Text": "hi" }`. */
export function readGoOneof(json: unknown, member: string): Fields[string] | undefined {
  if (json == null) return undefined
  return isPlainObject(json) ? (json as Fields)[member] : mismatch('a oneof')
}

export function readEmpty(): Empty {
  return {}
}
