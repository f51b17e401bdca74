import { responseReadAs } from '../client/untyped-call'
import { checkBody, checkHeaders, optionError } from '../core/options'
import { isOwnOrigin } from '../core/origin'
import type { ApiResponse, Client, PreparedCall, Transport } from '../core/types'
import { sendFile, type Progress } from '../host/files'
import { notify } from '../util/listeners'
import { merge } from '../util/objects'
import { putFile } from './put'
import { callTransfer, TRANSFER_OPTIONS, type TransferOptions } from './transfer'

export interface UploadOptions extends TransferOptions {
  /** A local file, such as one from `wx.chooseMedia`. */
  filePath: string
  /**
   * `'POST'`, the default, sends a multipart form. `'PUT'` sends the file's bare bytes, as a presigned URL needs.
   *
   * A PUT leaves a whole URL exactly as it is, and takes at most 50 MB, since the file is read into memory. Its type is
   * `application/octet-stream` unless `headers` gives the one that was signed. `onProgress` is called only at the end.
   * It goes through `wx.request`, so its domain belongs in the list for requests.
   *
   * @example
   * await upload(client, { method: 'PUT', url: presignedUrl, filePath, headers: { 'Content-Type': 'image/png' } })
   */
  method?: 'POST' | 'PUT'
  /** The form field that holds the file. Default `'file'`. */
  name?: string
  /** The form's other fields. */
  formData?: Record<string, string>
}

function preparePut({ url, query, formData, headers }: UploadOptions): Partial<PreparedCall> {
  if (formData) throw optionError('a PUT sends no form, so it cannot have formData')
  const type = { 'content-type': checkHeaders(headers)['content-type'] ?? 'application/octet-stream' }
  if (url[0] === '/') return { headers: type }
  if (query) throw optionError('a PUT leaves a whole URL as it is, so it cannot have a query')
  return { headers: type, path: url }
}

/**
 * Sends a file, by default as a multipart form, and resolves to the parsed response.
 *
 * @example
 * const { id } = await upload<{ id: string }>(client, { url: '/v1/avatar', filePath })
 */
export function upload<Body = unknown>(client: Client, options: UploadOptions): Promise<Body> {
  const { filePath, method, name = 'file', formData, onProgress } = Object(options) as UploadOptions
  const isPut = String(method).toUpperCase() === 'PUT'
  const report = (progress: Progress): void => notify(onProgress, progress)
  const transport: Transport = async (host, request) => {
    const response = await (isPut
      ? putFile(host, request, filePath, report)
      : sendFile(host, request, report, { filePath, name, formData }))
    // An object store may well answer in XML.
    const isForeignText = response.body === undefined && response.text && !isOwnOrigin(client, request.url)
    return isForeignText ? merge(response, { body: response.text }) : response
  }
  const prepare = (): Partial<PreparedCall> => {
    if (!filePath) throw optionError('filePath must name a local file')
    checkBody(formData)
    return Object.assign(responseReadAs('json'), { transport }, isPut && preparePut(options))
  }
  const rules = merge(TRANSFER_OPTIONS, { method: "'POST' or 'PUT'", name: 'string', formData: 'object' })
  const read = ({ body }: ApiResponse): Body => body as Body
  return callTransfer(client, options, { name: 'upload', method: isPut ? 'PUT' : 'POST', rules, prepare, read })
}
