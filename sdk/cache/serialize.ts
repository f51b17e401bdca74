// Responses are kept as text, so that no caller's edit to its copy reaches another.
import { parseBody } from '../core/response-body'
import type { ApiRequest, ApiResponse } from '../core/types'
import { merge } from '../util/objects'

/** A response that several callers may each make a copy of. */
export interface SharedResponse {
  readonly json: string
  /** Unset if it comes from the store. */
  readonly original?: ApiResponse
}

export function serialize(response: ApiResponse, request: ApiRequest): SharedResponse {
  const { text, body } = response
  // The body is left out where the text says the same; an interceptor may have changed one and not the other.
  const isSame = text !== undefined && JSON.stringify(parseBody(text, request)) === JSON.stringify(body)
  const json = JSON.stringify(merge(response as object, { body: isSame ? undefined : body, hostResponse: undefined }))
  return { json, original: response }
}

export function deserialize({ json, original }: SharedResponse, request: ApiRequest): ApiResponse {
  const response = JSON.parse(json) as Partial<ApiResponse>
  const body = response.body === undefined ? parseBody(response.text ?? '', request) : response.body
  const hostResponse = original?.hostResponse
  return Object.assign(response, { body }, hostResponse && { hostResponse }) as ApiResponse
}
