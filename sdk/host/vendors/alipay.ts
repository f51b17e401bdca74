import type { Host, HostFailure, HostRequestOptions, HostResponse, VendorApi } from '../../core/host-types'
import { merge } from '../../util/objects'
import type { FailureRule } from '../failure'
import { withoutReservedOptions } from '../task'
import { adapt, override } from './adapt'
import { invoke, NO_FILE, refuse, withRules } from './vendor'

const ADD_DOMAIN = "add the domain to the mini-program's server domain list in Alipay's console, and publish again"

// Each has the words as well as the number, since uni-app drops the number. A number's meaning depends on the function.
const COMMON_RULES: FailureRule[] = [
  [/error 4\)|无权(跨域|调用)/, 'failed_precondition', 'setup', ADD_DOMAIN],
  [/error 2\)|参数(错误|无效)|不支持(下载)? ?HTTP/, 'invalid_argument', 'setup'],
  [/error 9\)/, 'canceled'],
]
const NO_PERMISSION: FailureRule = [/error 13\)|没有权限/, 'failed_precondition', 'setup', ADD_DOMAIN]
/** For a request, 20 can also mean that the server throttled it. */
const NOT_HTTPS: FailureRule = [/error 20\)/, 'invalid_argument', 'setup', 'the URL must be HTTPS']
const REQUEST_RULES: FailureRule[] = [
  ...COMMON_RULES,
  [/error 11\)/, 'failed_precondition', 'setup', ADD_DOMAIN],
  [/error 13\)/, 'deadline_exceeded'],
  [/error 14\)|解码失败/, 'internal'],
  [/error 15\)|传参失败/, 'invalid_argument', 'setup'],
]
const UPLOAD_RULES: FailureRule[] = [
  ...COMMON_RULES,
  NO_PERMISSION,
  NOT_HTTPS,
  [/error 11\)|文件不存在|FileNotFound/, ...NO_FILE],
  // 12 is a missing file too, unless its words say that the transfer failed.
  [/^(?!.*(上传.*失败|网|超时|连接|net|time|connect|socket|host|ssl|cert)).*error 12\)/i, ...NO_FILE],
]
const DOWNLOAD_RULES: FailureRule[] = [...COMMON_RULES, NO_PERMISSION, NOT_HTTPS]

/** Where there are no words, uni-app puts the number in their place. */
function describe({ errMsg = 'failed', error }: HostFailure & { error?: number }): string {
  const number = error ?? /:fail (\d+)$/.exec(errMsg)?.[1]
  return number === undefined ? errMsg : `${errMsg} (Alipay error ${number})`
}

/** For a host that has wx's names and Alipay underneath. `my` is Alipay's own object. */
export function withAlipayHabits(host: Host, my: object | undefined): Host {
  const changed = override(host, {
    request(options) {
      if (options.enableChunked) return refuse(options, 'Alipay', 'streams')
      if (options.method === 'PATCH') return options.fail({ errMsg: 'request:fail method is invalid' })
      // Alipay's dataType does the work of both options.
      const sent = merge(options, { dataType: options.responseType ?? 'text' })
      delete sent.responseType
      return host.request(withRules(sent, REQUEST_RULES, describe))
    },
    login(options) {
      const success = ({ code, authCode }: { code?: string; authCode?: string }): void =>
        options.success({ code: code ?? authCode })
      // The scope that asks the user nothing.
      host.login!(withRules(merge(options, { scopes: 'auth_base', success }), [], describe))
    },
    uploadFile(options) {
      // Older clients know the field by fileName, and insist on a fileType.
      const older = { fileName: options.name, fileType: 'image', hideLoading: true }
      return host.uploadFile!(withRules(merge(older, options), UPLOAD_RULES, describe))
    },
    downloadFile(options) {
      // A download that succeeds has no status.
      const success = (result: HostResponse & { apFilePath?: string }): void => {
        const tempFilePath = result.tempFilePath ?? result.apFilePath
        options.success(merge(result, { statusCode: result.statusCode ?? 200, tempFilePath }))
      }
      return host.downloadFile!(withRules(merge(options, { success }), DOWNLOAD_RULES, describe))
    },
  })
  const isIde = (): boolean | undefined => (my as { isIDE?: boolean } | undefined)?.isIDE
  return merge(changed, { getDeviceInfo: () => ({ platform: isIde() ? 'devtools' : 'phone' }) })
}

const NO_SUCH_KEY = 11

/** A failed read must throw as it does on WeChat: taken for an empty key, it would let the next write replace the data. */
function readStorage(my: object, key: string): unknown {
  type Result = { data?: unknown; APDataStorage?: unknown; error?: number; errorMessage?: string }
  const result = invoke<Result>(my, 'getStorageSync', { key })
  const { error, errorMessage } = result
  // Some clients give the value as APDataStorage.
  if (!error || error === NO_SUCH_KEY) return result.data ?? result.APDataStorage ?? ''
  throw Object.assign(new Error(`getStorageSync:fail ${errorMessage ?? 'failed'} (error ${error})`), result)
}

/** The functions whose names or arguments are not those of wx. */
function renamedFunctions(my: object): object {
  return {
    request(options: HostRequestOptions) {
      const { url, method, header: headers, data, timeout, dataType, success, fail } = options
      const sent = { url, method, headers, data, timeout, dataType, success, fail }
      return invoke(my, 'request', merge(withoutReservedOptions(options), sent))
    },
    login: (options: object) => invoke(my, 'getAuthCode', options),
    getStorageSync: (key: string) => readStorage(my, key),
    setStorageSync: (key: string, data: unknown) => invoke(my, 'setStorageSync', { key, data }),
    removeStorageSync: (key: string) => invoke(my, 'removeStorageSync', { key }),
  }
}

/**
 * For Alipay mini-programs. `wechatLogin()` then sends the code from `my.getAuthCode`.
 *
 * @example
 * createClient({ baseUrl, auth: wechatLogin({ path: '/v1/auth/alipay' }), host: alipayHost(my) })
 */
export function alipayHost(my: VendorApi): Host {
  return withAlipayHabits(merge(adapt(my), adapt(renamedFunctions(my))), my)
}
