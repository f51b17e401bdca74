import { callError, toApiError } from '../core/error'
import type { Client, Interceptor, PreparedCall, Transport } from '../core/types'
import { MAX_ERROR_BYTES, mayBeJson } from '../host/bytes'
import { unsupportedError } from '../host/failure'
import { readFile, saveFile, sendFile, sizeOfFile } from '../host/files'
import { notify } from '../util/listeners'
import { merge, parseJson } from '../util/objects'
import { callTransfer, TRANSFER_OPTIONS, type TransferOptions } from './transfer'

export interface DownloadOptions extends TransferOptions {
  /** Where to keep the file. It is written only when the download has succeeded. Default: a temporary file. */
  filePath?: string
}

/**
 * Fetches a file, and resolves to its local path.
 *
 * @example
 * const filePath = await download(client, { url: '/v1/report.pdf' })
 * wx.openDocument({ filePath })
 */
export function download(client: Client, options: DownloadOptions): Promise<string> {
  const { filePath, onProgress } = Object(options) as DownloadOptions
  let tempFilePath: string | undefined

  const transport: Transport = async (host, request) => {
    let bytes = 0
    const response = await sendFile(host, request, (progress) => {
      bytes = progress.bytes
      notify(onProgress, progress)
    })
    const path = response.hostResponse!.tempFilePath
    tempFilePath = path
    const { status, headers } = response
    // An envelope's error comes as JSON under status 200, so interceptors are shown that too.
    const mayBeError = status > 299 || (mayBeJson(headers) && !headers['content-disposition'])
    // With no status, the body must not be what passes it as a success.
    if (!path || !status || !mayBeError) return response
    const size = Math.max(bytes, Number(headers['content-length']) || 0) || (await sizeOfFile(host, path))
    if (size > MAX_ERROR_BYTES) return response
    const file = await readFile(host, { filePath: path, encoding: 'utf8' }).catch(() => ({ data: '' }))
    return merge(response, { body: parseJson(String(file.data)) })
  }

  // The host is never given filePath: it would write an error's body over the file that is there.
  const layer: Interceptor = (next) => async (request) => {
    const canSave = !filePath || client.host.getFileSystemManager?.()
    if (!canSave) throw unsupportedError(request, 'getFileSystemManager, which filePath needs')
    const response = await next(request)
    if (!tempFilePath) throw callError(request, 'the host gave no file', { code: 'internal', source: 'client' })
    if (!filePath) return response
    await saveFile(client.host, tempFilePath, filePath).catch((failure: unknown) => {
      throw toApiError(request, failure, { code: 'failed_precondition', source: 'client' })
    })
    return response
  }

  const prepare = (): Partial<PreparedCall> => ({ transport, layer })
  const read = (): string => filePath || tempFilePath!
  return callTransfer(client, options, { name: 'download', method: 'GET', rules: TRANSFER_OPTIONS, prepare, read })
}
