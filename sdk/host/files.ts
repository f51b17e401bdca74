import type { Host, HostProgress, HostResponse, HostUploadOptions } from '../core/host-types'
import type { ApiRequest, ApiResponse } from '../core/types'
import { ignoringErrors, merge } from '../util/objects'
import { unsupportedError } from './failure'
import { toResponse } from './request'
import { runTask } from './task'

export interface Progress {
  /** From 0 to 100. */
  percent: number
  bytes: number
  /** 0 if the server did not say. */
  totalBytes: number
}

function toProgress(event: HostProgress): Progress {
  // A host that does not know the size may divide by zero, or by the size of a compressed response.
  const percent = Number.isFinite(event.progress) ? Math.min(Math.max(event.progress!, 0), 100) : 0
  return {
    percent,
    bytes: event.totalBytesSent ?? event.totalBytesWritten ?? 0,
    totalBytes: Math.max(0, event.totalBytesExpectedToSend ?? event.totalBytesExpectedToWrite ?? 0),
  }
}

/** Uploads `file`, or with none, downloads. Any status resolves: a download writes an error's body to its file too. */
export async function sendFile(
  host: Host,
  request: ApiRequest,
  onProgress: (progress: Progress) => void,
  file?: Pick<HostUploadOptions, 'filePath' | 'name' | 'formData'>,
): Promise<ApiResponse> {
  const name = file ? 'uploadFile' : 'downloadFile'
  if (!host[name]) throw unsupportedError(request, name)
  /** The host's result has no headers, so they are taken from the task. */
  let header: HostResponse['header']
  let isRunning = true
  try {
    const result = await runTask(host, request, (options) => {
      // The host writes its own, with the multipart boundary.
      if (file) delete options.header['content-type']
      const task = host[name]!(merge(options, file)) || {}
      // A task's method may be missing or throw, as in uni-app. The task runs on, so the call must not fail for that.
      ignoringErrors(() => task.onHeadersReceived!((event) => (header = event.header)))
      ignoringErrors(() => task.onProgressUpdate!((event) => isRunning && onProgress(toProgress(event))))
      return task
    })
    return toResponse(request, result, { header: result.header ?? header })
  } finally {
    isRunning = false
  }
}

/** With no `encoding`, `data` is an `ArrayBuffer`. */
export function readFile(host: Host, file: { filePath: string; encoding?: 'utf8' }): Promise<{ data: unknown }> {
  return new Promise((success, fail) => host.getFileSystemManager!().readFile(merge(file, { success, fail })))
}

/** In bytes. 0 if the host cannot say. */
export async function sizeOfFile(host: Host, filePath: string): Promise<number> {
  const info = new Promise<{ size?: number }>((success, fail) =>
    host.getFileSystemManager!().getFileInfo!({ filePath, success, fail }),
  )
  return (await info.catch(() => undefined))?.size ?? 0
}

/** Moves a temporary file to where it will be kept. */
export function saveFile(host: Host, tempFilePath: string, filePath: string): Promise<unknown> {
  return new Promise((success, fail) =>
    host.getFileSystemManager!().saveFile({ tempFilePath, filePath, success, fail }),
  )
}
