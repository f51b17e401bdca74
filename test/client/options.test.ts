import { afterEach, describe, expect, it, vi } from 'vitest'
import { byEnvVersion, createClient, wechatLogin } from 'wxgate'
import { createCache } from 'wxgate/cache'
import { envelope } from 'wxgate/envelope'
import { download, upload } from 'wxgate/files'
import { alipayHost, cloudHost } from 'wxgate/hosts'
import { customLogin, manualLogin, refreshTokenLogin } from 'wxgate/login'
import { createOutbox } from 'wxgate/outbox'
import { createPager } from 'wxgate/pager'
import { createTodoService } from '../../miniprogram/services/todo/v1/todo'
import { advance, BASE_URL, createWorld, failure, never, settled, status, useVirtualClock } from '../support/world'

useVirtualClock()
afterEach(() => void vi.restoreAllMocks())

function watchWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  return () => warn.mock.calls.flat()
}

describe('an option that would be dropped gets one warning', () => {
  it.each([
    [{ header: { a: 'b' } }, /TodoService\.ListTodos ignores the option header; use headers$/],
    [{ timeout: 5 }, /timeout; use timeoutMs$/],
    [{ loading: true }, /loading; its options are .*meta/],
    [{ constructor: 1 }, /ignores the option constructor/],
    [{ headers: () => ({ a: 'b' }) }, /headers to be of type object, not function$/],
    [{ headers: new Map([['a', 'b']]) }, /headers to be of type object, not map$/],
    [{ auth: 'false' }, /auth to be of type boolean or 'optional', not string$/],
    [{ hostOptions: { timeout: 1 } }, /ignores timeout in hostOptions/],
    [5000, /options in an object, not a number$/],
  ])('on a generated method: %o', async (options, message) => {
    const warnings = watchWarnings()
    const todos = createTodoService(createWorld().client)
    for (let count = 0; count < 3; count++) await settled(todos.listTodos({}, options as never))
    expect(warnings()).toEqual([expect.stringMatching(message)])
  })

  const { client } = createWorld({}, { handler: () => status(404, 5) })
  const wrong = (options: object) => options as never
  it.each([
    [() => wechatLogin(wrong({ url: '/login' })), /wechatLogin ignores the option url; use path$/],
    [() => wechatLogin(wrong({ persist: 'false' })), /persist to be of type boolean/],
    [() => customLogin(never, wrong({ timeout: 1 })), /customLogin .* use timeoutMs$/],
    [() => manualLogin(wrong({ headers: {} })), /manualLogin ignores the option headers/],
    [() => refreshTokenLogin(wrong({ url: '/refresh' })), /refreshTokenLogin .* use path$/],
    [() => createClient(wrong({ baseUrl: BASE_URL, headers: () => ({}) })), /createClient needs the option headers/],
    [() => createCache(wrong({ ttl: 1 })), /use ttlMs$/],
    [() => createOutbox(client, wrong({ ttl: 1 })), /createOutbox .* use ttlMs$/],
    [() => createPager(wrong({ load: never, onchange() {} })), /use onChange$/],
    [() => envelope(wrong({ ok: 0, fields: { msg: 'm' } })), /fields ignores the option msg/],
    [() => byEnvVersion(wrong({ release: BASE_URL, dev: BASE_URL })), /use develop$/],
    [() => cloudHost(wrong({}), wrong({ env: 'a', service: 'b', path: '/' })), /cloudHost ignores/],
    [() => upload(client, wrong({ url: '/a', filePath: 'a', header: {} })), /use headers$/],
    [() => download(client, wrong({ url: '/a', timeout: 1 })), /use timeoutMs$/],
    [() => createTodoService(client).watchTodos({}, wrong({ idleTimeout: 1 })), /use idleTimeoutMs$/],
    [
      () =>
        createOutbox(client)
          .service(createTodoService)
          .createTodo({}, wrong({ retry: false })),
      /option retry/,
    ],
  ])('elsewhere: %s', async (use, message) => {
    const warnings = watchWarnings()
    await settled(Promise.allSettled([use()]))
    expect(warnings()).toEqual([expect.stringMatching(message)])
  })

  it('and a right one, or one that is unset, gets none', async () => {
    const warnings = watchWarnings()
    const auth = refreshTokenLogin({
      fallback: wechatLogin({ path: '/v1/auth/login', onLoginRequired: async () => {} }),
    })
    const todos = createTodoService(createWorld({ auth }).client)
    await settled(
      todos.listTodos({}, wrong({ auth: true, retry: false, signal: new AbortController().signal, x: undefined })),
    )
    await settled(todos.listTodos({}, { auth: 'optional', meta: {}, hostOptions: { enableHttp2: true } }))
    expect(warnings()).toEqual([])
  })
})

it('an inherited option is checked, since it is used', async () => {
  const todos = createTodoService(createWorld().client)
  const error = await failure(todos.listTodos({}, Object.create({ timeoutMs: -1 })))
  expect(error.message).toBe('TodoService.ListTodos: timeoutMs must be above 0')
})

it('and a reconnection uses it too', async () => {
  const { client, backend } = createWorld({ retry: false })
  backend.script(status(503, 14), { chunks: ['{"result":{}}'] })
  const request = { extra: 1 } as never
  const options = { __proto__: { unknownFields: 'ignore' }, reconnect: () => request }
  await settled(createTodoService(client).watchTodos(request, options).forEach(String))
  expect(backend.calls).toHaveLength(2)
})

it("what a library put on Object.prototype is no option's rule", () => {
  const extend = vi.fn()
  Object.assign(Object.prototype, { extend })
  try {
    createCache({ ttlMs: 1 })
  } finally {
    Reflect.deleteProperty(Object.prototype, 'extend')
  }
  expect(extend).not.toHaveBeenCalled()
})

it('meta reaches interceptors and onError, and not the host', async () => {
  const seen: unknown[] = []
  const note = (next) => (request) => (seen.push(request.meta), next(request))
  const onError = vi.fn()
  const { get, wx, client } = createWorld({
    auth: undefined,
    interceptors: [note],
    networkInterceptors: [note],
    onError,
  })
  const request = vi.spyOn(wx, 'request')
  const meta = { quiet: 'very' }
  const sent = await failure(get('/a', { meta }))
  const unsent = await failure(createTodoService(client).getTodo({}, { meta }))
  expect(seen.map((each) => each === meta)).toEqual([true, true])
  expect(onError.mock.calls).toEqual([
    [sent, { name: 'GET /a', meta }],
    [unsent, { name: 'TodoService.GetTodo', meta }],
  ])
  expect(JSON.stringify(request.mock.calls)).not.toContain('very')
})

describe('hostOptions', () => {
  it("of a call add to the client's, which the login gets too", async () => {
    const { get, wx } = createWorld({ hostOptions: { enableHttp2: true, enableQuic: true } })
    const request = vi.spyOn(wx, 'request')
    await settled(get('/a', { hostOptions: { enableQuic: false, enableProfile: true } }))
    expect(request.mock.calls.flat()).toMatchObject([
      { enableHttp2: true, enableQuic: true },
      { enableHttp2: true, enableQuic: false, enableProfile: true },
    ])
  })

  it('cannot replace what wxgate sets', async () => {
    watchWarnings()
    const hostOptions = { url: 'https://a.example', data: 'x', enableChunked: true, redirect: 'follow', success() {} }
    const { get, wx } = createWorld({ hostOptions })
    const request = vi.spyOn(wx, 'request')
    expect(await settled(get('/a'))).toEqual({ path: '/a' })
    expect(request.mock.calls[1][0]).toMatchObject({ url: `${BASE_URL}/a`, data: undefined, redirect: 'manual' })
  })

  it.each([
    ['wx', (request) => ({ request }), BASE_URL],
    ['Alipay', (request) => alipayHost({ request }), BASE_URL],
    [
      'Cloud Run',
      (callContainer) => cloudHost({ cloud: { callContainer } } as never, { env: 'a', service: 'b' }),
      'https://b.a.invalid',
    ],
  ])('reach %s, and hostResponse has what it answered', async (_, hostOf, baseUrl) => {
    const answer = { statusCode: 200, data: '{}', cookies: ['a=b'], profile: { protocol: 'h2' } }
    const request = vi.fn((options) => void options.success(answer))
    const onResponse = vi.fn()
    const client = createClient({ baseUrl, host: hostOf(request), interceptors: [createCache()] })
    await settled(client.request({ path: '/a', hostOptions: { enableCookie: true }, onResponse }))
    expect([request.mock.calls[0][0].enableCookie, onResponse.mock.calls[0][0].hostResponse]).toMatchObject([
      true,
      answer,
    ])
  })
})

it('a promise as a body is refused, wherever it is given', async () => {
  const body = Promise.resolve({})
  const { post, client, backend } = createWorld()
  const swap = (next) => (request) => next({ ...request, body })
  const errors = [
    await failure(post('/a', { body })),
    await failure(createOutbox(client).request({ path: '/a', body })),
    await failure(createWorld({ auth: undefined, interceptors: [swap] }).post()),
    await failure(
      createWorld({ auth: customLogin(({ request }) => request({ method: 'POST', path: '/a', body })) }).get(),
    ),
  ]
  for (const { message } of errors) expect(message).toMatch(/body is a promise/)
  expect((await failure(createTodoService(client).createTodo(body as never))).code).toBe('invalid_argument')
  await advance()
  expect(backend.calls).toEqual([])
})
