// Questions about a message's schema, and about a value as a page has it.
import { camelCase } from '../rpc/check'
import { getOwn } from '../util/objects'
import type { FieldSchema, MessageType } from './types'

/** A message, by its fields' names in TypeScript. */
export type Values = Record<string, unknown>

export type MessageField = FieldSchema & { type: MessageType }

export function keyOf({ name }: FieldSchema): string {
  return camelCase(name)
}

/** A field may be named `constructor`, which every object inherits. */
export function has(values: object, key: string): boolean {
  return Object.prototype.hasOwnProperty.call(values, key)
}

export function valueOf(values: Values, field: FieldSchema): unknown {
  return getOwn(values, keyOf(field))
}

export function isOneMessage(field: FieldSchema): field is MessageField {
  return typeof field.type === 'function' && !field.shape
}
