import { isArray, isPlainObject, joinPath } from '../../rpc/check'
import { reportWrongType } from './report'
import type { Check, Value } from './types'

/** `fields` is a function so that messages, and their files, can refer to each other. Other keys are left to the call. */
export function asMessage(fields: () => Record<string, Check>): Check {
  let checks: [string, Check][] | undefined
  return (input = {}, field, report) => {
    if (!isPlainObject(input)) return reportWrongType(field, report)
    checks = checks || Object.entries(fields())
    const message: Value = {}
    for (const [key, check] of checks) {
      // A call sends own keys only, so an unset field named `constructor` stays unset.
      const item = {}.propertyIsEnumerable.call(input, key) ? input[key] : undefined
      message[key] = check(item === null && !check.takesNull ? undefined : item, joinPath(field, key), report)
    }
    return message
  }
}

/** A message with nothing inside it to check. */
export const asObject: Check = /* @__PURE__ */ asMessage(() => ({}))

/** A value that only the call checks, such as a FieldMask. Rules can tell only whether it is set. */
export const asIs: Check = (input) => input

export function asList(check: Check): Check {
  return (input = [], field, report) =>
    isArray(input)
      ? Array.from(input, (item, index) => check(item ?? null, `${field}[${index}]`, report))
      : reportWrongType(field, report)
}

export function asMap(checkKey: Check, checkValue: Check): Check {
  return (input = {}, field, report) => {
    if (!isPlainObject(input)) return reportWrongType(field, report)
    const map = new Map<Value, Value>()
    for (const [key, item] of Object.entries(input)) {
      // As fieldErrors spells it, which cannot tell an integer key from an index in a server's text.
      const path = `${field}[${/^-?\d+$/.test(key) ? key : JSON.stringify(key)}]`
      if (item !== undefined) map.set(checkKey(key, path, report), checkValue(item, path, report))
    }
    return map
  }
}

/** An object's keys are strings, whatever the proto says. */
export const asBoolKey: Check = (input, field, report) =>
  input === 'true' || input === 'false' ? input === 'true' : reportWrongType(field, report)
