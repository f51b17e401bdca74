// Puts a response in the form that a backend sends, so that it goes through the app's own decoder.
import type { ApiResponse } from '../core/types'
import { map } from '../rpc/encode/map'
import { list, messageWithOneofs } from '../rpc/encode/message'
import { string } from '../rpc/encode/scalars'
import { enumeration } from '../rpc/enum'
import { fieldAt } from '../rpc/route/guards'
import type { RawBody } from '../rpc/route/http-body'
import type { Encoder } from '../rpc/types'
import { BUILT_INS } from './built-ins'
import type { FieldSchema, RouteSchema, TypeSchema } from './types'

function encoderOf(type: TypeSchema): Encoder {
  if (typeof type === 'string') return BUILT_INS[type].write
  if (typeof type !== 'function') return enumeration(type)
  const fields = type()
  const oneofs = Array.from(new Set(fields.map(({ oneof }) => oneof).filter(Boolean)), (oneof) =>
    fields.filter((field) => field.oneof === oneof).map(({ name }) => name),
  )
  return messageWithOneofs(oneofs, () =>
    Object.assign({}, ...fields.map((field) => ({ [field.name]: fieldEncoderOf(field) }))),
  )
}

function fieldEncoderOf({ type, shape }: FieldSchema): Encoder {
  const encode = encoderOf(type)
  return shape === 'list' ? list(encode) : shape === 'map' ? map(string, encode) : encode
}

/** The JSON of a response, or of one message of a stream. It throws an error that names a field of the wrong type. */
export function writeResponse(type: TypeSchema, { responseBody }: RouteSchema, response: unknown): string {
  const wire = encoderOf(type)(response, 'response')
  return JSON.stringify((responseBody ? fieldAt(wire, responseBody) : wire) ?? null)
}

export function jsonResponse(text: string): ApiResponse {
  return { status: 200, headers: { 'content-type': 'application/json' }, body: JSON.parse(text), text }
}

export function rawResponse({ contentType = 'application/octet-stream', data }: Partial<RawBody> = {}): ApiResponse {
  return { status: 200, headers: { 'content-type': contentType }, body: data ?? new ArrayBuffer(0) }
}
