import { refuse } from '../check'
import type { CheckedMessage, Encoder, Special, Wire } from '../types'
import { refuseInUrl, special } from './special'

// Values that grpc-gateway v2 reads from a URL, and that another backend would lose, change or refuse.

/** Gives values another form in a URL, and leaves the one that they have in a body. */
function withUrlForm(encode: Encoder, toText: (wire: Wire, field: string) => string): Encoder {
  const encoder: Encoder = (value, field, options) => {
    const wire = encode(value, field, options)
    const toJSON = (): unknown => (typeof wire === 'function' ? wire.toJSON() : wire)
    return Object.assign(
      special(toJSON, () => toText(wire, field)),
      { isDynamic: (wire as Special).isDynamic },
    )
  }
  encoder.takesNull = encode.takesNull
  return encoder
}

export function notInUrl(encode: Encoder): Encoder {
  return withUrlForm(encode, (_, field) => refuse(field, 'has a type that this backend does not read from a URL'))
}

/** For a field that can be unset, where the backend skips an empty value. */
export function notEmptyInUrl(encode: Encoder): Encoder {
  return withUrlForm(encode, (wire, field) => `${wire as string}` || refuseInUrl(field, 'set but empty'))
}

/** For a Value, where the backend takes the text in a URL for a string, and does not parse it. */
export function textInUrl(encode: Encoder): Encoder {
  return withUrlForm(encode, (wire, field) => {
    const json = (wire as Special).toJSON()
    return typeof json === 'string' ? json : refuseInUrl(field, 'a Value that is not a string')
  })
}

/** For a message in a oneof, where the backend takes a second key under it for a second member. */
export function oneValueInUrl(encode: Encoder): Encoder {
  return (value, field, options) => {
    const check: CheckedMessage['$checkQuery'] = (pairs) => {
      const keys = new Set(pairs.map((pair) => pair.split('=')[0]))
      if (keys.size > 1) refuseInUrl(field, 'a member of a oneof with more than one value')
    }
    return Object.defineProperty(encode(value, field, options), '$checkQuery', { value: check })
  }
}
