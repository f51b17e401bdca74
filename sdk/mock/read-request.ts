// Reads a request back from its URL and body, as a backend would. So a handler sees what a service would see, and a
// call that the outbox restored is mocked like any other.
import type { ApiRequest } from '../core/types'
import { camelCase, isPlainObject, refuse } from '../rpc/check'
import { readList, readMap } from '../rpc/decode/containers'
import { readInt64 } from '../rpc/decode/scalars'
import { readObject } from '../rpc/decode/well-known'
import { readEnum } from '../rpc/enum'
import { patternSource } from '../rpc/route/deep-route'
import { parseWithLongIntegers } from '../util/json'
import { getOwn, parseJson } from '../util/objects'
import { toBase64 } from '../values/base64'
import { BUILT_INS } from './built-ins'
import { keyOf, type Values } from './schema'
import type { FieldSchema, RouteSchema, TypeSchema } from './types'

/** A dotted proto name, and its text in the URL. */
type Pair = [name: string, text: string]

/** The values of the route's variables, if `path` is one of its paths. */
export function matchPath(route: RouteSchema, path: string): Pair[] | undefined {
  // Every second part is a variable.
  const parts = route.path.split(/[{}]/)
  const sources = parts.map((part, index) =>
    index % 2 ? `(${patternSource(part.split('=')[1] ?? '*')})` : patternSource(part),
  )
  return new RegExp(`^${sources.join('')}$`)
    .exec(path)
    ?.slice(1)
    .map((text, index) => [parts[2 * index + 1]!.split('=')[0]!, decodeURIComponent(text)])
}

/** The request as a page would have it in a response: with every zero value filled in. */
export function readRequest(type: TypeSchema, route: RouteSchema, variables: Pair[], request: ApiRequest): unknown {
  const body = readBody(request)
  if (typeof type !== 'function') return readItem(type, body)

  const json = route.body === '*' && isPlainObject(body) ? body : {}
  const put = (name: string, change: (field: FieldSchema, before: unknown) => unknown): void =>
    update(json, type, name.split('.'), change)
  if (route.body && route.body !== '*' && body !== undefined) put(route.body, () => body)
  for (const [name, text] of variables) put(name, ({ shape }) => (shape ? text.split(',') : text))
  for (const [key, text] of readQuery(request.url)) {
    const [, name = '', mapKey = ''] = /^([^[]*)(?:\[([^]*)\])?/.exec(key)!
    put(name, (field, before) => addQueryValue(field, before, mapKey, text))
  }
  return readItem(type, json)
}

function readBody({ body, headers }: ApiRequest): unknown {
  if (typeof body === 'string') return parseWithLongIntegers(body)
  return body && { content_type: headers['content-type'], data: toBase64(body) }
}

function readQuery(url: string): Pair[] {
  const pairs = url.split('?')[1]?.split('&') ?? []
  return pairs.map((pair) => pair.split('=').map(decodeURIComponent) as Pair)
}

/** Changes the field at a path. A name that is no field, as from an interceptor that signs URLs, is ignored. */
function update(
  json: Values,
  type: TypeSchema,
  [name = '', ...rest]: string[],
  change: (field: FieldSchema, before: unknown) => unknown,
): void {
  const field = typeof type === 'function' && type().find((candidate) => candidate.name === name)
  if (!field) return
  const before = getOwn(json, name)
  json[name] = rest.length > 0 ? (before ?? {}) : change(field, before)
  if (rest.length > 0) update(json[name] as Values, field.type, rest, change)
}

function addQueryValue({ type, shape }: FieldSchema, before: unknown, mapKey: string, text: string): unknown {
  // Kratos takes a Value as plain text.
  const value = type === 'struct' || type === 'value' ? (parseJson(text) ?? text) : text
  if (shape === 'map') return Object.assign(before ?? Object.create(null), { [mapKey]: value })
  if (shape !== 'list') return value
  const items = (before ?? []) as unknown[]
  items.push(value)
  return items
}

function readItem(type: TypeSchema, json: unknown): unknown {
  if (typeof type === 'string') return BUILT_INS[type].read(json)
  if (typeof type !== 'function') return readEnum(json, type)
  const fields = readObject(json)
  const values: Values = {}
  for (const field of type()) values[keyOf(field)] = readField(field, getOwn(fields, field.name))
  return values
}

function readField({ name, type, shape, optional, asNumber }: FieldSchema, json: unknown): unknown {
  const read = (item: unknown): unknown => (asNumber ? readAsNumber(name, item) : readItem(type, item))
  if (shape === 'list') return readList(json).map(read)
  if (shape === 'map') return readMap(json, read)
  return optional && json === undefined ? undefined : read(json)
}

/** A request may hold any 64-bit integer as text, but a handler's type promises a number. */
function readAsNumber(field: string, json: unknown): number {
  const number = Number(readInt64(json))
  return Number.isSafeInteger(number) ? number : refuse(camelCase(field), 'would be rounded as a number')
}
