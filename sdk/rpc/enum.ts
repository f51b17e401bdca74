// An enum's decoder and its encoder, which takes the names that the decoder has met.
import { refuse } from './check'
import { mismatch } from './decode/mismatch'
import { readInt32 } from './decode/scalars'
import { int32 } from './encode/scalars'
import type { Encoder, EnumNames } from './types'

/** Bounds the memory that a server can take up with ever new names. */
const MAX_ACCEPTED_NAMES = 10_000

/**
 * The names that a request may use: those of the proto, and newer ones that a response had. They are kept on the enum's
 * own table in the generated file, which is all that its decoders and encoders share.
 */
function acceptedNames(names: EnumNames): Set<string> {
  const table = names as { accepted?: Set<string> }
  // Not enumerable, so that the table's values stay the proto's names.
  if (!table.accepted) Object.defineProperty(table, 'accepted', { value: new Set(Object.values(names)) })
  return table.accepted!
}

/** A name or number that the proto does not list is passed through, and a request may then send it back. */
export function readEnum<Name extends string>(json: unknown, names: EnumNames<Name>): Name {
  const accepted = acceptedNames(names)
  if (accepted.has(json as Name)) return json as Name
  if (typeof json === 'string' && /^[a-z_]\w*$/i.test(json)) {
    if (accepted.size < MAX_ACCEPTED_NAMES) accepted.add(json)
    return json as Name
  }
  if (json != null && typeof json !== 'number' && !(typeof json === 'string' && /^-?\d+$/.test(json))) {
    mismatch("an enum's name or number")
  }
  const number = readInt32(json)
  return (names as Name[])[number] || (number as unknown as Name)
}

/**
 * Takes a number too, and a name that a response had, since a response passes unknown ones through. A backend would drop any
 * other name in silence.
 */
export function enumeration(names: EnumNames): Encoder {
  return (value, field) => {
    if (typeof value === 'number') return int32(value, field)
    if (acceptedNames(names).has(value as string)) return value as string
    return refuse(field, `must be one of ${Object.values(names).join(', ')}`)
  }
}
