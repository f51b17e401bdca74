// Paths that a backend's router would take apart wrongly, or give to another RPC.
import { camelCase, refuse } from '../check'
import type { Encoder, Route } from '../types'
import { patternSource } from './deep-route'
import { fieldAt, withCheck } from './guards'

/**
 * Refuses values of `fields` that make a path which the backend gives to another RPC. `conflicts` has those RPCs, by
 * regular expressions for their paths.
 */
export function withConflicts(route: Route, fields: string, conflicts: Record<string, string>): Route {
  const matchers = Object.entries(conflicts).map(([source, rpc]) => ({ matcher: new RegExp(`^${source}$`), rpc }))
  return (request, options) => {
    const call = route(request, options)
    const path = decodeURIComponent(call.path.split('?')[0]!)
    const conflict = matchers.find(({ matcher }) => matcher.test(path))
    return conflict ? refuse(fields, `makes a path that the backend can route to ${conflict.rpc} instead`) : call
  }
}

/** `withConflicts` with patterns of stars, as code from an earlier generator calls it. */
export function withRivals(route: Route, fields: string, rivals: Record<string, string>): Route {
  const conflicts: Record<string, string> = {}
  for (const [pattern, rpc] of Object.entries(rivals)) conflicts[patternSource(pattern)] = rpc
  return withConflicts(route, fields, conflicts)
}

/**
 * Checks that the router takes from the path the values that went into it. `pattern` is its regular expression, with
 * a group for each variable of `template`.
 */
export function withPathCaptures(encode: Encoder, template: string, pattern: string): Encoder {
  const matcher = new RegExp(`^${pattern}$`)
  const fields = template.split(/[{}]/).filter((_, index) => index % 2)
  return withCheck(encode, (wire) => {
    const textOf = (field: string): string => `${(fieldAt(wire, field) as string | undefined) ?? ''}`
    // The route itself reports a variable that is missing.
    if (!fields.every(textOf)) return
    const groups = matcher.exec(template.replace(/{(.*?)}/g, (_, field: string) => textOf(field)))
    const isCaptured = groups && fields.every((field, index) => groups[index + 1] === textOf(field))
    if (!isCaptured) refuse(fields.map(camelCase).join(' or '), `does not fit the path ${pattern}`)
  })
}

/** Checks a repeated field that is a path variable, which the gateway splits at commas with no way to escape one. */
export function withPathList(encode: Encoder, field: string): Encoder {
  const encodeList = withCheck(encode, (wire) => {
    const hasComma = ((fieldAt(wire, field) || []) as string[]).some((item) => `${item}`.includes(','))
    if (hasComma) refuse(camelCase(field), 'has an item with a comma, which a path cannot carry')
  })
  // It does not split a nested one at all.
  return field.includes('.') ? withOnePathItem(encodeList, field) : encodeList
}

/** Checks a repeated field that is a path variable, where the backend reads the whole segment as one item. */
export function withOnePathItem(encode: Encoder, field: string): Encoder {
  return withCheck(encode, (wire) => {
    const items = (fieldAt(wire, field) || []) as unknown[]
    if (items.length > 1) refuse(camelCase(field), 'can have only one item in a path')
  })
}

/** For a route with no verb whose path ends in `field`, where the backend takes any colon there for a verb's. */
export function withNoVerb(route: Route, field: string): Route {
  return (request, options) => {
    const call = route(request, options)
    const hasColon = /%3A[^/]*$/.test(call.path.split('?')[0]!)
    return hasColon ? refuse(camelCase(field), 'cannot hold ":" in the last segment of a path') : call
  }
}
