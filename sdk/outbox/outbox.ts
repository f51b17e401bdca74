import { nameOf, prepareRequest, ROUTE_OPTIONS } from '../client/untyped-call'
import { CALL_OPTIONS } from '../core/call-options'
import { callError, toApiError, type Subject } from '../core/error'
import { checkHeaders, checkOptions, checkPositive, optionError, type OptionRules } from '../core/options'
import type { ApiResponse, Caller, CallMeta, CallOptions, Client, Interceptor, PreparedCall } from '../core/types'
import { createStoredList } from '../storage/stored-list'
import { createListeners } from '../util/listeners'
import { merge, randomId } from '../util/objects'
import { FORMAT, type StoredEntry } from './format'
import { announce, isOwn, readEntries, sweep, viewOf, type Queue } from './queue'
import type { Readers } from './readers'
import { createSender } from './sender'
import type { Outbox, OutboxCallOptions, OutboxEntry, OutboxOptions, QueuedService } from './types'

const DEFAULT_TTL_MS = 48 * 3_600_000

const OPTIONS: OptionRules = {
  ttlMs: checkPositive,
  maxAttempts: checkPositive,
  maxEntries: checkPositive,
  header: 'string',
}
const QUEUED_CALL_OPTIONS: OptionRules = {
  headers: CALL_OPTIONS.headers!,
  auth: CALL_OPTIONS.auth!,
  timeoutMs: CALL_OPTIONS.timeoutMs!,
  meta: CALL_OPTIONS.meta!,
  ttlMs: checkPositive,
  unknownFields: CALL_OPTIONS.unknownFields!,
}

/** JSON has no Infinity. */
function finite(value: number): number {
  return Math.min(value, Number.MAX_SAFE_INTEGER)
}

/** For what the app asks of the outbox, which fails if storage does. */
function withStorage(subject: Subject, action: () => void): void {
  try {
    action()
  } catch (cause) {
    const { message } = toApiError({ name: "the outbox's storage failed" }, cause)
    const code = /limit|exceed|quota/i.test(message) ? 'resource_exhausted' : 'failed_precondition'
    throw callError(subject, message, { code, source: 'client', cause })
  }
}

/**
 * Makes the outbox of a client, and starts to send what an earlier run left in it. Make one, as the app starts.
 *
 * @example
 * export const outbox = createOutbox(client)
 * export const queuedTodoService = outbox.service(createTodoService)
 */
export function createOutbox(client: Client, options: OutboxOptions = {}): Outbox {
  const { ttlMs = DEFAULT_TTL_MS, maxAttempts = 20, maxEntries = 100 } = options
  const { header = 'Grpc-Metadata-Idempotency-Key' } = options
  checkHeaders({ [header]: '' })
  checkOptions('createOutbox', options, OPTIONS)

  const list = createStoredList(client, FORMAT)
  const readers: Readers = { known: new Map(), services: new Set() }
  const queue: Queue = { client, maxAttempts, readers, list, unsaved: new Map(), listeners: createListeners() }
  const requestOptions = merge(ROUTE_OPTIONS, QUEUED_CALL_OPTIONS)
  const warned = new Set<string>()
  const sender = createSender(queue)
  queue.listeners.add(({ id, status }) => status === 'waiting' || status === 'sending' || readers.known.delete(id))

  /** Stores an entry at the end of the queue. */
  const enqueue = (entry: StoredEntry): void => {
    const entries = sweep(queue) ?? []
    const isWaiting = (other: StoredEntry): boolean => other.status === 'waiting' && isOwn(queue, other)
    if (entries.length >= maxEntries && entries.filter(isWaiting).length >= maxEntries) {
      const message = `the outbox is full (maxEntries is ${maxEntries})`
      throw callError(entry, message, { code: 'resource_exhausted', source: 'client' })
    }
    withStorage(entry, () => list.put(entry, true))
    queue.unsaved.delete(entry.id)
    sender.send(entry)
    announce(queue, entry)
  }

  /** Queueing is a call of the client's, with a layer that stores it in place of those that send it. */
  const queueCall = (
    name: string,
    given: OutboxCallOptions = {},
    prepare: (options: CallOptions) => PreparedCall,
    read?: (response: ApiResponse) => unknown,
  ): Promise<OutboxEntry> => {
    const { ttlMs: ownTtlMs = ttlMs } = given
    const prepareEntry = (withDefaults: CallOptions = given): PreparedCall => {
      const { timeoutMs, meta } = withDefaults
      const prepared = prepare(withDefaults)
      const { method, path, body, transport } = prepared
      if (transport || (body !== undefined && typeof body !== 'string')) {
        throw optionError('the outbox cannot hold a stream or raw bytes')
      }
      if (read) checkOptions(name, given, QUEUED_CALL_OPTIONS, { warned })
      const id = randomId()
      client.session.parts().state.sync()
      const userId = client.session.userId()
      const auth = withDefaults.auth === 'optional' ? userId !== undefined : withDefaults.auth !== false
      const entry: StoredEntry = {
        id,
        name,
        method,
        path,
        headers: Object.assign(checkHeaders({ [header]: id }), checkHeaders(given.headers), prepared.headers),
        body,
        auth,
        timeoutMs: timeoutMs && finite(timeoutMs),
        meta: meta && (JSON.parse(JSON.stringify(meta)) as CallMeta),
        reader: read && ((prepared as { unwrap?: unknown }).unwrap ? 'route' : 'method'),
        userId: auth ? userId : undefined,
        status: 'waiting',
        until: finite(Date.now() + ownTtlMs),
        attempts: 0,
      }
      const layer: Interceptor = () => async () => {
        const view = viewOf(queue, entry)
        enqueue(entry)
        if (read) readers.known.set(id, read)
        return { status: 0, headers: {}, body: view }
      }
      return { method, path, layer, rules: false }
    }
    const { timeoutMs, meta, auth, unknownFields } = given
    const options = { timeoutMs, meta, auth, unknownFields }
    return client.call(name, options, prepareEntry, ({ body }) => body as OutboxEntry)
  }

  const isListed = (entry: StoredEntry): boolean => isOwn(queue, entry) || entry.status === 'expired'

  return {
    service<Service extends object>(create: (client: Caller) => Service) {
      readers.services.add(create)
      return create({ call: queueCall } as Caller) as QueuedService<Service>
    },
    request(given) {
      const call = merge({ method: 'POST' }, given)
      // The body was written as JSON, whatever content type the client has by the time it is sent.
      const headers = merge({ 'content-type': 'application/json' }, call.headers)
      return queueCall(nameOf(call.method, call.path), merge(call, { headers }), () => {
        checkOptions('outbox.request', merge(given), requestOptions, { strict: true, warned })
        return prepareRequest(call)
      })
    },
    entries: () => (sweep(queue) ?? []).filter(isListed).map((entry) => viewOf(queue, entry)),
    onChange: queue.listeners.add,
    remove(id) {
      const entries = readEntries(queue)
      const entry = entries?.find((stored) => stored.id === id && isListed(stored))
      if (entries && !entry) return false
      withStorage({ name: 'outbox.remove' }, () => {
        if (!entry) throw new Error('it cannot be read')
        list.remove(id)
      })
      queue.unsaved.delete(id)
      sender.drop(id)
      announce(queue, entry!, { status: 'canceled' })
      return true
    },
    retry(id) {
      const entry = readEntries(queue)?.find((stored) => stored.id === id)
      if (!entry?.method || entry.status === 'waiting' || !isOwn(queue, entry)) return false
      enqueue(merge(entry, { status: 'waiting' as const, attempts: 0, until: finite(Date.now() + ttlMs) }))
      return true
    },
    flush: sender.flush,
    close: sender.close,
  }
}
