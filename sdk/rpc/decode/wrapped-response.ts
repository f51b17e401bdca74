import { callError, type ApiErrorInit } from '../../core/error'
import { statusError } from '../../core/status'
import type { ApiResponse } from '../../core/types'
import { merge } from '../../util/objects'
import { isPlainObject, refuse } from '../check'

// A decoder ignores unknown fields, so it would read an error or an envelope as a message of zero values. These rules
// must not mistake a field that a newer server added for one of those, so each asks for more than one sign.

const ENVELOPE_KEY = /^((err_?)?(code|msg)|errno|message|status|success|data|result)$/i
const KRATOS_ERROR_KEY = /^(code|reason|message|metadata)$/

/** Throws if the body is an error or an envelope, and not the message that `read` reads. */
export function checkNotWrapped(name: string, response: ApiResponse, read: (body: unknown) => unknown): void {
  const { body } = response
  if (!mayBeWrapped(body)) return
  const keys = Object.keys(body)
  const declared = findDeclaredKeys(keys, read)
  const unknown = keys.filter((key) => !declared.has(key))

  function refuseError(text: string, changes: Partial<ApiErrorInit>): never {
    const error = merge(statusError({ name }, response), changes)
    throw callError({ name }, `the response is the error ${text}, sent under HTTP ${response.status}`, error)
  }

  if (isKratosError(body, unknown)) refuseError(body.reason as string, { backendCode: body.reason as string })
  if (isEnvelope(body, Array.from(declared), unknown)) {
    refuse('the response', `is wrapped in { ${keys.join(', ')} }; unwrap it with envelope, from wxgate/envelope`)
  }
  if (body.error && !declared.size) {
    const text = typeof body.error === 'string' ? body.error : JSON.stringify(body.error)
    refuseError(text, { code: 'internal', backendMessage: text })
  }
}

/** A quick test that nearly every message fails. */
function mayBeWrapped(body: unknown): body is Record<string, unknown> {
  const json = Object(body) as Record<string, unknown>
  return (
    (json.code != null ||
      json.error != null ||
      json.data != null ||
      json.result != null ||
      json.msg != null ||
      json.message != null ||
      json.errmsg != null ||
      json.errMsg != null ||
      json.err_msg != null) &&
    isPlainObject(body)
  )
}

/** The keys that `read` asks for, when it is given an object that has no values. */
function findDeclaredKeys(keys: string[], read: (body: unknown) => unknown): Set<string> {
  const declared = new Set<string>()
  const probe = {}
  for (const key of keys) Object.defineProperty(probe, key, { get: () => void declared.add(key) })
  read(probe)
  return declared
}

function isKratosError(body: Record<string, unknown>, unknown: string[]): boolean {
  const hasShape = typeof body.code === 'number' && typeof body.reason === 'string' && body.reason !== ''
  const isUnknown = unknown.includes('code') || (unknown.includes('reason') && unknown.includes('metadata'))
  return hasShape && isUnknown && Object.keys(body).every((key) => KRATOS_ERROR_KEY.test(key))
}

function isEnvelope(body: Record<string, unknown>, declared: string[], unknown: string[]): boolean {
  if (!declared.every((key) => ENVELOPE_KEY.test(key))) return false
  if (unknown.filter((key) => ENVELOPE_KEY.test(key)).length > 1) return true
  const hasPayload = [body.data, body.result].some((value) => typeof value === 'object' && value !== null)
  const hasErrorCode = typeof body.code === 'number' && body.code !== 0
  return declared.length === 0 && (hasPayload || hasErrorCode)
}
