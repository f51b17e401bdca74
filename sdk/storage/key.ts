import type { Client } from '../core/types'
import { ignoringErrors, isRecord, merge, succeeds } from '../util/objects'

/** What a storage key is made from. Both are read at each use, since a client finds them only when first used. */
export type StorageScope = Pick<Client, 'host' | 'baseUrl'>

/** One key of the host's storage. Each method throws when storage is full, broken or missing. */
export interface StorageKey {
  /** `undefined` if nothing is stored. */
  get(): unknown
  set(value: object): void
  remove(): void
}

export function storageKey(scope: StorageScope, name: string): StorageKey {
  // The base URL is in every key, since the develop, trial and release builds may share one storage.
  const key = (): string => `wxgate:${name}:${scope.baseUrl}`
  return {
    get() {
      if (!scope.host.getStorageSync || !scope.host.setStorageSync) throw new Error('this host has no storage')
      const value = scope.host.getStorageSync(key())
      return value === '' || value === null ? undefined : value
    },
    set: (value) => scope.host.setStorageSync!(key(), value),
    remove() {
      try {
        scope.host.removeStorageSync!(key())
      } catch {
        scope.host.setStorageSync!(key(), '')
      }
    },
  }
}

/** A key that holds one object and the version of its format. Nothing here throws, so the app goes on without storage. */
export interface StoredRecord<Fields> {
  /** It has no fields if it is missing, corrupt or of another version. `undefined` if storage cannot be read. */
  read(): Partial<Fields> | undefined
  /** `undefined` removes the object. False if storage would not take the change. */
  write(fields: Fields | undefined): boolean
}

export function storedRecord<Fields>(scope: StorageScope, name: string, version: number): StoredRecord<Fields> {
  const key = storageKey(scope, name)
  const toFields = (stored: unknown): object => (isRecord(stored) && stored.version === version ? stored : {})
  return {
    read: () => ignoringErrors(() => toFields(key.get())),
    write: (fields) => succeeds(() => (fields ? key.set(merge({ version }, fields)) : key.remove())),
  }
}
