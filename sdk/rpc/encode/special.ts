import { refuse } from '../check'
import { addToQuery } from '../route/query'
import type { Special } from '../types'

/** A value with one form for a body and another for a URL. Either may refuse, and only the one in use is asked. */
export function special(toJSON: () => unknown, toString: () => string): Special {
  return Object.assign((query: string[], key: string) => addToQuery(query, key, toString()), { toJSON, toString })
}

export function refuseInUrl(field: string, what: string): never {
  refuse(field, `is ${what}, which a URL cannot carry`)
}
