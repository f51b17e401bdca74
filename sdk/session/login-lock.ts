// Two copies of the SDK meet the end of one token together, and only one of them may spend its refresh token.
import type { StoredRecord } from '../storage/key'
import type { AbortSignalLike } from '../util/abort'
import { isWithin, wait } from '../util/time'

const HEARTBEAT_MS = 500
/** A lock with no heartbeat for this long was left by an app that was killed. */
const STALE_MS = 2000
const POLL_MS = 100

export interface LoginLock {
  /** Waits until no other copy holds the lock, and takes it. `onRelease` runs in between, and may abort `signal`. */
  acquire(signal: AbortSignalLike | undefined, onRelease: () => void): Promise<void>
  /** False too if storage would not take it, since the other copies then do not know. */
  isHeld(): boolean
  release(): void
}

export function createLoginLock(stored: StoredRecord<{ lockedAt: number }>): LoginLock {
  let heartbeat: ReturnType<typeof setTimeout> | undefined
  let isStored = false
  const beat = (): void => {
    isStored = stored.write({ lockedAt: Date.now() })
    heartbeat = setTimeout(beat, HEARTBEAT_MS)
  }

  return {
    isHeld: () => isStored,
    async acquire(signal, onRelease) {
      while (!signal?.aborted && isWithin(stored.read()?.lockedAt, STALE_MS)) await wait(POLL_MS, signal)
      onRelease()
      if (!signal?.aborted) beat()
    },
    release() {
      if (heartbeat === undefined) return
      clearTimeout(heartbeat)
      heartbeat = undefined
      isStored = false
      stored.write(undefined)
    },
  }
}
