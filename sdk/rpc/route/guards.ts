// Refusals of requests that a route would carry, and its backend would misread.
import { camelCase, refuse } from '../check'
import type { Encoder, Route, Wire, WireMessage } from '../types'

/** Uses the first route that can carry the request. */
export function firstFit(...routes: Route[]): Route {
  return (request, options) => {
    const errors = new Map<string, unknown>()
    for (const route of routes) {
      try {
        return route(request, options)
      } catch (error) {
        errors.set((error as Error).message, error)
      }
    }
    // An error that every route gave still knows its field.
    throw errors.size === 1 ? errors.values().next().value : new Error(Array.from(errors.keys()).join('; or '))
  }
}

/** `check` gets the encoded request, and may refuse it. */
export function withCheck(encode: Encoder, check: (wire: Wire) => void): Encoder {
  return (request, path, options) => {
    const wire = encode(request, path, options)
    check(wire)
    return wire
  }
}

/** For a body field that can be unset. The gateway would take an empty body for its zero value, and set it. */
export function withRequiredField(encode: Encoder, field: string): Encoder {
  return withCheck(encode, (wire) => fieldAt(wire, field) === undefined && refuse(camelCase(field), 'is required'))
}

/** The value at a dotted path of proto names. */
export function fieldAt(wire: Wire, field: string): Wire {
  return field.split('.').reduce((parent, name) => parent && (parent as WireMessage)[name], wire)
}
