import { isPlainObject, refuse } from '../check'
import { isTooDeep, TOO_DEEP } from '../depth'
import type { Encoder, Special } from '../types'
import { string } from './scalars'
import { refuseInUrl, special } from './special'

function checkJson(json: unknown, field: string): void {
  if (isTooDeep(json)) refuse(field, TOO_DEEP)
  checkValue(json, field)
}

/** Refuses what `JSON.stringify` would change or leave out in silence: NaN, a Date, a Map, a function. */
function checkValue(json: unknown, field: string): void {
  if (typeof json === 'string') {
    string(json, field)
  } else if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) checkValue(json[index], `${field}[${index}]`)
  } else if (isPlainObject(json)) {
    for (const [key, item] of Object.entries(json)) {
      string(key, `a key of ${field}`)
      if (item !== undefined) checkValue(item, `${field}.${key}`)
    }
  } else if (json !== null && typeof json !== 'boolean' && !Number.isFinite(json)) {
    refuse(field, 'must be JSON: null, a boolean, a finite number, a string, an array or a plain object')
  }
}

function dynamic(json: unknown, field: string): Special {
  checkJson(json, field)
  const wire = special(
    () => json,
    () => JSON.stringify(json),
  )
  wire.isDynamic = true
  return wire
}

function bodyOnly(json: unknown, field: string, what: string): Special {
  checkJson(json, field)
  return special(
    () => json,
    () => refuseInUrl(field, what),
  )
}

export const value: Encoder = /* @__PURE__ */ Object.assign((json: unknown, field: string) => dynamic(json, field), {
  takesNull: true,
})

export const struct: Encoder = (json, field) =>
  isPlainObject(json) ? dynamic(json, field) : refuse(field, 'must be an object')

export const listValue: Encoder = (json, field) =>
  Array.isArray(json) ? bodyOnly(json, field, 'a ListValue') : refuse(field, 'must be an array')

export const any: Encoder = (json, field) =>
  isPlainObject(json) && (typeof json['@type'] === 'string' || Object.keys(json).length === 0)
    ? bodyOnly(json, field, 'an Any')
    : refuse(field, 'must be an object with an "@type"')

export const nullValue: Encoder = /* @__PURE__ */ Object.assign(
  (json: unknown, field: string) => {
    if (json !== null) refuse(field, 'must be null')
    return special(
      () => null,
      () => 'NULL_VALUE',
    )
  },
  { takesNull: true },
)
