import { callError, type Subject } from '../core/error'
import type { Host, HostFailure } from '../core/host-types'
import { unsupportedError } from './failure'
import { networkError } from './network'

/** What `wx.login` gives a project with no AppID. WeChat cannot exchange it. */
export const TOURIST_CODE = 'the code is a mock one'
/** A page opened from Moments. */
const SINGLE_PAGE_SCENE = 1154

export async function requestLoginCode(host: Host, subject: Subject): Promise<string> {
  if (host.getEnterOptionsSync?.()?.scene === SINGLE_PAGE_SCENE) {
    const message = 'single-page mode has no login; call with auth: false, or open the full mini-program'
    throw callError(subject, message, { code: 'failed_precondition', source: 'login', reason: 'setup' })
  }
  return new Promise((resolve, reject) => {
    if (!host.login) throw unsupportedError(subject, 'login')
    const fail = (failure: HostFailure): void => void networkError(host, subject, failure).then(reject)
    host.login({
      success: (result) => (result?.code ? resolve(result.code) : fail({ errMsg: 'login gave no code' })),
      fail,
    })
  })
}
