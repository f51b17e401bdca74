// Copies of the SDK share one outbox, and only the one that holds this lock sends.
import { storedRecord, type StorageScope } from '../storage/key'
import { randomId } from '../util/objects'

const FORMAT_VERSION = 1
const HEARTBEAT_MS = 500
/** How often a copy that waits looks at the lock. */
export const POLL_MS = 250
/**
 * A lock that has not changed in this many looks was left by a copy that died. Its age would not tell, since no
 * heartbeat runs while the app is suspended.
 */
const POLLS_UNTIL_STALE = 8
/** Bounds the report for a copy that died while it waited. */
const MAX_REPORTED = 100

/** What the holder's attempts came to. It is kept only once a copy waits, and that copy removes it. */
export interface Report {
  /** The ids of entries. Storage cannot tell these from entries that were canceled. */
  readonly delivered: readonly string[]
  /** Set if the last attempt left its entry waiting: the wait that the server asked for, or 0. */
  readonly retryAfterMs?: number
}

interface StoredLock {
  readonly holder?: string
  /** The time of the last heartbeat. */
  readonly lockedAt?: number
  readonly report?: Report
}

export interface OutboxLock {
  /** Whether another copy is sending, and what it has reported. While it is, ask again every `POLL_MS`. */
  poll(): { isTaken: boolean; report?: Report }
  /** Call it in the step in which `poll` found the lock free. If storage fails, the entry is sent with no lock. */
  acquire(): void
  release(outcome?: Partial<Report>): void
}

export function createOutboxLock(scope: StorageScope): OutboxLock {
  const stored = storedRecord<StoredLock>(scope, 'outbox-lock', FORMAT_VERSION)
  const self = randomId()
  let heartbeat: ReturnType<typeof setTimeout> | undefined
  let lastSeen: string | undefined
  let unchangedPolls = 0
  let isFirstPoll = true

  const read = (): StoredLock => {
    const { holder, lockedAt, report } = stored.read() ?? {}
    return { holder, lockedAt, report: Array.isArray(report?.delivered) ? report : undefined }
  }

  const beat = (): void => {
    const { report } = read()
    stored.write({ holder: self, lockedAt: Date.now(), report: report && { delivered: report.delivered } })
    heartbeat = setTimeout(beat, HEARTBEAT_MS)
  }

  return {
    poll() {
      const { holder, lockedAt, report } = read()
      const seen = holder && holder !== self ? `${holder} ${lockedAt}` : undefined
      const hasWaited = lastSeen !== undefined
      unchangedPolls = seen === lastSeen ? unchangedPolls + 1 : 0
      lastSeen = seen
      const isTaken = seen !== undefined && unchangedPolls < POLLS_UNTIL_STALE
      if (isTaken && !report) stored.write({ holder, lockedAt, report: { delivered: [] } })
      // A report that is there from the start was for a copy that has gone.
      if (!isTaken && (hasWaited || (isFirstPoll && report))) stored.write(undefined)
      isFirstPoll = false
      return { isTaken, report: hasWaited ? report : undefined }
    },
    acquire: beat,
    release({ delivered = [], retryAfterMs } = {}) {
      if (heartbeat === undefined) return
      clearTimeout(heartbeat)
      heartbeat = undefined
      const { holder, report } = read()
      if (holder !== self) return
      if (!report) return void stored.write(undefined)
      stored.write({ report: { delivered: report.delivered.concat(delivered).slice(-MAX_REPORTED), retryAfterMs } })
    },
  }
}
