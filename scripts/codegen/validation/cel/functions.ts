// CEL's functions, and those that protovalidate adds. A method's receiver is its first argument.
import { formatTimestamp } from '../../../../sdk/validate/checks/time'
import { parseTimestamp } from '../../../../sdk/values/date'
import { translatePattern } from '../pattern/translate'
import { unsupported } from '../unsupported'
import {
  binary,
  BOOL,
  callRuntime,
  constantOf,
  DOUBLE,
  expectKind,
  INT,
  isInteger,
  mismatch,
  operand,
  PRECEDENCE,
  prefix,
  primary,
  STRING,
  type CelType,
  type Context,
  type Expression,
  type RuntimeName,
} from './expression'
import { toNumber } from './operators'

type CelFunction = (args: [Expression, ...Expression[]], context: Context) => Expression

const NANOS_IN: Record<string, bigint> = {
  h: 3_600_000_000_000n,
  m: 60_000_000_000n,
  s: 1_000_000_000n,
  ms: 1_000_000n,
  us: 1000n,
  ns: 1n,
}

/** By name and number of arguments. */
export const FUNCTIONS: Record<string, CelFunction> = {
  'size/1': ([value], context) => size(value, context),
  'startsWith/2': textMethod('startsWith'),
  'endsWith/2': textMethod('endsWith'),
  'contains/2': textMethod('includes'),
  'matches/2': ([text, pattern], context) => matches(expectKind(text, 'string'), textConstant(pattern), context),
  'trim/1': ofString('trim', STRING),
  'lowerAscii/1': ofString('lowerAscii', STRING),
  'upperAscii/1': ofString('upperAscii', STRING),
  'split/2': ([text, separator]) => split(text, separator),
  'replace/3': ([text, old, replacement]) => join(split(text, old), replacement),
  'join/1': ([list]) => join(list, constantOf('string', '')),
  'join/2': ([list, separator]) => join(list, separator),
  'substring/2': substring,
  'substring/3': substring,
  'indexOf/2': ([text, part], context) =>
    callRuntime(context, 'indexOf', INT, expectKind(text, 'string'), expectKind(part, 'string')),

  'int/1': ([value], context) => toInteger('int', value, context),
  'uint/1': ([value], context) => toInteger('uint', value, context),
  'double/1': ([value], context) => toDouble(value, context),
  'string/1': ([value]) => toText(value),
  'bytes/1': ([value], context) =>
    value.type.kind === 'bytes'
      ? value
      : callRuntime(context, 'toBytes', { kind: 'bytes' }, expectKind(value, 'string')),
  'timestamp/1': ([text]) => timestampConstant(textConstant(text)),
  'duration/1': ([text]) => durationConstant(textConstant(text)),

  'unique/1': ([list], context) => {
    if (list.type.kind !== 'list') mismatch()
    expectKind({ ...list, type: list.type.item }, 'bool', 'int', 'uint', 'double', 'string', 'bytes')
    return callRuntime(context, 'isUnique', BOOL, list)
  },
  'isNan/1': ([value]) => primary(`Number.isNaN(${expectKind(value, 'double').code})`, BOOL),
  'isInf/1': ([value]) => {
    const magnitude = primary(`Math.abs(${expectKind(value, 'double').code})`, DOUBLE)
    return binary(magnitude, '===', constantOf('double', Infinity), PRECEDENCE.equality, BOOL)
  },
  'isEmail/1': ofString('isEmail', BOOL),
  'isHostname/1': ofString('isHostname', BOOL),
  'isUri/1': ofString('isUri', BOOL),
  'isUriRef/1': ofString('isUriRef', BOOL),
  'isIp/1': ofString('isIp', BOOL),
  'isIp/2': ([text, version], context) =>
    callRuntime(context, 'isIp', BOOL, expectKind(text, 'string'), ipVersion(version)),
  'isIpPrefix/1': isIpPrefix,
  'isIpPrefix/2': isIpPrefix,
  'isIpPrefix/3': isIpPrefix,
  'isHostAndPort/2': ([text, needsPort], context) =>
    callRuntime(context, 'isHostAndPort', BOOL, expectKind(text, 'string'), expectKind(needsPort, 'bool')),

  // CEL has none of these. The standard rules are written with them.
  'isSet/1': ([value], context) => prefix('!', callRuntime(context, 'isZero', BOOL, expectKind(value, 'double'))),
  'isPgvEmail/1': ofString('isPgvEmail', BOOL),
  'isPgvHostname/1': ofString('isPgvHostname', BOOL),
  'isPgvUri/1': ofString('isPgvUri', BOOL),
  'isPgvUriRef/1': ofString('isPgvUriRef', BOOL),
  'isPgvIp/2': ([text, version], context) =>
    callRuntime(context, 'isPgvIp', BOOL, expectKind(text, 'string'), ipVersion(version)),
}

function ofString(name: RuntimeName, result: CelType): CelFunction {
  return ([text], context) => callRuntime(context, name, result, expectKind(text, 'string'))
}

function textMethod(name: string): CelFunction {
  return ([text, part]) => {
    const { kind } = expectKind(text, 'string', 'bytes').type
    return primary(`${operand(text)}.${name}(${expectKind(part, kind).code})`, BOOL)
  }
}

export function textConstant(expression: Expression | undefined): string {
  const { constant } = expectKind(expression, 'string')
  return typeof constant === 'string' ? constant : unsupported('it computes an argument that has to be a literal here')
}

/** JavaScript would split an emoji at the empty string. */
function split(text: Expression, separator: Expression | undefined): Expression {
  if (textConstant(separator) === '') mismatch()
  return primary(`${operand(expectKind(text, 'string'))}.split(${separator!.code})`, { kind: 'list', item: STRING })
}

function join(list: Expression, separator: Expression | undefined): Expression {
  if (list.type.kind !== 'list' || list.type.item.kind !== 'string') mismatch()
  return primary(`${operand(list)}.join(${expectKind(separator, 'string').code})`, STRING)
}

function substring([text, ...ends]: Expression[]): Expression {
  const range = ends.map((end) => toNumber(expectKind(end, 'int')).code).join(', ')
  return primary(`Array.from(${expectKind(text, 'string').code}).slice(${range}).join('')`, STRING)
}

function size(value: Expression, context: Context): Expression {
  const { kind } = expectKind(value, 'string', 'bytes', 'list', 'map').type
  if (kind === 'string') return callRuntime(context, 'length', INT, value)
  return primary(`${operand(value)}.${kind === 'map' ? 'size' : 'length'}`, INT)
}

function matches(text: Expression, pattern: string, context: Context): Expression {
  const { code, isTable, dependsOnUnicode } = translatePattern(pattern)
  const subject = dependsOnUnicode ? callRuntime(context, 'inSettledUnicode', STRING, text) : text
  return isTable
    ? callRuntime(context, 'matchesTable', BOOL, subject, code)
    : primary(`${code}.test(${subject.code})`, BOOL)
}

function toInteger(kind: 'int' | 'uint', value: Expression, context: Context): Expression {
  if (isInteger(value)) return { ...value, nullable: undefined, type: { kind, isWide: value.type.isWide } }
  if (value.type.kind === 'timestamp') return callRuntime(context, 'secondsOf', { kind }, value)
  const number = value.type.kind === 'double' ? `Math.trunc(${value.code})` : toDouble(value, context)
  return callRuntime(context, 'exact', { kind }, number)
}

function toDouble(value: Expression, context: Context): Expression {
  if (isInteger(value) || value.type.kind === 'double') return { ...toNumber(value), constant: undefined, type: DOUBLE }
  const { constant } = expectKind(value, 'string')
  if (/^(NaN|-?Infinity)$/.test(String(constant))) return constantOf('double', Number(constant))
  return callRuntime(context, 'parseDecimal', DOUBLE, value)
}

/** Go and JavaScript write these alike, but not a double. */
export function toText(value: Expression): Expression {
  if (value.type.kind === 'string') return value
  return primary(`String(${expectKind(value, 'int', 'uint', 'bool').code})`, STRING)
}

function timestampConstant(text: string): Expression {
  const date = parseTimestamp(text)
  const fraction = /\.(\d+)/.exec(text)?.[1] ?? ''
  if (!date || !/^\d/.test(date.toJSON()) || fraction.length > 9) unsupported(`it has the invalid timestamp "${text}"`)
  return constantOf('timestamp', formatTimestamp(date, fraction))
}

/** Go's form, such as `1h30m` or `-1.5s`. */
function durationConstant(text: string): Expression {
  const part = /(\d+)(?:\.(\d+))?(h|ms|m|s|us|ns)/g
  let nanos = 0n
  let isValid = text === '0' || (/\d/.test(text) && /^[+-]?$/.test(text.replace(part, '')) && !/.[+-]/.test(text))
  for (const [, whole, fraction = '', unit] of text.matchAll(part)) {
    const [scaled, scale] = [BigInt(whole! + fraction) * NANOS_IN[unit!]!, 10n ** BigInt(fraction.length)]
    isValid &&= scaled % scale === 0n
    nanos += scaled / scale
  }
  if (!isValid || nanos >= 2n ** 63n) unsupported(`it has the unusual duration "${text}"`)
  return constantOf('duration', text[0] === '-' ? -nanos : nanos)
}

function ipVersion(version: Expression | undefined): Expression {
  return [0n, 4n, 6n].includes(version?.constant as bigint) ? version! : mismatch()
}

function isIpPrefix([text, ...rest]: Expression[], context: Context): Expression {
  const isStrict = rest.at(-1)?.type.kind === 'bool' ? rest.pop()! : 'false'
  if (rest.length > 1) mismatch()
  const version = rest.length > 0 ? ipVersion(rest[0]) : '0'
  return callRuntime(context, 'isIpPrefix', BOOL, expectKind(text, 'string'), version, isStrict)
}
