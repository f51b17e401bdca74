import { isTransient } from '../core/backoff'
import type { CallContext } from '../core/context'
import type { ApiError } from '../core/error'
import { checkOptions, checkPositive, optionError, type OptionRules } from '../core/options'
import { serviceHeader } from '../core/status'
import type { ApiRequest, ApiResponse, Interceptor, Outcome } from '../core/types'
import { userOf, type User } from '../session/user'
import { changesData, type Read } from '../state/read'
import { ignore } from '../util/listeners'
import { merge, succeeds } from '../util/objects'
import { createInFlightRequests } from './in-flight'
import { createLruStore } from './lru-store'
import { deserialize, type SharedResponse } from './serialize'

/** What the cache has for a read. */
interface Answer {
  readonly url: string
  /** What to serve meanwhile, if there is anything. */
  readonly stale?: SharedResponse
  readonly fresh: Promise<SharedResponse>
}

export interface CacheOptions {
  /** How long a response is served without asking the server. Default 0: identical reads in flight share one request, and nothing is cached. */
  ttlMs?: number
  /** How long an expired response is still served while a new one is fetched (stale-while-revalidate). A query or a pager shows it, and then the new one. Default 0. */
  staleMs?: number
  /** The maximum number of cached responses. Default 100. */
  maxEntries?: number
  /** The maximum total size of the cache, in characters. Default 1,000,000. */
  maxLength?: number
  /** Keeps the most recently used 300,000 characters in storage too. */
  persist?: boolean
  /** Which GETs are cached. Default: all. */
  filter?: (read: ApiRequest) => boolean
  /** Whether a write invalidates the cached response from `url`. Default: every write invalidates every response. */
  outdates?: (write: ApiRequest, url: string) => boolean
}

export interface Cache extends Interceptor {
  /** Drops every response, or those whose URL matches. For one call, use the option `cache: 'reload'`. */
  invalidate(matches?: (url: string) => boolean): void
}

function checkDuration(_name: string, ms: unknown): void {
  if (!(typeof ms === 'number' && ms >= 0)) throw optionError('ttlMs and staleMs must be 0 or more')
}

const CACHE_OPTIONS: OptionRules = {
  ttlMs: checkDuration,
  staleMs: checkDuration,
  maxEntries: checkPositive,
  maxLength: checkPositive,
  persist: 'boolean',
  filter: 'function',
  outdates: 'function',
}

/** A guest's call has `auth` false, so it shares no key with a user's. */
function keyOf({ auth, url, headers }: ApiRequest, userId?: string): string {
  return JSON.stringify([userId, auth, url, Object.entries(headers).sort(([a], [b]) => (a < b ? -1 : 1))])
}

const everything = (): boolean => true

/**
 * An interceptor that caches GETs, separately for each user. Put it after any interceptor that adds headers.
 *
 * @example
 * export const cache = createCache({ ttlMs: 30_000 })
 * export const client = createClient({ baseUrl, auth: wechatLogin(), interceptors: [cache] })
 */
export function createCache(options: CacheOptions = {}): Cache {
  const { ttlMs = 0, staleMs = 0, maxEntries = 100, maxLength = 1_000_000, persist = false } = options
  const { filter = everything, outdates = everything }: CacheOptions = options
  checkOptions('createCache', options, CACHE_OPTIONS)
  /** One for each client that it serves. */
  const invalidators: Cache['invalidate'][] = []
  const invalidate: Cache['invalidate'] = (matches) => invalidators.forEach((each) => each(matches))

  const interceptor: Interceptor = (next, client) => {
    const { session } = client
    const store = createLruStore(maxEntries, maxLength, persist ? client : undefined)
    const inFlight = createInFlightRequests(next)
    const invalidateOwn: Cache['invalidate'] = (matches = everything) => {
      store.drop(({ url }) => matches(url))
      inFlight.invalidate(matches)
    }
    /** Not on the context itself, which an interceptor may copy or log. */
    const answers = new WeakMap<CallContext, Answer>()
    const dropUndecodable = ({ request, response, error, read }: Outcome): void => {
      const answer = request && answers.get(request.context!)
      if (!answer) return
      const { url, stale, fresh } = answer
      if (response && error) store.drop((item) => item.url === url)
      if (!stale) return
      // No call decodes a background refresh, so it is tried here.
      const decodes = (shared: SharedResponse): boolean => succeeds(() => read(deserialize(shared, request)))
      fresh.then((refreshed) => {
        // If the stale one fails here too, it may take an interceptor above the cache to make either decodable.
        if (!decodes(refreshed) && decodes(stale))
          store.drop((item) => item.url === url && item.reply === refreshed.json)
      }, ignore)
    }
    invalidators.push(invalidateOwn)
    session.onChange(({ type }) => type === 'login' || invalidateOwn())
    client.onOutcome(dropUndecodable)

    const lookUp = (request: ApiRequest, user: User, accepts: Read['accepts']): Answer => {
      const { url, signal, relogin, context } = request
      const key = keyOf(request, user.id)
      // A user who has left can have had the same id, and these two options decide what a 401 leads to.
      const inFlightKey = JSON.stringify([user.serial, context?.callOptions?.auth === 'optional', relogin]) + key
      const time = Date.now()
      const item = store.get(key)

      const keep = ({ json, original }: SharedResponse): void => {
        const isStorable = ttlMs + staleMs > 0 && !/no-store/i.test(serviceHeader(original!, 'cache-control'))
        // The key is made again, since the call may be the one that logged the user in.
        if (isStorable && user === session.user()) store.put({ key: keyOf(request, user.id), url, time, reply: json })
      }
      const fetch = (sent: ApiRequest): Promise<SharedResponse> => {
        const response = inFlight.join(inFlightKey, sent, keep)
        response.catch((error: ApiError) => {
          // What is gone or forbidden now must not be served on.
          const isGone = item && error.source === 'server' && !isTransient(error)
          if (isGone) store.drop((other) => other.key === key && other.time === item.time)
        })
        return response
      }

      // A request that is in flight was sent before the reload was asked for.
      if (accepts === 'reload') inFlight.invalidate((other) => other === url)
      const maxAge = accepts ? { fresh: ttlMs, reload: 0 }[accepts] : ttlMs + staleMs
      // Below 0, the clock was set back and the age is unknown.
      const age = item ? time - item.time : -1
      if (!item || age < 0 || age >= maxAge || signal?.aborted) return { url, fresh: fetch(request) }
      const cached = { json: item.reply }
      if (age < ttlMs) return { url, fresh: Promise.resolve(cached) }
      return { url, stale: cached, fresh: fetch(merge(request, { signal: undefined })) }
    }

    /** A query that got a stale response runs again, and each call then takes up where its first run left off. */
    const lookUpFor = (load: Read, request: ApiRequest, user: User, accepts: Read['accepts']): Answer => {
      const responses = (load.responses ??= new Map()) as Map<string, Answer['fresh']>
      const key = keyOf(request)
      const earlier = load.accepts === 'fresh' && responses.get(key)
      const answer: Answer = earlier ? { url: request.url, fresh: earlier } : lookUp(request, user, accepts)
      responses.set(key, answer.fresh)
      if (answer.stale) load.gotStale = true
      return answer
    }

    const read = async (request: ApiRequest): Promise<ApiResponse> => {
      const user = userOf(request, session)
      // Its user left while an interceptor held it, so what is cached now is another's.
      if (user !== session.user()) return next(request)
      const { context = {} } = request
      const load = context.pageRead
      const accepts = context.callOptions?.cache === 'reload' ? 'reload' : load?.accepts
      const answer = load ? lookUpFor(load, request, user, accepts) : lookUp(request, user, accepts)
      answers.set(context, answer)
      return deserialize(answer.stale ?? (await answer.fresh), request)
    }

    const write = async (request: ApiRequest): Promise<ApiResponse> => {
      // Before, in case the app is killed; after, even on failure, since the server may have acted.
      const outdate = (): void => invalidate((url) => outdates(request, url))
      outdate()
      try {
        return await next(request)
      } finally {
        outdate()
      }
    }

    return (request) => {
      if (request.method === 'GET' && !request.transport && filter(request)) return read(request)
      return changesData(request) ? write(request) : next(request)
    }
  }
  return Object.assign(interceptor, { invalidate })
}
