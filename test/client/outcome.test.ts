// The log, the cache and onError hear the same outcome: the one that the caller gets.
import { expect, test } from 'vitest'
import { createCache } from 'wxgate/cache'
import { createLog, type LogRecord } from 'wxgate/log'
import { createOutbox } from 'wxgate/outbox'
import { createTodoService } from '../../miniprogram/services/todo/v1/todo'
import {
  advance,
  createWorld,
  failure,
  HOUR,
  MINUTE,
  SECOND,
  settled,
  UNAVAILABLE,
  useVirtualClock,
} from '../support/world'

useVirtualClock()

const UNDECODABLE = { body: { title: 7 } }
const copying = (next) => (request) => next({ ...request, headers: { ...request.headers, 'x-a': 'b' } })

function logged(...below) {
  const records: LogRecord[] = []
  const world = createWorld({ interceptors: [createLog({ write: (record) => records.push(record) }), ...below] })
  return { ...world, records, todos: createTodoService(world.client) }
}

test('an invalid request has a record', async () => {
  const { todos, records, errors } = logged()
  const error = await failure(todos.getTodo({}))
  expect(errors).toEqual([error])
  expect(records).toStrictEqual([
    {
      name: 'TodoService.GetTodo',
      durationMs: 0,
      outcome: 'invalid_argument',
      status: 0,
      attempts: 0,
      loggedIn: false,
    },
  ])
})

test('a response that cannot be decoded is logged as a failure, through an interceptor that copies', async () => {
  const { todos, records, errors, backend } = logged(copying)
  backend.script(UNAVAILABLE, UNDECODABLE)
  const error = await failure(todos.getTodo({ id: 1 }))
  expect(errors).toEqual([error])
  expect(records).toMatchObject([{ outcome: 'internal', status: 200, attempts: 2, loggedIn: true }])
})

test.each([false, true])('and it is not served from the cache (persist: %s)', async (persist) => {
  const cache = () => createCache({ ttlMs: HOUR, persist })
  const { todos, backend, restart } = logged(copying, cache())
  backend.script(UNDECODABLE, { body: { title: 'milk' } })
  await failure(todos.getTodo({ id: 1 }))
  const next = persist ? createTodoService(restart({ interceptors: [copying, cache()] }).client) : todos
  for (let count = 0; count < 2; count++) expect((await settled(next.getTodo({ id: 1 }))).title).toBe('milk')
  expect(backend.calls).toHaveLength(2)
})

test('nor is one that a background refresh brought, which no call was there to decode', async () => {
  const { todos, backend, errors } = logged(createCache({ staleMs: HOUR }))
  backend.script({ body: { title: 'milk' } }, UNDECODABLE, { body: { title: 'tea' } })
  const titles: string[] = []
  for (let count = 0; count < 4; count++) {
    titles.push((await settled(todos.getTodo({ id: 1 }))).title)
    await advance(MINUTE)
  }
  expect([titles, errors]).toEqual([['milk', 'milk', 'tea', 'tea'], []])
})

test('such a refresh, if it comes late, leaves a newer response in the cache', async () => {
  const { todos, backend } = logged(createCache({ ttlMs: MINUTE, staleMs: HOUR }))
  const titleOf = async (options?) => (await settled(todos.getTodo({ id: 1 }, options))).title
  backend.script({ body: { title: 'milk' } }, { body: { title: 'tea' } }, UNDECODABLE)
  await titleOf()
  await advance(2 * MINUTE)
  backend.delayOf = () => 5 * SECOND
  await titleOf()
  await advance()
  backend.delayOf = () => 0
  await titleOf({ cache: 'reload' })
  await advance(10 * SECOND)
  expect([await titleOf(), backend.calls.length]).toEqual(['tea', 3])
})

test('a background refresh is kept if it takes an interceptor above the cache to make it decodable', async () => {
  const spell = (next) => async (request) => {
    const response = await next(request)
    return { ...response, body: { title: `no. ${response.body.title}` } }
  }
  const { todos, backend } = logged(spell, createCache({ staleMs: HOUR }))
  backend.script({ body: { title: 1 } }, { body: { title: 2 } })
  const titles: string[] = []
  for (let count = 0; count < 3; count++) {
    titles.push((await settled(todos.getTodo({ id: 1 }))).title)
    await advance(MINUTE)
  }
  expect(titles).toEqual(['no. 1', 'no. 1', 'no. 2'])
})

test('each attempt at an outbox entry has a record, and onError hears none that will be repeated', async () => {
  const { client, records, errors, backend } = logged()
  backend.script(UNAVAILABLE)
  const outbox = createOutbox(client)
  await settled(outbox.request({ path: '/v1/thing', body: {} }))
  await advance(MINUTE)
  expect([records.map(({ outcome }) => outcome), errors]).toEqual([['unavailable', 'ok'], []])
})

test('an interceptor may build a request from its public fields alone', async () => {
  const rebuild =
    (next) =>
    ({ name, method, url, headers, timeoutMs, auth, idempotent }) =>
      next({ name, method, url, headers, timeoutMs, auth, idempotent })
  const { get, backend, records } = logged(rebuild, createCache({ ttlMs: HOUR }))
  expect(await settled(get())).toEqual({ path: '/v1/thing' })
  expect([backend.calls[0].user, records[0].outcome]).toEqual(['ann', 'ok'])
})
