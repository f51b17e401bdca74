// Each check asks the call's own encoder, so that a validator accepts the same types as the call does.
import { standardBytes } from '../../rpc/encode/bytes'
import { bool, double, float, int32, int64, string, uint32, uint64 } from '../../rpc/encode/scalars'
import { enumeration } from '../../rpc/enum'
import type { Encoder, EnumNames } from '../../rpc/types'
import { atob } from '../../util/atob'
import { toInteger } from './numbers'
import { reportWrongType } from './report'
import type { Check, TypeMessages, Value } from './types'

/** `convert` is given the encoder's result. It gives `undefined` for a valid value that no rule can judge. */
export function scalar(
  encode: Encoder,
  zero: Value,
  convert: (wire: Value) => Value,
  expected?: keyof TypeMessages,
): Check {
  return (input, field, report) => {
    if (input === undefined) return zero
    try {
      const value = convert(encode(input, field))
      if (value === undefined) report.unread++
      return value
    } catch {
      reportWrongType(field, report, expected)
    }
  }
}

export const asString: Check = /* @__PURE__ */ scalar(string, '', String)
export const asBool: Check = /* @__PURE__ */ scalar(bool, false, Boolean)
export const asInt32: Check = /* @__PURE__ */ scalar(int32, 0, toInteger, 'integer')
export const asUint32: Check = /* @__PURE__ */ scalar(uint32, 0, toInteger, 'integer')
export const asInt64: Check = /* @__PURE__ */ scalar(int64, 0, toInteger, 'integer')
export const asUint64: Check = /* @__PURE__ */ scalar(uint64, 0, toInteger, 'integer')
export const asDouble: Check = /* @__PURE__ */ scalar(double, 0, Number, 'number')
export const asFloat: Check = /* @__PURE__ */ scalar(float, 0, (wire) => Math.fround(wire), 'number')
export const asBytes: Check = /* @__PURE__ */ scalar(standardBytes, '', atob)

export function asEnum(names: EnumNames): Check {
  return scalar(enumeration(names), 0, (wire) => {
    if (typeof wire === 'number') return toInteger(wire)
    // A name that was learned from a response is not in the table, and only the server knows its number.
    const entry = Object.entries(names).find(([, name]) => name === wire)
    return entry && parseInt(entry[0], 10)
  })
}
