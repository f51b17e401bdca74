import { refuse } from '../check'
import { addToQuery } from '../route/query'
import type { Special } from '../types'

/**
 * A value with one form for a body and another for a URL. A form that may refuse is a function, so that only the
 * one in use is asked.
 */
export function special(json: unknown, toString: () => string): Special {
  const toJSON = typeof json === 'function' ? (json as () => unknown) : () => json
  return Object.assign((query: string[], key: string) => addToQuery(query, key, toString()), { toJSON, toString })
}

export function refuseInUrl(field: string, what: string): never {
  refuse(field, `is ${what}, which a URL cannot carry`)
}
