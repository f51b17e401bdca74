// The first step of every adapter: an object with wx's names becomes a host that also reports as wx does.
import type { FileSystem, Host } from '../../core/host-types'
import { isPromise, merge } from '../../util/objects'
import { callAsync, startTask } from './tasks'
import { invoke, type Functions } from './vendor'

/** Given the vendor, the function's name and its arguments. */
type Caller = (vendor: object, name: string, ...args: never[]) => unknown

/** A framework's stub for a function that its target lacks returns a promise, which is no answer. */
function callSync<Result>(vendor: object, name: string, ...args: unknown[]): Result | undefined {
  const result = invoke<Result>(vendor, name, ...args)
  return isPromise(result) ? undefined : result
}

/** Alipay reports a failed write in the result, where WeChat throws. Both frameworks pass that result on. */
function write(vendor: object, name: string, ...args: unknown[]): void {
  const result = invoke<{ success?: boolean; error?: number; errorMessage?: string } | undefined>(vendor, name, ...args)
  if (isPromise(result)) throw new Error(`this host has no ${name}`)
  if (!result?.error && result?.success !== false) return
  const { error, errorMessage = 'failed' } = result
  // 12 is storage that is full, and 14 a value that is too large, whatever the language of the message.
  const isOverLimit = error === 12 || error === 14 || /上限|超限/.test(errorMessage)
  const text = `${errorMessage} (error ${error}${isOverLimit ? ', size limit' : ''})`
  throw Object.assign(new Error(`${name}:fail ${text}`), result)
}

function getFileSystem(vendor: object, name: string): FileSystem | undefined {
  const files = callSync<object>(vendor, name)
  return (
    files && {
      readFile: (options) => callAsync(files, 'readFile', options),
      getFileInfo: (options) => callAsync(files, 'getFileInfo', options),
      saveFile: (options) => callAsync(files, 'saveFile', options),
    }
  )
}

const CALLERS: Record<Exclude<keyof Host, 'isWeb'>, Caller> = {
  request: startTask,
  uploadFile: startTask,
  downloadFile: startTask,
  login: callAsync,
  getNetworkType: callAsync,
  getStorageSync: callSync,
  setStorageSync: write,
  removeStorageSync: write,
  onAppShow: callSync,
  offAppShow: callSync,
  onShow: callSync,
  offShow: callSync,
  onNetworkStatusChange: callSync,
  offNetworkStatusChange: callSync,
  getEnterOptionsSync: callSync,
  getAccountInfoSync: callSync,
  getDeviceInfo: callSync,
  getSystemInfoSync: callSync,
  getFileSystemManager: getFileSystem,
}

/** A host with each function that the vendor has. */
export function adapt(vendor: object): Host {
  const host: Functions = {}
  for (const [name, call] of Object.entries(CALLERS)) {
    if ((vendor as Functions)[name]) host[name] = (...args) => call(vendor, name, ...(args as never[]))
  }
  return host as unknown as Host
}

/** A copy of a host with some functions replaced. One that the host lacks stays missing. */
export function override(host: Host, changes: Partial<Host>): Host {
  const copy = merge(host) as unknown as Functions
  for (const name of Object.keys(changes)) if (copy[name]) copy[name] = (changes as Functions)[name]
  return copy as unknown as Host
}
