// The session in storage, which other copies of the SDK share: an independent subpackage has its own copy.
import type { SessionOptions } from '../core/session-types'
import { storedRecord, type StorageScope, type StoredRecord } from '../storage/key'
import { ignoringErrors } from '../util/objects'
import { createLoginLock, type LoginLock } from './login-lock'
import { createToken, isCredential, type Token } from './token'
import { isAutomaticId } from './user'

type StoredSession = Pick<Token, 'credential' | 'issuedAt'>

/** Storage that is full or broken never throws here: the session then goes on in memory. */
export interface SessionStore {
  /** What is stored, if that has changed since this copy last read or wrote it. */
  readChange(): { token: Token | undefined } | undefined
  write(token: Token | undefined): void
  readonly lock: LoginLock
  /** The last automatic user id. It outlives a session that is lost or ends, so that its outbox entries are not stranded. */
  automaticId(): string | undefined
  setAutomaticId(userId: string | undefined): void
}

function toToken({ credential, issuedAt }: Partial<StoredSession>): Token | undefined {
  return isCredential(credential) && typeof issuedAt === 'number' ? createToken(credential, issuedAt) : undefined
}

/** Not the whole value as JSON, since a host may give its keys back in another order. */
function fingerprintOf({ credential, issuedAt }: Partial<StoredSession> = {}): string {
  return isCredential(credential) ? [issuedAt, credential.token, credential.refreshToken, credential.userId].join() : ''
}

export function createSessionStore(scope: StorageScope, { persist = true, storageName }: SessionOptions): SessionStore {
  const recordOf = <Fields>(name: string, version: number): StoredRecord<Fields> =>
    persist
      ? storedRecord(scope, storageName ? `${name}/${storageName}` : name, version)
      : { read: () => undefined, write: () => false }
  const session = recordOf<StoredSession>('session', 1)
  const user = recordOf<{ userId: string }>('user', 1)
  let lastSeen = ''
  /** An automatic user id that storage does not have. */
  let unsavedId: string | undefined

  const storedId = (): string | undefined => [user.read()?.userId].find(isAutomaticId)
  const setAutomaticId = (userId: string | undefined): void => {
    const isSaved = userId ? userId === storedId() || user.write({ userId }) : user.write(undefined)
    unsavedId = isSaved ? undefined : userId
  }

  return {
    lock: createLoginLock(recordOf('login-lock', 1)),
    automaticId: () => unsavedId ?? storedId(),
    setAutomaticId,
    readChange: () =>
      ignoringErrors(() => {
        if (unsavedId) setAutomaticId(unsavedId)
        const stored = session.read()
        const fingerprint = fingerprintOf(stored)
        if (!stored || fingerprint === lastSeen) return undefined
        lastSeen = fingerprint
        return { token: toToken(stored) }
      }),
    write(token) {
      const stored = token && { credential: token.credential, issuedAt: token.issuedAt }
      if (session.write(stored)) lastSeen = fingerprintOf(stored)
      // If the new token does not fit, the old one must not come back.
      else if (session.write(undefined)) lastSeen = ''
    },
  }
}
