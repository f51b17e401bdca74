import { isPlainObject, refuse } from '../check'
import { addToQuery } from '../route/query'
import type { Encoder, WireMessage } from '../types'
import { refuseInUrl } from './special'

export function map(encodeKey: Encoder, encodeValue: Encoder): Encoder {
  return createMap(encodeKey, encodeValue, /[[\n]/, '"[" or a line break')
}

/** For a backend that splits a query's keys at dots. */
export function mapWithoutDots(encodeKey: Encoder, encodeValue: Encoder): Encoder {
  return createMap(encodeKey, encodeValue, /[.\]]/, '"." or "]"')
}

/** `lostKey` matches the keys that the backend would drop from a query. */
function createMap(encodeKey: Encoder, encodeValue: Encoder, lostKey: RegExp, lostCharacters: string): Encoder {
  return (value, field, options) => {
    if (!isPlainObject(value)) refuse(field, 'must be an object')
    // With no prototype, __proto__ is a key like any other.
    const entries: WireMessage = Object.create(null)
    for (const key of Object.keys(value)) {
      if (value[key] === undefined) continue
      const path = `${field}[${JSON.stringify(key)}]`
      encodeKey(key, `the key of ${path}`)
      entries[key] = encodeValue(value[key], path, options)
    }

    function addEntries(query: string[], queryKey: string): void {
      for (const [key, entry] of Object.entries(entries)) {
        // The backend would ignore both in silence.
        if (typeof entry === 'object') refuseInUrl(field, 'a map of messages')
        if (lostKey.test(key)) refuseInUrl(field, `a map with ${lostCharacters} in a key`)
        addToQuery(query, queryKey + encodeURIComponent(`[${key}]`), entry)
      }
    }
    return Object.assign(addEntries, { toJSON: () => entries })
  }
}
