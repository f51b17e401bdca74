// An option that a release took, warned of or refused gets the same from today's package.
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { root } from '../../scripts/shell'
import { BASE_URL, never, settled, useVirtualClock } from '../support/world'
import { createApp } from './app'
import { folderOf, RELEASES } from './releases'

useVirtualClock()
afterEach(() => void vi.restoreAllMocks())

const VALUES = [undefined, null, true, 0, -1, 1.5, 7, NaN, Infinity, '', '7', [], {}, { wrong: 1 }, new Map(), () => {}]

const CALL = 'headers auth timeoutMs signal relogin idempotent retry onResponse meta hostOptions'
const ROUTE = 'method path baseUrl query body'
const QUEUED = 'headers auth timeoutMs meta ttlMs'
const SESSION = 'header scheme maxRelogins persist storageName timeoutMs autoLogin onLoginRequired renewalHeader'
const EXCHANGE = `${SESSION} path body read onReply`
const LIST = 'load items key onChange onPatch signal'
const list = { load: never, items: () => [] }

/** For each function: its options, those that it cannot do without, and a use of it. */
const USES: Record<string, [names: string, required: object, use: (sdk, options) => unknown]> = {
  createClient: [
    'baseUrl auth headers timeoutMs retry interceptors networkInterceptors onError host hostOptions',
    { baseUrl: BASE_URL },
    (sdk, options) => sdk.createClient(options),
  ],
  'a generated method': [CALL, {}, (sdk, options) => sdk.createTodoService(sdk.client).listTodos({}, options)],
  'client.request': [`${CALL} ${ROUTE} responseType`, { path: '/a' }, (sdk, options) => sdk.client.request(options)],
  'a stream': [
    `${CALL} idleTimeoutMs maxMessageLength maxUnread reconnect maxReconnects`,
    {},
    (sdk, options) => sdk.createTodoService(sdk.client).watchTodos({}, options).forEach(String),
  ],
  upload: [
    `${CALL} url filePath name formData query onProgress`,
    { url: '/a', filePath: 'a' },
    (sdk, options) => sdk.upload(sdk.client, options),
  ],
  download: [`${CALL} url query onProgress`, { url: '/a' }, (sdk, options) => sdk.download(sdk.client, options)],
  wechatLogin: [EXCHANGE, {}, (sdk, options) => sdk.logInWith(sdk.wechatLogin(options))],
  refreshTokenLogin: [`${EXCHANGE} fallback`, {}, (sdk, options) => sdk.logInWith(sdk.refreshTokenLogin(options))],
  customLogin: [SESSION, {}, (sdk, options) => sdk.logInWith(sdk.customLogin(never, options))],
  manualLogin: [SESSION, {}, (sdk, options) => sdk.logInWith(sdk.manualLogin(options))],
  createCache: [
    'ttlMs staleMs maxEntries maxLength persist filter outdates',
    {},
    (sdk, options) => sdk.createCache(options),
  ],
  createOutbox: ['ttlMs maxAttempts maxEntries header', {}, (sdk, options) => sdk.closedOutbox(options)],
  'a queued method': [
    QUEUED,
    {},
    (sdk, options) => sdk.closedOutbox().service(sdk.createTodoService).createTodo({}, options),
  ],
  'outbox.request': [`${QUEUED} ${ROUTE}`, { path: '/a' }, (sdk, options) => sdk.closedOutbox().request(options)],
  createPager: [`${LIST} nextPageToken`, list, (sdk, options) => sdk.createPager(options)],
  createNumberedPager: [`${LIST} total pageSize`, list, (sdk, options) => sdk.createNumberedPager(options)],
  envelope: ['ok expired loggedOut fields', { ok: 'ok' }, (sdk, options) => sdk.envelope(options)],
  createLog: ['write', {}, (sdk, options) => sdk.createLog(options)],
  createMock: ['seed delayMs', {}, (sdk, options) => sdk.createMock([], options)],
  byEnvVersion: [
    'develop trial release developOnPhones',
    { release: BASE_URL },
    (sdk, options) => sdk.byEnvVersion(options),
  ],
}
const ENTRIES = ['', '/files', '/login', '/cache', '/outbox', '/pager', '/envelope', '/log', '/mock']

/** The differences that are meant. */
const CHANGED = [
  // These calls dropped an inherited option. Now they use it, and so check it.
  /^(a stream|upload|download): inherited (headers|retry|signal),/,
  // It failed at the end of the stream, with no warning.
  /^a stream: own onResponse,/,
  // A pager that could never load is refused when it is made. Value 15 is a function, which must pass.
  /Pager: \w+ (signal,|load, with value (?!15))/,
]

// The first release warned of nothing.
describe.each(RELEASES.slice(1))('%s', (release) => {
  const [released, today] = [folderOf(release), root].map((build) => {
    const app = createApp(build)
    app.generate(folderOf(release), join(folderOf(release), 'proto'), 'services')
    const entries = ENTRIES.map((entry) => app.require(`wxgate${entry}`))
    return Object.assign({}, ...entries, app.require('wxgate/testing'), app.load('services/todo/v1/todo.ts'))
  })

  async function verdictOf(exports, use, options) {
    const host = exports.createTestWx({ handler: () => ({ status: 404 }) })
    const client = exports.createClient({ baseUrl: BASE_URL, host })
    const logInWith = (auth) => exports.createClient({ baseUrl: BASE_URL, host, auth })
    const closedOutbox = (given) => {
      const outbox = exports.createOutbox(client, given)
      outbox.close()
      return outbox
    }
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    warn.mockClear()
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const run = async () => use({ ...exports, client, logInWith, closedOutbox }, options)
    const error = await settled(
      run().then(
        () => undefined,
        (thrown) => thrown,
      ),
    )
    if (error && (error.source ?? 'client') === 'client' && error.code !== 'internal') return 'refused'
    // An inherited option is compared only on whether it is refused. A later release lists more options.
    const isPlain = Object.getPrototypeOf(options) === Object.prototype
    return (isPlain && warn.mock.calls[0]?.[0].replace(/its options are .*/, '')) || 'taken'
  }

  test.each(Object.keys(USES))('%s', async (title) => {
    const [names, required, use] = USES[title]!
    const verdicts = [{}, {}]
    for (const name of [...names.split(' '), 'timeout', 'unheardOf']) {
      for (const [index, value] of VALUES.entries()) {
        const { [name]: _, ...others } = required as Record<string, unknown>
        const forms = { own: { ...others, [name]: value }, inherited: { __proto__: { [name]: value }, ...others } }
        for (const [form, options] of Object.entries(forms)) {
          const key = `${title}: ${form} ${name}, with value ${index}`
          if (CHANGED.some((pattern) => pattern.test(key))) continue
          verdicts[0]![key] = await verdictOf(released, use, options)
          verdicts[1]![key] = await verdictOf(today, use, options)
        }
      }
    }
    expect(verdicts[1]).toEqual(verdicts[0])
    expect(Object.values(verdicts[0]!)).toContain('taken')
  })
})
