import { isArray, isPlainObject } from '../../rpc/check'
import type { Check, Report } from './types'

/**
 * For a request that a URL's query can carry. A query cannot tell a message with no values from an unset one, whose
 * rules the server skips. So this reports only what is wrong both with such messages and without them.
 */
export function withQueryFields(keys: string[], check: Check): Check {
  return (input, field, report) => {
    check(input, field, report)
    if (!isPlainObject(input) || report.unread > 0) return
    const sent = Object.assign({}, input)
    for (const key of keys) sent[key] = dropEmptyMessages(sent[key])
    const second: Report = { violations: [], typeMessages: report.typeMessages, unread: 0 }
    check(sent, field, second)
    const confirmed = new Set(second.violations.map((violation) => JSON.stringify(violation)))
    report.violations = report.violations.filter((violation) => confirmed.has(JSON.stringify(violation)))
  }
}

function dropEmptyMessages(input: unknown): unknown {
  if (!isPlainObject(input)) return isArray(input) && input.length === 0 ? undefined : input
  let kept: Record<string, unknown> | undefined
  for (const [key, item] of Object.entries(input)) {
    const rest = dropEmptyMessages(item)
    if (rest == null) continue
    kept = kept || (Object.create(null) as Record<string, unknown>)
    kept[key] = rest
  }
  return kept
}
