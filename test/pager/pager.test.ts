import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { createAbortController } from 'wxgate'
import { createNumberedPager, createPager } from 'wxgate/pager'
import { advance, SECOND, settled, sleep, times, useVirtualClock } from '../support/world'

useVirtualClock()

function setUp(options = {}) {
  const pages = { '': { rows: [1, 2], nextPageToken: 'b' }, b: { rows: [2, 3], nextPageToken: '' } }
  const load = vi.fn(async (token: string, _options) => (await sleep(token ? 2 * SECOND : SECOND), pages[token]))
  const onChange = vi.fn()
  const pager = createPager({ load, items: (page) => page.rows, onChange, ...options })
  return { pager, load, onChange, pages }
}

it('loads each page once, however often the bottom is reached', async () => {
  const { pager, load, onChange } = setUp()
  for (let round = 0; round < 3; round++) await settled(Promise.all([pager.loadMore(), pager.loadMore()]))
  expect(load.mock.calls.map(([token]) => token)).toEqual(['', 'b'])
  expect(onChange.mock.calls.map(([{ loading }]) => loading)).toEqual(['refresh', '', 'more', ''])
  expect(pager.state).toEqual({ items: [1, 2, 2, 3], loading: '', hasMore: false, error: null })
})

it('takes its options from a class, whose methods are inherited', async () => {
  class Rows {
    rows = [1, 2]
    async load() {
      return { rows: this.rows, total: 2, nextPageToken: '' }
    }
    items(page) {
      return page.rows
    }
  }
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const pagers = [createPager(new Rows()), createNumberedPager(new Rows())]
  warn.mockRestore()
  for (const pager of pagers) {
    await settled(pager.refresh())
    expect(pager.state).toEqual({ items: [1, 2], loading: '', hasMore: false, error: null })
  }
})

it('with a key, adds no item twice', async () => {
  const { pager } = setUp({ key: (row) => row })
  await settled(pager.refresh())
  pager.update((rows) => [0, ...rows])
  await settled(pager.loadMore())
  expect(pager.state.items).toEqual([0, 1, 2, 3])
})

it('a refresh beats a late page, and cancels its call', async () => {
  const { pager, load, pages } = setUp()
  await settled(pager.refresh())
  const late = pager.loadMore()
  pages[''].rows = [9]
  await settled(Promise.all([pager.refresh(), late]))
  expect(pager.state).toMatchObject({ items: [9], hasMore: true, loading: '' })
  expect(load.mock.calls.slice(1).map(([, { signal }]) => signal.aborted)).toEqual([true, false])
})

it('keeps its items when a load fails, and tries that page again', async () => {
  const { pager, load } = setUp()
  await settled(pager.refresh())
  load.mockRejectedValueOnce(new Error('offline'))
  await settled(pager.loadMore())
  expect(pager.state).toMatchObject({ items: [1, 2], loading: '', error: { message: 'pager: offline' } })
  await settled(pager.loadMore())
  expect(pager.state).toMatchObject({ items: [1, 2, 2, 3], error: null })
})

it('does not follow a token that points at itself', async () => {
  const { pager, pages } = setUp()
  pages.b.nextPageToken = 'b'
  await settled(pager.refresh())
  await settled(pager.loadMore())
  expect(pager.state).toMatchObject({ items: [1, 2], error: { message: expect.stringMatching(/same page token/) } })
})

it('reads next_page_token too', async () => {
  const { pager, load } = setUp()
  load.mockResolvedValueOnce({ rows: [], next_page_token: 'b' })
  await settled(pager.refresh())
  await settled(pager.loadMore())
  expect(pager.state.items).toEqual([2, 3])
})

it('falls silent when its signal aborts', async () => {
  const { signal, abort } = createAbortController()
  const { pager, load, onChange } = setUp({ signal })
  void pager.refresh()
  abort()
  void pager.refresh()
  await advance(SECOND)
  expect([load.mock.calls.length, load.mock.calls[0][1].signal.aborted, onChange.mock.calls.length]).toEqual([
    1,
    true,
    1,
  ])
})

describe('createNumberedPager', () => {
  it.each([
    ['a total', 5, (rows) => ({ rows, total: 5 }), {}, [1, 2, 3]],
    ["an int64's total", 4, (rows) => ({ rows, count: '4' }), { total: ({ count }) => count }, [1, 2]],
    ['a total that is too high', 3, (rows) => ({ rows, total: 99 }), {}, [1, 2, 3]],
    ['a total that was never set', 5, (rows) => ({ rows, total: '0' }), {}, [1, 2, 3]],
    ['a short page', 3, (rows) => ({ rows }), {}, [1, 2]],
    ['an empty page', 4, (rows) => ({ rows }), {}, [1, 2, 3]],
    ['a first page below pageSize', 1, (rows) => ({ rows }), { pageSize: 2 }, [1]],
    ['nothing', 0, (rows) => ({ rows }), {}, [1]],
  ])('ends by %s', async (_, length, response, options, numbers) => {
    const all = times(length, (index) => index)
    const load = vi.fn(async (page: number) => response(all.slice(2 * page - 2, 2 * page)))
    const pager = createNumberedPager({ load, items: ({ rows }) => rows, ...options })
    for (let count = 0; count < 6; count++) await pager.loadMore()
    expect([pager.state.items, pager.state.hasMore, load.mock.calls.map(([page]) => page)]).toEqual([
      all,
      false,
      numbers,
    ])
  })

  it('tries a failed page again, and starts from 1 at a refresh', async () => {
    const load = vi.fn(async (page: number) => ({ rows: [page], total: 9 }))
    const pager = createNumberedPager({ load, items: ({ rows }) => rows })
    await pager.refresh()
    load.mockRejectedValueOnce(new Error('offline'))
    for (const step of ['loadMore', 'loadMore', 'refresh', 'loadMore']) await pager[step]()
    expect([load.mock.calls.map(([page]) => page), pager.state.items]).toEqual([
      [1, 2, 2, 1, 2],
      [1, 2],
    ])
  })

  it('is named when createPager meets a response that pages by number', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    await createPager({ load: async () => ({ rows: [1], total: '9' }), items: ({ rows }) => rows }).refresh()
    expect(warn.mock.calls).toEqual([[expect.stringContaining('createNumberedPager')]])
    warn.mockRestore()
  })
})

describe('onPatch', () => {
  /** As setData does, it keeps the arrays that it is given, and writes paths into them. */
  function patchedPager() {
    const page = { data: {} as Record<string, never>, sent: 0 }
    const onPatch = (patch) => {
      page.sent += JSON.stringify(patch).length
      for (const [path, value] of Object.entries(patch)) {
        const index = /^items\[(\d+)]$/.exec(path)?.[1]
        Object.assign(index ? page.data.items! : page.data, { [index ?? path]: value })
      }
    }
    const load = async (number: number) => ({
      rows: times(20, (index) => ({ id: `${number * 20 + index}`, title: '买牛奶'.repeat(10), status: 'STATUS_OPEN' })),
      total: 500,
    })
    return { page, pager: createNumberedPager({ load, items: ({ rows }) => rows, onPatch }) }
  }

  it('sends at most 1.3 times the size of a list to load it', async () => {
    const { page, pager } = patchedPager()
    while (pager.state.hasMore) await pager.loadMore()
    expect([page.data, pager.state.items.length]).toEqual([pager.state, 500])
    expect(page.sent).toBeLessThanOrEqual(1.3 * JSON.stringify(pager.state.items).length)
  })

  it('keeps the page equal to the state, whatever is done', async () => {
    const steps = [
      (pager) => pager.refresh(),
      (pager) => pager.loadMore(),
      (pager) => pager.update((items) => items.slice(1)),
      (pager) => pager.update(() => []),
      (pager) => pager.update((items) => [{ id: 'new' }, ...items]),
      (pager) => pager.update((items) => (items.push({ id: 'in place' }), items)),
      (pager) => pager.update((items) => items.map((item, index) => (index === 3 ? { id: 'edited' } : item))),
    ]
    const property = fc.asyncProperty(fc.array(fc.constantFrom(...steps)), async (chosen) => {
      const { page, pager } = patchedPager()
      for (const step of chosen) {
        await step(pager)
        expect(page.data).toEqual(pager.state)
      }
    })
    await fc.assert(property, { seed: 1 })
  })
})
