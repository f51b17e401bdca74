// Makes a response from three things. A handler's values win over those that follow from the request, and the rest is
// invented.
import { isPlainObject } from '../rpc/check'
import { merge } from '../util/objects'
import { complete, topPosition, type Basis } from './invent'
import { itemsFieldOf, pageOf, pageValues } from './paging'
import { has, isOneMessage, keyOf, valueOf, type Values } from './schema'
import { idFieldOf, isResource, subjectOf } from './subject'
import type { FieldSchema, MessageSchema, MessageType, RouteSchema, TypeSchema } from './types'

/** How far inside a response its subject is looked for, as in `{ code, data: { todo } }`. */
const MAX_WRAPPERS = 2

export interface Asked {
  /** `'TodoService.GetTodo'` */
  readonly rpc: string
  readonly route: RouteSchema
  readonly type: TypeSchema
  readonly request: unknown
  readonly basis: Basis
}

/** `ordinal` counts the messages of a stream from 1. */
export function buildResponse(type: TypeSchema, given: unknown, asked: Asked, ordinal: number): unknown {
  const canEcho = typeof type === 'function' && typeof asked.type === 'function'
  const partial = canEcho && isPlainObject(given ?? {}) ? answer(type, (given ?? {}) as Values, asked, []) : given
  return complete(type, partial, topPosition(asked.basis, ordinal))
}

/** `given`, with the page that was asked for and the request's own values. `holder` is the field that it is in. */
function answer(type: MessageType, given: Values, asked: Asked, wrappers: MessageType[], holder?: string): Values {
  const fields = type()
  const request = asked.request as Values
  const requestFields = (asked.type as MessageType)()
  // A request to create or update holds a message of the response's type.
  const sent = requestFields.find((field) => isOneMessage(field) && field.type === type)
  // A request may call the response's id `todo_id`.
  const ids = requestFields.filter(({ name }) => name.endsWith('_id') && !fields.some((own) => own.name === name))
  const echoed = merge(
    echo(fields, requestFields, request, idFieldOf(ids, asked.rpc, asked.route, holder)),
    sent && echo(fields, fields, (valueOf(request, sent) ?? {}) as Values),
  )

  const page = pageOf(request)
  const items = itemsFieldOf(fields)
  if (page && items && !isResource(fields))
    return Object.assign(echoed, pageValues(fields, items, given, page, asked.basis), given)

  const outer = wrappers.concat(type)
  const subject = wrappers.length < MAX_WRAPPERS && subjectOf(fields, outer, asked.rpc)
  const inner = subject && (has(given, keyOf(subject)) ? given[keyOf(subject)] : {})
  if (!subject || !isPlainObject(inner)) return merge(echoed, given)
  return Object.assign(echoed, given, { [keyOf(subject)]: answer(subject.type, inner, asked, outer, subject.name) })
}

/** The values that are set in `source`, for the fields that have the same name and type. */
function echo(fields: MessageSchema, sourceFields: MessageSchema, source: Values, otherId?: FieldSchema): Values {
  const byName = new Map(sourceFields.map((field) => [field.name, field]))
  const values: Values = {}
  for (const field of fields) {
    const twin = byName.get(field.name) ?? (field.name === 'id' ? otherId : undefined)
    if (!twin || twin.type !== field.type || twin.shape !== field.shape || field.oneof) continue
    if (isSet(twin, valueOf(source, twin))) values[keyOf(field)] = valueOf(source, twin)
  }
  return values
}

function isSet({ type, shape, optional }: FieldSchema, value: unknown): boolean {
  if (shape) return Object.keys(value ?? {}).length > 0
  if (optional || value === undefined) return value !== undefined
  if (typeof type === 'object') return value !== Object.values(type)[0]
  return type === 'bool' || (Boolean(value) && (type === 'string' || value !== '0'))
}
