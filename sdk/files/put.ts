// An upload of a file's bare bytes. No host has a function for it, so the file is read into memory and sent as a body.
import { callError, toApiError, type Subject } from '../core/error'
import type { Host } from '../core/host-types'
import type { ApiRequest, ApiResponse } from '../core/types'
import { unsupportedError } from '../host/failure'
import { readFile, sizeOfFile, type Progress } from '../host/files'
import { sendRequest } from '../host/request'
import { merge } from '../util/objects'

const MAX_MEGABYTES = 50

function checkSize(subject: Subject, bytes: number): void {
  if (bytes <= MAX_MEGABYTES * 2 ** 20) return
  const message = `the file has ${bytes} bytes, and a PUT takes at most ${MAX_MEGABYTES} MB; post it as a form`
  throw callError(subject, message, { code: 'resource_exhausted', source: 'client' })
}

export async function putFile(
  host: Host,
  request: ApiRequest,
  filePath: string,
  onProgress: (progress: Progress) => void,
): Promise<ApiResponse> {
  if (!host.getFileSystemManager?.()) throw unsupportedError(request, 'getFileSystemManager, which a PUT needs')
  checkSize(request, await sizeOfFile(host, filePath))
  const { data } = await readFile(host, { filePath }).catch((failure: unknown) => {
    throw toApiError(request, failure, { code: 'invalid_argument', source: 'client', reason: 'setup' })
  })
  const bytes = (data as ArrayBuffer).byteLength
  // Again, for a host that could not say beforehand.
  checkSize(request, bytes)
  const response = await sendRequest(host, merge(request, { body: data as ArrayBuffer }))
  if (response.status < 300) onProgress({ percent: 100, bytes, totalBytes: bytes })
  return response
}
