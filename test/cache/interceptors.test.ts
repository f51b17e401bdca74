// The cache, with the app's own interceptors above and below it.
import { expect, test } from 'vitest'
import { createAbortController } from 'wxgate'
import { createCache } from 'wxgate/cache'
import { createQuery } from 'wxgate/query'
import { advance, createWorld, HOUR, MINUTE, rejection, SECOND, settled, useVirtualClock } from '../support/world'

useVirtualClock()

test('a request that has met the cache can be copied, and holds no cached response', async () => {
  const copies: unknown[] = []
  const above = (next) => (request) => next(request).finally(() => copies.push(structuredClone(request)))
  const { get, backend } = createWorld({ interceptors: [above, createCache({ staleMs: HOUR })] })
  backend.script({ body: { address: 'private' } })
  await settled(get())
  expect(await settled(get())).toEqual({ address: 'private' })
  expect(copies).toHaveLength(2)
  expect(JSON.stringify(copies)).not.toContain('private')
})

test('a read that is made while a shared request aborts does not join it', async () => {
  let second
  const below = (next) => (request) => {
    request.signal.addEventListener('abort', () => (second ??= get()))
    return next(request)
  }
  const { get, backend, client } = createWorld({ interceptors: [createCache(), below] })
  await settled(client.session.login())
  backend.delayOf = () => SECOND
  const { signal, abort } = createAbortController()
  const first = rejection(get('/v1/thing', { signal }))
  await advance()
  abort()
  expect([(await first).code, await settled(second)]).toEqual(['canceled', { path: '/v1/thing' }])
})

test("a query's second run repeats no request, even if a header was set in place", async () => {
  const below = (next) => (request) => {
    if (request.url.endsWith('/new')) request.headers['x-shop'] = '1'
    return next(request)
  }
  const { get, backend } = createWorld({ interceptors: [createCache({ staleMs: HOUR }), below] })
  await settled(get('/stale'))
  await advance(MINUTE)
  await settled(createQuery({ load: (options) => Promise.all([get('/stale', options), get('/new', options)]) }).load())
  expect(backend.calls.map(({ path }) => path)).toEqual(['/stale', '/stale', '/new'])
})
