// Checks of what the app gives to a query, a pager or a mutation.
import { CALL_OPTIONS } from '../core/call-options'
import { checkFunction, checkOptions, type OptionRules } from '../core/options'
import { merge } from '../util/objects'

/** The rule for a function that may be left out. With `checkFunction` as its rule, it must be there. */
export const FUNCTION = 'function'

/** Checks the options in `own`, and those that all three take. */
export function checkStoreOptions(name: string, options: object, own: OptionRules): void {
  const given = Object(options) as Record<string, unknown>
  for (const key in own) if (own[key] === checkFunction) checkFunction(key, given[key])
  checkOptions(
    name,
    given,
    merge(own, { onChange: FUNCTION, onPatch: FUNCTION, dataKey: 'string', signal: CALL_OPTIONS.signal! }),
  )
}
