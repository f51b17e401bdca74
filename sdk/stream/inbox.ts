import type { ServerStream } from './types'

/** Messages that have arrived and wait to be read, and then how the stream ended. */
export interface Inbox<Message> {
  /** The last `size` that arrived, by their number from 0. It is no array, since shift() on a long one copies it. */
  readonly unread: ReadonlyMap<number, Message>
  /** How many messages have arrived, over all connections, and the last of them. */
  received: number
  last?: Message
  isCanceled?: boolean
  /** Gives the error that forbids reading on, such as after an abort, if there is one. */
  interruption?(): Error | undefined
  put(this: void, message: Message): void
  /** Ends the stream. The reader meets `error` after the messages that came before it. */
  close(this: void, error?: Error): void
  /** The two ways to read it. Leaving either early cancels the stream. */
  readonly stream: ServerStream<Message>
}

export function createInbox<Message>(onCancel: () => void): Inbox<Message> {
  const unread = new Map<number, Message>()
  const readers: (() => void)[] = []
  let end: { error?: Error } | undefined
  /** Why unread messages were dropped. The stream must not then end as if it were whole. */
  let droppedBy: Error | undefined
  const wake = (): void => readers.splice(0).forEach((reader) => reader())
  const put = (message: Message): void => {
    inbox.last = message
    unread.set(inbox.received++, message)
    wake()
  }
  const close = (error?: Error): void => {
    end ??= { error }
    wake()
  }
  const leave = (): void => {
    unread.clear()
    close()
    inbox.isCanceled = true
    onCancel()
  }

  /** The next message or the end, if it is here; else a promise that resolves when it is worth asking again. */
  const take = (): IteratorResult<Message, undefined> | Promise<void> => {
    // Asked at each message, since the connection may have ended long before the reader gets to it.
    if (unread.size > 0) droppedBy ??= inbox.interruption?.()
    if (droppedBy) unread.clear()
    const oldest = inbox.received - unread.size
    const value = unread.get(oldest)!
    if (unread.delete(oldest)) return { done: false, value }
    if (!end) return new Promise((resolve) => readers.push(resolve))
    const error = end.error ?? droppedBy
    if (error) throw error
    return { done: true, value: undefined }
  }
  const next = async (): Promise<IteratorResult<Message, undefined>> => {
    const step = take()
    return 'then' in step ? step.then(next) : step
  }

  const stream = {
    cancel() {
      // Even a failure that has arrived already is no longer the reader's concern.
      end = {}
      leave()
    },
    async forEach(callback) {
      try {
        for (let step = take(); 'then' in step || !step.done; step = take()) {
          const pending = 'then' in step ? step : callback(step.value)
          if (pending) await (pending as Promise<unknown>)
        }
      } finally {
        leave()
      }
    },
    // Babel's for-await looks under this name where the engine has no such symbol.
    [(Symbol.asyncIterator ?? '@@asyncIterator') as typeof Symbol.asyncIterator]: () => ({
      next,
      return: () => (leave(), Promise.resolve({ done: true as const, value: undefined })),
    }),
  } as ServerStream<Message>
  const inbox: Inbox<Message> = { unread, received: 0, put, close, stream }
  return inbox
}
