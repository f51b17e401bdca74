// Checks of what the app passes in. Each function has a table of its options, and `checkOptions` applies it.
import { getOwn, isPromise, isRecord } from '../util/objects'
import { ApiError } from './error'

/**
 * What an option takes. Text is a type, as `typeOf` names it, or several joined with ` or `. Another type gets only a
 * warning, since the program may work well enough. A function throws to refuse a value, or returns a warning.
 */
export type OptionRule = string | ((name: string, value: never) => string | void)

export type OptionRules = Readonly<Record<string, OptionRule>>

export interface CheckMode {
  /** Refuses an unknown option, which otherwise gets a warning. */
  readonly strict?: boolean
  /** Remembers the warnings, so that a repeated call gives one. */
  readonly warned?: Set<string>
  /** What a warning starts with, if not the function's name. */
  readonly callName?: string
}

/** What `wx.request` and other clients call an option. */
const OTHER_NAMES: OptionRules = { url: 'path', path: 'url', data: 'body', params: 'query', cancelToken: 'signal' }

/** Thrown where there is no call to reject, as in `createClient`. */
export function optionError(problem: string): ApiError {
  return new ApiError(problem, { code: 'invalid_argument', source: 'client' })
}

export function warn(message: string): void {
  if (typeof console !== 'undefined') console.warn(`wxgate: ${message}`)
}

/** As `typeof`, but an array, a Map or a promise is not an `object`. */
function typeOf(value: unknown): string {
  return typeof value === 'object' ? {}.toString.call(value).slice(8, -1).toLowerCase() : typeof value
}

export function typeWarning(name: string, value: unknown, expected: string): string | undefined {
  if (value == null || expected === 'any') return undefined
  const actual = typeOf(value)
  const allows = (type: string): boolean => type === actual || (actual === 'string' && type === `'${value as string}'`)
  if (expected === actual || expected.split(' or ').some(allows)) return undefined
  return `needs the option ${name} to be of type ${expected}, not ${actual}`
}

function unknownWarning(key: string, names: string[]): string {
  const meant = names.find((name) => name.toLowerCase().startsWith(key.toLowerCase()) || name === OTHER_NAMES[key])
  return `ignores the option ${key}; ${meant ? `use ${meant}` : `its options are ${names.join(', ')}`}`
}

/** JavaScript has no compiler to say that an option is misspelt or has the wrong type. */
export function checkOptions(name: string, options: unknown, rules: OptionRules, mode: CheckMode = {}): void {
  const { strict, warned, callName = name } = mode
  const names = Object.keys(rules)
  const refuse = (wrong: string): never => {
    throw optionError(`${name} takes { ${names.join(', ')} }, not ${wrong}`)
  }
  const report = (warning: string | void): void => {
    if (!warning || warned?.has(warning)) return
    warned?.add(warning)
    warn(`${callName} ${warning}`)
  }
  if (!isRecord(options)) {
    if (strict) refuse(typeof options)
    if (options != null) report(`needs its options in an object, not a ${typeOf(options)}`)
    return
  }
  for (const key of Object.keys(options)) {
    const rule = getOwn(rules, key)
    if (typeof rule === 'string') report(typeWarning(key, options[key], rule))
    if (!rule && strict) refuse(key)
    if (!rule && options[key] != null) report(unknownWarning(key, names))
  }
  // By the table's keys, since an inherited option, as of a class, is used like any other.
  for (const key of names) {
    const rule = rules[key]!
    if (typeof rule !== 'string' && options[key] !== undefined) report(rule(key, options[key] as never))
  }
}

export function checkPositive(name: string, value: number | undefined): void {
  if (value !== undefined && !(typeof value === 'number' && value > 0)) throw optionError(`${name} must be above 0`)
}

export function checkCount(name: string, value: number | undefined): void {
  if (value !== undefined && !(Number.isInteger(value) && value >= 0)) {
    throw optionError(`${name} must be a whole number, 0 or more`)
  }
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw optionError(`${name} must be a function`)
}

/** Returns it without a trailing slash. */
export function checkBaseUrl(baseUrl: string): string {
  if (!/^https?:\/\/[^\s/?#@\\]+(\/[^\s?#]*)?$/i.test(baseUrl)) {
    throw optionError(`baseUrl must be like https://api.example.com, with a scheme and no query; got "${baseUrl}"`)
  }
  return baseUrl.replace(/\/$/, '')
}

/** Returns a copy with lower-case names. */
export function checkHeaders(headers: Readonly<Record<string, string>> = {}): Record<string, string> {
  const checked: Record<string, string> = {}
  for (const name of Object.keys(headers)) {
    const value = headers[name]
    // A line break would start another header, and grpc-gateway drops a value that is not ASCII.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name) || typeof value !== 'string' || /[^\t -~]/.test(value)) {
      throw optionError(`header ${JSON.stringify(name)} needs a plain name and an ASCII string with no line break`)
    }
    checked[name.toLowerCase()] = value
  }
  return checked
}

/** A promise would be sent as `{}`. */
export function checkBody(body: unknown): void {
  if (isPromise(body)) throw optionError('the body is a promise; await it first')
}
