import { merge } from '../../util/objects'
import { camelCase, isPlainObject, joinPath, refuse } from '../check'
import type { Encoder, Mask, Special, WireMessage } from '../types'
import { fieldAt, withCheck } from './guards'

/**
 * Fills in a mask that the caller left out with the fields that are set in `bodyField`, as a gateway does only for
 * PATCH, and Kratos never does. `pathFields`, relative to the body, say which resource is meant and are no change to it.
 */
export function withUpdateMask(encode: Encoder, maskField: string, bodyField: string, pathFields: string[]): Encoder {
  const maskKey = camelCase(maskField)
  return (request, field, options) => {
    const lacksMask = isPlainObject(request) && request[maskKey] == null
    const wire = encode(lacksMask ? merge(request, { [maskKey]: [] }) : request, field, options) as WireMessage
    const { paths } = wire[maskField] as Mask
    if (paths.length > 0) return wire
    for (const path of findLeaves(fieldAt(wire, bodyField), '', pathFields).sort()) paths.push(path)
    // Many servers take an empty mask to mean every field, and would clear them all.
    if (paths.length === 0) refuse(camelCase(bodyField), `sets no field to update, and ${maskKey} names none`)
    return wire
  }
}

/** For a PATCH on grpc-gateway v1, which adds the body's fields to the caller's mask. They must be in it already. */
export function withBodyInsideMask(
  encode: Encoder,
  maskField: string,
  bodyField: string,
  pathFields: string[],
): Encoder {
  return withCheck(encode, (wire) => {
    const { paths } = fieldAt(wire, maskField) as Mask
    const isMasked = (leaf: string): boolean => paths.some((path) => `${leaf}.`.startsWith(`${path}.`))
    const outside = findLeaves(fieldAt(wire, bodyField), '', pathFields).find((leaf) => !isMasked(leaf))
    const problem = `is not in ${camelCase(maskField)}, and the gateway would update it too; leave it out`
    if (outside !== undefined) refuse(camelCase(`${bodyField}.${outside}`), problem)
  })
}

/** The paths of the values that are set, and that hold no others. */
function findLeaves(value: unknown, path: string, skipped: string[]): string[] {
  if (skipped.includes(path)) return []
  const node = typeof value === 'function' && (value as Special).isDynamic ? (value as Special).toJSON() : value
  const children = isPlainObject(node) ? Object.entries(node).filter((entry) => entry[1] !== undefined) : []
  if (children.length === 0) return path ? [path] : []
  return ([] as string[]).concat(...children.map(([name, child]) => findLeaves(child, joinPath(path, name), skipped)))
}
