import { backoffMs, retryAfterMs } from '../core/backoff'
import { ApiError } from '../core/error'
import { onForeground, onReconnect } from '../host/lifecycle'
import { hasEnded } from '../session/token-for-call'
import { Signal } from '../util/abort'
import { wait } from '../util/time'
import { attemptEntry, type Attempt } from './attempt'
import type { StoredEntry } from './format'
import { createOutboxLock, POLL_MS, type Report } from './lock'
import { announce, isOwn, readEntries, storedUserOf, sweep, type Queue } from './queue'

const FIRST_WAIT_MS = 1000
const LONGEST_WAIT_MS = 300_000

/** Sends entries one at a time, in order. It keeps a timer only while there is one to send. */
export interface Sender {
  /** There is a new entry. */
  send(entry: StoredEntry): void
  /** Cuts a backoff short. Resolves when nothing more can be sent for the moment. */
  flush(): Promise<void>
  /** The entry is gone: stops any attempt at it, or wait for it. */
  drop(id: string): void
  close(): void
}

/** One attempt at an entry, and the wait after it. If anything came back meanwhile, that wait has no backoff. */
interface Turn extends Attempt {
  entry?: StoredEntry
  waitingFor?: 'backoff' | 'retryAfter'
  error?: ApiError
}

export function createSender(queue: Queue): Sender {
  const { client } = queue
  const { session } = client
  const parts = session.parts()
  const { autoLogin = true } = parts.auth
  const lock = createOutboxLock(client)
  /** The entries that another copy of the SDK may end while this one waits for the lock. */
  let watched = new Map<string, StoredEntry>()
  let turn: Turn | undefined
  let isClosed = false
  /** Whether an attempt may log in. Entries that wait do not undo a logout. */
  let mayLogIn = autoLogin
  let failures = 0
  const flushes: (() => void)[] = []
  const resolveFlushes = (): void => flushes.splice(0).forEach((resolve) => resolve())

  const isSendable = (entry: StoredEntry): boolean => {
    if (entry.status !== 'waiting') return false
    // With nobody logged in, the attempt logs in, and the auth layer holds the entry back if it is another's.
    return !entry.auth || (session.userId() === undefined ? mayLogIn : isOwn(queue, entry))
  }

  /** If its user were not stored, a restart could give an entry that one user has sent to the next. */
  const lacksStoredUser = ({ id, auth }: StoredEntry): boolean => {
    if (!auth || session.userId() === undefined) return false
    return storedUserOf(queue, id) !== session.userId()
  }

  const waitAfter = async (current: Turn, askedMs = 0, error?: ApiError): Promise<void> => {
    current.error = error
    if (current.cameBack && askedMs <= 0) return
    const delayMs = Math.max(askedMs, backoffMs(failures++, FIRST_WAIT_MS, LONGEST_WAIT_MS))
    current.waitingFor = askedMs > 0 ? 'retryAfter' : 'backoff'
    if (!current.signal.aborted) resolveFlushes()
    await wait(Math.min(delayMs, (current.entry?.until ?? Infinity) - Date.now()), current.signal)
  }

  const sendEntry = async (current: Turn, entry: StoredEntry): Promise<void> => {
    lock.acquire()
    const { isDelivered, error } = await attemptEntry(queue, entry, current)
    const askedMs = error && retryAfterMs(error)
    lock.release({ delivered: isDelivered ? [entry.id] : [], retryAfterMs: askedMs })
    if (error?.reason === 'login_required') mayLogIn = false
    if (error && isSendable(entry)) await waitAfter(current, askedMs, error)
    else failures = 0
  }

  /** Tells this copy's listeners of each watched entry that has ended, and forgets them all. */
  const announceEnded = (report: Report | undefined): void => {
    // A listener may queue an entry meanwhile.
    const before = watched
    watched = new Map()
    if (!report) return
    const stored = new Map(readEntries(queue)?.map((entry) => [entry.id, entry]))
    before.forEach((entry, id) => {
      if (stored.get(id)?.status === 'failed') announce(queue, stored.get(id)!)
      else if (report.delivered.includes(id)) announce(queue, entry, { status: 'delivered', error: undefined })
    })
  }

  /** False if there is nothing to send. */
  const takeTurn = async (current: Turn): Promise<boolean> => {
    // An attempt is a write, so another copy's logout must be known before an entry is chosen.
    parts.state.sync()
    const { isTaken, report } = lock.poll()
    announceEnded(report)
    const entries = sweep(queue)
    const entry = entries?.find(isSendable)
    if (isClosed || (entries && !entry && !isTaken)) return false
    if (isTaken) {
      for (const other of entries ?? []) if (other.status === 'waiting') watched.set(other.id, other)
      await wait(POLL_MS, current.signal)
      return true
    }
    current.entry = entry
    // Storage is broken or full.
    if (!entry || lacksStoredUser(entry)) await waitAfter(current)
    // The other copy has just tried this entry.
    else if (entry.error && report?.retryAfterMs !== undefined) await waitAfter(current, report.retryAfterMs)
    else await sendEntry(current, entry)
    return true
  }

  const run = async (): Promise<void> => {
    do turn = { signal: new Signal() }
    while (!isClosed && (await takeTurn(turn)))
    turn = undefined
    resolveFlushes()
  }

  const start = (): void => {
    if (turn) return
    // A step later, so that listeners see an entry as `waiting` before they see it as `sending`.
    turn = { signal: new Signal() }
    void Promise.resolve().then(run)
  }

  const flush = (): Promise<void> =>
    new Promise((resolve) => {
      if (turn?.waitingFor === 'retryAfter' && !turn.signal.aborted) return resolve()
      flushes.push(resolve)
      if (turn?.waitingFor) turn.signal.abort()
      start()
    })

  const onComeBack = (what: 'network' | 'app'): void => {
    failures = 0
    if (turn && turn.cameBack !== 'network') turn.cameBack = what
    void flush()
  }

  const onSessionChange = (isLogin: boolean): void => {
    // A token that could not be renewed is no logout.
    mayLogIn = isLogin || (autoLogin && hasEnded(parts))
    // At once, so that the user who logged in first gets what has no user.
    sweep(queue)
    const { entry, error, waitingFor, signal } = turn ?? {}
    const isOthers = entry !== undefined && !isOwn(queue, entry)
    // An attempt that began with no user waits for this login, and would go out with its token.
    const mustNotGoOut = entry !== undefined && !entry.userId && !waitingFor && lacksStoredUser(entry)
    // A new token for the same user does not fix a 503, and renewalHeader may bring one with every response.
    const mayBeFixed = waitingFor === 'backoff' && (!error || error.source === 'login')
    if (mayBeFixed || (waitingFor && isOthers) || mustNotGoOut) signal!.abort()
    start()
  }

  const stops = [
    session.onChange(({ type }) => onSessionChange(type === 'login')),
    onForeground(client.host, () => onComeBack('app')),
    onReconnect(client.host, () => onComeBack('network')),
  ]
  start()

  return {
    flush() {
      // It can undo no logout, and an interceptor may do the login.
      if (!autoLogin) mayLogIn = true
      return flush()
    },
    send(entry) {
      // A new write is a call, and a call that needs a user logs in.
      if (entry.auth) mayLogIn = true
      watched.set(entry.id, entry)
      start()
    },
    drop(id) {
      if (turn?.entry?.id === id) turn.signal.abort()
    },
    close() {
      isClosed = true
      lock.release()
      turn?.signal.abort()
      for (const stop of stops) stop()
    },
  }
}
