// The entries, whose they are, and their listeners.
import type { Client } from '../core/types'
import type { StoredList } from '../storage/stored-list'
import { parseWithLongIntegers } from '../util/json'
import type { Listeners } from '../util/listeners'
import { ignoringErrors, merge } from '../util/objects'
import type { StoredEntry } from './format'
import type { Readers } from './readers'
import type { OutboxEntry, OutboxError } from './types'

/** How long a failed or expired entry stays to be seen. */
const KEEP_FINISHED_MS = 7 * 86_400_000

export interface Queue {
  readonly client: Client
  readonly maxAttempts: number
  readonly readers: Readers
  readonly list: StoredList<StoredEntry>
  /** What became of entries, by id, for as long as storage will not take it. */
  readonly unsaved: Map<string, StoredEntry | undefined>
  readonly listeners: Listeners<OutboxEntry>
  /** The entry that is being sent, if any. It does not expire meanwhile. */
  sendingId?: string
}

export function finished(entry: StoredEntry, status: 'failed' | 'expired', error?: OutboxError): StoredEntry {
  return merge(entry, { status, error: error ?? entry.error, until: Date.now() + KEEP_FINISHED_MS })
}

/** A user in storage is final, even if another copy of the SDK put it there. */
function withStoredUser(held: StoredEntry | undefined, { userId }: StoredEntry): StoredEntry | undefined {
  return held && userId ? merge(held, { userId }) : held
}

/** Tries to store what is held. At worst, a restart sends an entry again under the same key. */
function save({ list, unsaved }: Queue): void {
  unsaved.forEach((entry, id) =>
    ignoringErrors(() => {
      // Another copy of the SDK may have delivered it meanwhile.
      const stored = list.get(id)
      const next = stored && withStoredUser(entry, stored)
      if (next) list.put(next)
      else list.remove(id)
      unsaved.delete(id)
    }),
  )
}

/** Notes what became of an entry; `undefined` drops it. If that cannot be stored, it is held until it can. */
export function record(queue: Queue, id: string, entry: StoredEntry | undefined): void {
  queue.unsaved.set(id, entry)
  save(queue)
}

/** Oldest first. `undefined` if storage cannot be read. */
export function readEntries({ list, unsaved }: Queue): StoredEntry[] | undefined {
  const entries = ignoringErrors(list.items)
  if (unsaved.size === 0) return entries
  return entries
    ?.map((entry) => (unsaved.has(entry.id) ? withStoredUser(unsaved.get(entry.id), entry) : entry))
    .filter((entry) => entry !== undefined)
}

/** An entry's user as storage has it, without what is held. */
export function storedUserOf({ list }: Queue, id: string): string | undefined {
  return ignoringErrors(() => list.get(id))?.userId
}

/** Whether it is the current user's, or nobody's. */
export function isOwn({ client }: Queue, { userId }: StoredEntry): boolean {
  return !userId || userId === client.session.userId()
}

export function viewOf(queue: Queue, entry: StoredEntry): OutboxEntry {
  const { id, name, attempts, body, error } = entry
  const status = id === queue.sendingId ? 'sending' : entry.status
  // Another user's entry shows its status, and not its content.
  if (!isOwn(queue, entry)) return { id, name, status, attempts }
  return { id, name, status, attempts, body: body && (parseWithLongIntegers(body) ?? body), error }
}

export function announce(queue: Queue, entry: StoredEntry, changes?: Partial<OutboxEntry>): void {
  queue.listeners.emit(merge(viewOf(queue, entry), changes))
}

/** Gives the current user the entries that have none, expires or drops old ones, and then reads them all. */
export function sweep(queue: Queue): StoredEntry[] | undefined {
  const userId = queue.client.session.userId()
  const now = Date.now()
  /** The entry as it should be now, or `undefined` if it should be gone. */
  const updated = (entry: StoredEntry): StoredEntry | undefined => {
    const withUser = entry.auth && !entry.userId && userId ? merge(entry, { userId }) : entry
    if (entry.until > now || entry.id === queue.sendingId) return withUser
    return entry.status === 'waiting' ? finished(withUser, 'expired') : undefined
  }

  const expired: StoredEntry[] = []
  save(queue)
  const entries = readEntries(queue)
  let hasChanged = false
  for (const before of entries ?? []) {
    const after = updated(before)
    if (after === before) continue
    hasChanged = true
    record(queue, before.id, after)
    if (after && after.status !== before.status) expired.push(after)
  }
  for (const entry of expired) announce(queue, entry)
  return hasChanged ? readEntries(queue) : entries
}
