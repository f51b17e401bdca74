// Plausible values. Each follows from the seed, the id of its message and its field's name, and not from the order of
// calls, so an item is the same in a list and when it is fetched alone.
import { isPlainObject } from '../rpc/check'
import type { BuiltInName } from '../rpc/types'
import { merge } from '../util/objects'
import { inventName, ordinalOf, type NamePatterns } from './resource-names'
import { has, keyOf, type Values } from './schema'
import type { FieldSchema, MessageType, TypeSchema } from './types'

/** These bound a response's size, however its messages refer to each other. */
const MAX_DEPTH = 5
const MAX_NESTED_MESSAGES = 50

const LIST_LENGTH = 3
const YEAR_START_MS = 1_735_689_600_000
const MINUTES_IN_YEAR = 525_600

/** What all the invented values of one response follow from. */
export interface Basis {
  readonly seed: number
  readonly namePatterns: NamePatterns
  /** The request's field of that name. */
  readonly parent: unknown
}

/** Where in a response a value is. */
export interface Position {
  readonly basis: Basis
  /** Counts the items of a list from 1, and is the id of one that has no other. */
  readonly ordinal: number
  /** The messages that it is inside. */
  readonly ancestors: readonly MessageType[]
  /** How many more messages may be invented inside the outermost one. */
  readonly budget: { messages: number }
}

export function topPosition(basis: Basis, ordinal: number, ancestors: readonly MessageType[] = []): Position {
  return { basis, ordinal, ancestors, budget: { messages: MAX_NESTED_MESSAGES } }
}

/** FNV-1a, without the low bits, which repeat soon. */
function hash(text: string): number {
  let result = 0x811c9dc5
  for (let index = 0; index < text.length; index++) result = Math.imul(result ^ text.charCodeAt(index), 0x01000193)
  return result >>> 8
}

/** `given` with every field that it does not name filled in. A value of the wrong type is left for the encoder. */
export function complete(type: TypeSchema, given: unknown, position: Position): unknown {
  if (typeof type !== 'function')
    return given === undefined ? invent(type, 'value', position.basis.seed, position) : given
  if (given !== undefined && !isPlainObject(given)) return given
  const values: Values = merge(given ?? {})
  const fields = type()
  const { seed, namePatterns, parent } = position.basis
  const patterns = namePatterns.get(type)
  const ordinal = (patterns && ordinalOf(values.name)) ?? position.ordinal
  const inside = merge(position, { ordinal, ancestors: position.ancestors.concat(type) })
  const id = (values.id as string | number | undefined) ?? ordinal
  const chosenOneofs = new Set(fields.filter((field) => has(values, keyOf(field))).map(({ oneof }) => oneof))

  for (const field of fields) {
    const key = keyOf(field)
    const random = hash(`${seed} ${field.name} ${id}.`)
    if (has(values, key)) values[key] = completeField(field, values[key], inside)
    else if (field.oneof && chosenOneofs.has(field.oneof)) values[key] = undefined
    else if (patterns && key === 'name' && field.type === 'string' && !field.shape)
      values[key] = inventName(patterns, parent, ordinal)
    else values[key] = inventField(field, random, inside)
    chosenOneofs.add(field.oneof)
  }
  return values
}

function completeField({ type, shape }: FieldSchema, given: unknown, position: Position): unknown {
  if (typeof type !== 'function' || given == null) return given
  const completeItem = (item: unknown, index: number): unknown =>
    complete(type, item, topPosition(position.basis, index + 1, position.ancestors))
  if (shape === 'list') return Array.isArray(given) ? given.map(completeItem) : given
  if (shape !== 'map') return complete(type, given, position)
  if (!isPlainObject(given)) return given
  const entries = Object.entries(given).map(([key, item], index) => ({ [key]: completeItem(item, index) }))
  return Object.assign(Object.create(null), ...entries)
}

function inventField({ name, type, shape, mapKey }: FieldSchema, random: number, position: Position): unknown {
  const inventItem = (ordinal: number): unknown => {
    const itemRandom = hash(`${random} ${ordinal}.`)
    if (typeof type !== 'function') return invent(type, name, itemRandom, position)
    const { ancestors, budget } = position
    if (ancestors.includes(type) || ancestors.length >= MAX_DEPTH || budget.messages-- <= 0) return undefined
    return complete(type, undefined, merge(position, { ordinal: 1 + (random % 100) + ordinal }))
  }
  if (!shape) return inventItem(0)
  if (shape === 'list') {
    return Array.from({ length: LIST_LENGTH }, (_, index) => inventItem(index)).filter((item) => item !== undefined)
  }
  return { [mapKey === 'string' ? 'key' : mapKey === 'bool' ? 'true' : '1']: inventItem(0) }
}

function invent(type: Exclude<TypeSchema, MessageType>, name: string, random: number, position: Position): unknown {
  if (typeof type !== 'string') {
    // The first name usually means "unspecified".
    const [first, ...others] = Object.values(type)
    return others[random % others.length] ?? first
  }
  if (name === 'id' && /string|int/.test(type)) return `${position.ordinal}`
  return inventBuiltIn(type, name, random)
}

function inventBuiltIn(type: BuiltInName, name: string, random: number): unknown {
  const time = new Date(YEAR_START_MS + (random % MINUTES_IN_YEAR) * 60_000)
  const isTime = /_(at|time)$/.test(name)
  switch (type) {
    case 'string':
      return isTime ? time.toISOString() : inventText(name, random)
    case 'bool':
      return /^(success|ok)$/.test(name) || random % 2 === 0
    case 'int32':
    case 'uint32':
    case 'int64':
    case 'uint64':
      if (/^(err(or)?_?)?code$/.test(name)) return 0
      return isTime ? time.getTime() / 1000 : 1 + (random % 100)
    case 'float':
    case 'double':
      return (random % 10_000) / 100
    case 'bytes':
      return 'bW9jaw=='
    case 'timestamp':
      return time
    case 'duration':
      return `${1 + (random % 3600)}s`
    case 'fieldMask':
    case 'listValue':
      return []
    case 'struct':
    case 'empty':
      return {}
    case 'value':
      return inventText(name, random)
    case 'nullValue':
      return null
    case 'any':
      return { '@type': 'type.googleapis.com/google.protobuf.Empty' }
  }
}

function inventText(name: string, random: number): string {
  const number = 1 + (random % 1000)
  if (/(^|_)ids?$/.test(name)) return `${1 + (random % 100)}`
  if (/(^|_)(url|uri|link|avatar|image)s?$/.test(name)) return `https://example.com/${name}/${number}`
  if (/(^|_)emails?$/.test(name)) return `user${number}@example.com`
  if (/(^|_)(phone|mobile)(_number)?$/.test(name)) return `1380000${`${number}`.padStart(4, '0')}`
  return `${name.replace(/_/g, ' ')} ${number}`
}
