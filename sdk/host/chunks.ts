import { callError } from '../core/error'
import type { Host, HostResponse } from '../core/host-types'
import type { ApiRequest, ApiResponse } from '../core/types'
import { ignoringErrors, isRecord, merge, succeeds } from '../util/objects'
import { unsupportedError } from './failure'
import { requestOptions, toResponse } from './request'
import { runTask } from './task'

export interface ChunkListener {
  /** 0 where the host hides it, as DevTools does. It may never be called. */
  onStatus(status: number): void
  onChunk(chunk: Uint8Array | string): void
}

/** A host can report success for a response whose body it lost, or whose connection was cut. */
function checkComplete(request: ApiRequest, response: ApiResponse, bytes: number): ApiResponse {
  const { status, headers } = response
  const promised = Number(headers['content-length'])
  // A compressed body has another length, but is not empty.
  const isShort = bytes < promised && (bytes === 0 || !headers['content-encoding'])
  if (!isShort || status > 299) return response
  const message = `the response promised ${promised} bytes, and the host gave ${bytes}`
  throw callError(request, message, { code: 'unavailable', source: 'network' })
}

/** Sends a request whose response comes in pieces. Resolves at its end, with no body. */
export async function sendChunked(host: Host, request: ApiRequest, listener: ChunkListener): Promise<ApiResponse> {
  let early: HostResponse = {}
  let hasChunkEvents = false
  /** Unset until the first chunk. */
  let bytes: number | undefined
  const onHeaders = (event: HostResponse): void => {
    early = event
    listener.onStatus(Number(event.statusCode) || 0)
  }
  const onChunk = ({ data }: { data: ArrayBuffer | Uint8Array }): void => {
    bytes = (bytes ?? 0) + data.byteLength
    listener.onChunk(new Uint8Array(data))
  }
  const last = await runTask(host, request, (options) => {
    const chunked = { enableChunked: true, responseType: 'arraybuffer' as const }
    const task = host.request(merge(requestOptions(request, options), chunked)) || {}
    // A task's method may be missing or throw, as in uni-app. The task runs on, so the call must not fail for that.
    ignoringErrors(() => task.onHeadersReceived!(onHeaders))
    hasChunkEvents = succeeds(() => task.onChunkReceived!(onChunk))
    return task
  })
  const response = toResponse(request, last, {
    statusCode: Number(last.statusCode) || early.statusCode,
    header: merge(early.header ?? {}, last.header),
    data: undefined,
  })
  if (bytes !== undefined) return checkComplete(request, response, bytes)

  // WeChat for PC fires no chunk events, and gives the whole body here.
  const { data = '' } = last
  const isParsed = isRecord(data) && data.byteLength === undefined
  const whole = typeof data === 'string' ? data : isParsed ? JSON.stringify(data) : new Uint8Array(data as ArrayBuffer)
  // A content type suggests that there was a body, which went to chunk events that the host did not pass on.
  if (!whole.length && !hasChunkEvents && response.headers['content-type']) {
    throw unsupportedError(request, 'onChunkReceived')
  }
  listener.onStatus(response.status)
  listener.onChunk(whole)
  // The host has decoded a text, so its length in bytes is not known.
  return typeof whole === 'string' && whole ? response : checkComplete(request, response, whole.length)
}
