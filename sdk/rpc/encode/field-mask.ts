import { camelCase, refuse } from '../check'
import type { Encoder, Mask } from '../types'
import { list } from './message'
import { string } from './scalars'
import { refuseInUrl, special } from './special'

export const fieldMask: Encoder = /* @__PURE__ */ fieldMaskWithSpellings({})

/** `spellings` has the proto names that do not follow from their camelCase, as `line_1` does not from `line1`. */
export function fieldMaskWithSpellings(spellings: Record<string, string>): Encoder {
  const protoNames = new Map(Object.entries(spellings))
  const toProtoName = (name: string): string => protoNames.get(name) || (name.includes('_') ? name : snakeCase(name))
  const toProtoPath = (path: string): string => path.replace(/[^.]+/g, toProtoName)
  return (value, field) => maskOf(field, (list(string)(value, field) as string[]).map(toProtoPath))
}

/** A mask of paths with proto names. A URL carries them as they are, a body in camelCase. */
function maskOf(field: string, paths: string[]): Mask {
  function refusePath(path: string, place: string): never {
    refuse(field, `has the path ${JSON.stringify(path)}, which ${place} cannot carry`)
  }
  const inBody = (path: string): string =>
    /^(?!\d)\w+(\.(?!\d)\w+)*$/.test(path) && snakeCase(camelCase(path)) === path
      ? camelCase(path)
      : refusePath(path, 'a JSON body')
  const inUrl = (path: string): string => (/^[^,]+$/.test(path) ? path : refusePath(path, 'a URL'))

  const wire = special(
    () => paths.map(inBody).join(),
    () => paths.map(inUrl).join() || refuseInUrl(field, 'an empty mask'),
  )
  return Object.assign(wire, { paths })
}

/** For a backend that reads a mask in a body as `{ "paths": [...] }`. */
export function maskAsObject(encode: Encoder): Encoder {
  return (value, field) => {
    const mask = encode(value, field) as Mask
    mask.toJSON = () => ({ paths: mask.paths })
    return mask
  }
}

/** For a backend that reads a mask in a URL as camelCase, and so would change a proto name that has a capital. */
export function maskWithoutCapitals(encode: Encoder): Encoder {
  return (value, field) => {
    const mask = encode(value, field) as Mask
    const toText = (): string =>
      /[A-Z]/.test(mask.toString()) ? refuseInUrl(field, 'a mask whose proto names have capitals') : mask.toString()
    return Object.assign(special(mask.toJSON, toText), { paths: mask.paths })
  }
}

function snakeCase(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)
}
