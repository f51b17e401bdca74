import { camelCase, isArray, isPlainObject, joinPath, refuse } from '../check'
import type { Encoder, WireMessage } from '../types'

/** Encoders by proto field name. It is a function so that messages, and their files, can refer to each other. */
type Schema = () => Record<string, Encoder>

/** A prototype with no `constructor` or `toString` to mistake for a field. Having none at all makes an object slow. */
const BLANK: object = /* @__PURE__ */ Object.create(null)

export function message(schema: Schema): Encoder {
  let fields: Map<string, { name: string; encode: Encoder }> | undefined
  return (value, field, options) => {
    if (!isPlainObject(value)) refuse(field, 'must be an object')
    fields = fields || new Map(Object.entries(schema()).map(([name, encode]) => [camelCase(name), { name, encode }]))
    const wire: WireMessage = Object.create(BLANK)
    const keys = Object.keys(value)
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!
      const path = field ? `${field}.${key}` : key
      const known = fields.get(key)
      if (known) {
        const { name, encode } = known
        const item = value[key]
        if (encode.takesNull ? item !== undefined : item != null) wire[name] = encode(item, path, options)
      } else if (!options || options.unknownFields !== 'ignore') {
        refuse(path, "is not a known field; see unknownFields: 'ignore'")
      }
    }
    return wire
  }
}

/** Each oneof is the proto names of its members. */
export function messageWithOneofs(oneofs: string[][], schema: Schema): Encoder {
  const encode = message(schema)
  return (value, field, options) => {
    const wire = encode(value, field, options) as WireMessage
    for (const members of oneofs) {
      const given = members.filter((name) => name in wire).map((name) => joinPath(field, camelCase(name)))
      if (given.length > 1) refuse(given.join(' and '), 'are members of one oneof, so only one can be set')
    }
    return wire
  }
}

export const empty: Encoder = /* @__PURE__ */ message(() => ({}))

export function list(encode: Encoder): Encoder {
  // Array.from, unlike map, visits holes.
  return (value, field, options) =>
    isArray(value)
      ? Array.from(value, (item, index) => encode(item, `${field}[${index}]`, options))
      : refuse(field, 'must be an array')
}
