// Reads a failure from a response: a gRPC status, as a gateway writes it, or a Kratos error.
import { isRecord } from '../util/objects'
import { CODES, type ErrorCode } from './codes'
import { ApiError, callError, type Subject } from './error'
import type { ApiResponse } from './types'

/** The gRPC code for a response whose body gives none, such as a proxy's. */
const CODE_BY_STATUS: Record<number, number> = {
  400: 3,
  401: 16,
  403: 7,
  404: 5,
  405: 12,
  408: 4,
  409: 10,
  412: 9,
  413: 8,
  422: 3,
  429: 8,
  499: 1,
  500: 13,
  501: 12,
  502: 14,
  503: 14,
  504: 4,
}

export function codeOfStatus(status: number): ErrorCode {
  return CODES[CODE_BY_STATUS[status] || 2]!
}

/** A Kratos error has a `reason`, and its `code` is an HTTP status. */
function isKratosError(body: unknown): body is Record<string, unknown> & { code: number } {
  return isRecord(body) && typeof body.code === 'number' && body.code >= 200 && typeof body.reason === 'string'
}

/** In a stream, grpc-gateway v1 calls it `grpc_code`. */
function codeOfBody(body: unknown): ErrorCode | undefined {
  const code = isRecord(body) && (body.code ?? body.grpc_code ?? body.grpcCode)
  return typeof code === 'number' ? CODES[code] : undefined
}

/** The first of a status's details that has this type, such as `google.rpc.ErrorInfo`. */
export function findDetail(details: readonly unknown[], type: string): Record<string, unknown> | undefined {
  return details.filter(isRecord).find((detail) => String(detail['@type']).endsWith(`/${type}`))
}

/** `application/problem+json` has names of its own for the message. */
function messageOf({ headers }: ApiResponse, { message, detail, title }: Record<string, unknown>): string | undefined {
  const texts = /problem\+json/i.test(headers['content-type']!) ? [detail || title, title, message] : [message]
  return texts.find((text) => typeof text === 'string')
}

/** The error for a response that is a failure. */
export function statusError(subject: Subject, response: ApiResponse): ApiError {
  const { body } = response
  const fields = Object(body) as Record<string, unknown>
  const details: unknown[] = Array.isArray(fields.details) ? fields.details : []
  // A stream's error comes under status 200, and a host can hide the status.
  const status =
    response.status < 300 && /^[2-5]\d\d$/.test(String(fields.code)) ? Number(fields.code) : response.status
  const code = (status !== 401 && codeOfBody(body)) || codeOfStatus(status)
  const { reason, metadata } = isKratosError(body) ? body : (findDetail(details, 'google.rpc.ErrorInfo') ?? {})
  const backendCode = reason && typeof reason === 'string' ? reason : undefined
  const backendMessage = messageOf(response, fields)
  return callError(subject, `${backendMessage || code} (${backendCode ? `${backendCode}, ` : ''}HTTP ${status})`, {
    code,
    source: 'server',
    reason: code === 'unauthenticated' && status !== 403 ? 'token_rejected' : undefined,
    status: status || undefined,
    details,
    response,
    backendMessage,
    backendCode,
    metadata: isRecord(metadata) ? (metadata as Record<string, string>) : undefined,
  })
}

/** Returns a response that is a success, and throws any other. */
export function checkStatus(subject: Subject, response: ApiResponse): ApiResponse {
  const { status, body, text } = response
  // WeChat for Mac can give NaN for the status, which leaves only the body to go by.
  if (status ? status < 200 || status > 299 : body === undefined || codeOfBody(body) || isKratosError(body)) {
    throw statusError(subject, response)
  }
  if (body !== undefined || !text) return response
  const message = `the response is not JSON (HTTP ${status}); check baseUrl, and whether the Wi-Fi needs a login`
  throw callError(subject, message, { code: 'internal', source: 'server', status, response })
}

/** A header that the service set, or `''`. grpc-gateway sends it with a prefix. */
export function serviceHeader({ headers }: ApiResponse, name: string): string {
  return headers[name] || headers[`grpc-metadata-${name}`] || ''
}
