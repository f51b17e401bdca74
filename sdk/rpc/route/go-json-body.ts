import { getOwn } from '../../util/objects'
import { toDate } from '../../values/date'
import { camelCase, isArray, refuse } from '../check'
import type { Route } from '../types'
import { writeBareNumber } from './bodies'

/** How a value's form in Go's encoding/json differs from its ProtoJSON. A value with no form is the same in both. */
type GoForm =
  'number' | 'timestamp' | 'unsupported' | { enum: Record<string, number> } | { message: string } | { map: GoForm }

/**
 * For a body that is a list or map of messages, on a backend that reads it with Go's encoding/json. `messages` has the
 * forms of each message's fields.
 */
export function withGoJsonBody(
  route: Route,
  field: string,
  bodyForm: GoForm,
  messages: Record<string, Record<string, GoForm>>,
): Route {
  // It writes text, since a number could not hold a 64-bit integer.
  function write(json: unknown, form: GoForm | undefined, path: string): string {
    if (!form) return JSON.stringify(json)
    if (form === 'unsupported') refuse(path, "cannot be sent in this route's body, which Go's encoding/json reads")
    if (isArray(json)) return `[${json.map((item, index) => write(item, form, `${path}[${index}]`)).join()}]`
    if (form === 'timestamp') return writeTimestamp(json as string)
    if (form === 'number') return writeBareNumber(json, path)
    if ('enum' in form) return writeBareNumber(getOwn(form.enum, json as string) ?? json, path)
    const entries = Object.entries(json as object).map(([key, value]) => {
      const text =
        'map' in form
          ? write(value, form.map, `${path}[${JSON.stringify(key)}]`)
          : write(value, getOwn(messages[form.message]!, key), `${path}.${camelCase(key)}`)
      return `${JSON.stringify(key)}:${text}`
    })
    return `{${entries.join()}}`
  }

  return (request, options) => {
    const call = route(request, options)
    if (call.body) call.body = write(JSON.parse(call.body as string), bodyForm, camelCase(field))
    return call
  }
}

function writeTimestamp(timestamp: string): string {
  const [, decimals = ''] = /\.(\d+)/.exec(timestamp) || []
  const seconds = Math.floor(toDate(timestamp).getTime() / 1000)
  return JSON.stringify({ seconds, nanos: Number(decimals.padEnd(9, '0')) })
}
