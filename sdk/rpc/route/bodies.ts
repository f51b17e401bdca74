import { camelCase, isPlainObject, refuse } from '../check'
import { readMap } from '../decode/containers'
import type { EnumNames, ReceivedMessage, Route, RoutedCall } from '../types'

// A body that is not a message goes through Go's own JSON package, not through proto JSON.

/** Sets parts of every call of a route. */
export function withSettings(route: Route, settings: Partial<RoutedCall>): Route {
  return (request, options) => Object.assign(route(request, options), settings)
}

/** For Kratos v3, whose `application/json` is Go's encoding/json, in which a camelCase key is lost in silence. */
export function withProtoJson(route: Route): Route {
  return withSettings(route, { headers: { 'content-type': 'application/protojson', accept: 'application/protojson' } })
}

/** For a body field of 64-bit integers, floats or enums, which the gateway reads only as bare numbers. */
export function withNumericBody(route: Route, field: string, names: EnumNames = []): Route {
  const numbers = new Map(Object.entries(names).map(([key, name]) => [name, parseInt(key, 10)]))

  function write(json: unknown): string {
    if (Array.isArray(json)) return `[${json.map(write).join()}]`
    if (isPlainObject(json)) {
      const entries = Object.entries(json).map(([key, value]) => `${JSON.stringify(key)}:${write(value)}`)
      return `{${entries.join()}}`
    }
    return writeBareNumber(numbers.get(json as string) ?? json, camelCase(field))
  }

  return (request, options) => {
    const call = route(request, options)
    if (call.body) call.body = write(JSON.parse(call.body as string))
    return call
  }
}

/** Refuses NaN, the infinities and an enum name whose number is not known. */
export function writeBareNumber(json: unknown, field: string): string {
  const text = `${json as string | number}`
  return /^-?\d/.test(text) ? text : refuse(field, `has ${text}, which this route's body cannot carry`)
}

/** For a `response_body` that is one ordinary message. */
export function withResponseMessage(route: Route, field: string): Route {
  return withSettings(withResponseBody(route, field), { respondsWithMessage: true })
}

/** For `response_body`: puts the one field that the gateway sends back in its message. */
export function withResponseBody(route: Route, field: string, kind?: 'int64' | 'enum' | 'bytes' | 'bytesMap'): Route {
  const names = field.split('.')

  // The kinds 'int64' and 'enum' need no repair: every decoder reads a bare integer, and an enum's number in quotes.
  function read({ body }: ReceivedMessage): unknown {
    if (kind === 'bytes') return repairBytes(body)
    return kind === 'bytesMap' && isPlainObject(body) ? readMap(body, (item) => repairBytes(item) ?? '') : body
  }

  const unwrap = (response: ReceivedMessage): unknown =>
    names.reduceRight((value, name) => ({ [name]: value }), read(response))
  return withSettings(route, { unwrap })
}

/** Empty bytes come as an empty list. */
function repairBytes(json: unknown): unknown {
  return Array.isArray(json) ? '' : json
}
