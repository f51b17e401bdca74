// Is the phone online? The host is asked, since a failure's text is in the phone's language.
import { ApiError, withReason, type Subject } from '../core/error'
import type { Host, HostFailure } from '../core/host-types'
import { succeeds } from '../util/objects'
import { hostError } from './failure'

/** How long a host may take to say. */
const ANSWER_TIMEOUT_MS = 1000

/** False if the host cannot say. Alipay's word for no network is `NOTREACHABLE`. */
function isOffline(host: Host): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (networkType?: string): void => {
      clearTimeout(timer)
      resolve(networkType === 'none' || networkType === 'NOTREACHABLE')
    }
    const timer = setTimeout(answer, ANSWER_TIMEOUT_MS)
    const ask = (): void =>
      host.getNetworkType!({ success: (result) => answer(result?.networkType), fail: () => answer() })
    // The function may be missing, or throw.
    if (!succeeds(ask)) answer()
  })
}

/** The error for what a host passed to `fail`, with the reason `offline` if that explains it. */
export async function networkError(host: Host, subject: Subject, failure: HostFailure | undefined): Promise<ApiError> {
  const error = hostError(subject, failure)
  const isUnexplained = !error.reason && (error.code === 'unavailable' || error.code === 'deadline_exceeded')
  return isUnexplained && (await isOffline(host)) ? withReason(error, 'offline') : error
}

/** Whether a failure is the phone's and says nothing of the server: it is offline, or the app was hidden. */
export async function isPhoneFailure(host: Host, { source, reason }: ApiError): Promise<boolean> {
  return source === 'network' && (reason === 'offline' || reason === 'background' || isOffline(host))
}
