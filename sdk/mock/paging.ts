// Knows a paged list by the usual names of its fields.
import { isPlainObject } from '../rpc/check'
import { complete, topPosition, type Basis } from './invent'
import { has, keyOf, valueOf, type Values } from './schema'
import type { FieldSchema, MessageSchema } from './types'

/** How many items every list has, over all its pages. */
const TOTAL = 45
const DEFAULT_PAGE_SIZE = 20

// A request may have several of these names, as in a shoe's `size` beside `page_size`. The clearest comes first.
const SIZE = ['pageSize', 'perPage', 'maxResults', 'limit', 'size']
const NUMBER = ['pageNum', 'pageNo', 'pageNumber', 'pageIndex', 'currentPage', 'page', 'current']
const START = ['pageToken', 'cursor', 'offset', 'skip']

const NEXT = /^(nextPageToken|nextToken|nextCursor|cursor)$/
const COUNT = /^(total|totalSize|totalCount|count)$/
const PAGE_COUNT = /^(totalPages?|pageCount|pages)$/
const HAS_MORE = /^(hasMore|hasNext|hasNextPage)$/

export interface Page {
  /** How many items the pages before it have. */
  readonly start: number
  readonly size: number
}

/** What a response may say of its page. */
interface PageFacts {
  readonly size: number
  readonly number: number
  /** How many items this page and those before it have. */
  readonly end: number
  readonly total: number
  readonly pageCount: number
}

/** The page that a request asks for, in its own fields or those of a message in it. */
export function pageOf(request: Values): Page | undefined {
  const values = Object.assign({}, ...Object.values(request).filter(isPlainObject), request) as Values
  const find = (keys: string[]): number | undefined => {
    const value = keys.map((key) => values[key]).find((one) => typeof one === 'string' || typeof one === 'number')
    return value === undefined ? undefined : Math.max(Math.floor(Number(value)) || 0, 0)
  }
  const [size, number, start] = [SIZE, NUMBER, START].map(find)
  if ((size ?? number ?? start) === undefined) return undefined
  const pageSize = size || DEFAULT_PAGE_SIZE
  return { size: pageSize, start: start || ((number || 1) - 1) * pageSize }
}

/** The field that holds a page's items. */
export function itemsFieldOf(fields: MessageSchema): FieldSchema | undefined {
  const lists = fields.filter(({ shape }) => shape === 'list')
  return lists.find(({ type }) => typeof type === 'function') ?? lists[0]
}

/** A page's items, and what its response says of the rest. If a handler gave the items, they are the last. */
export function pageValues(fields: MessageSchema, items: FieldSchema, given: Values, page: Page, basis: Basis): Values {
  const givenItems = valueOf(given, items)
  const length = Array.isArray(givenItems) ? givenItems.length : Math.max(Math.min(page.size, TOTAL - page.start), 0)
  const end = page.start + length
  const number = Math.floor(page.start / page.size) + 1
  const [total, pageCount] = has(given, keyOf(items)) ? [end, number] : [TOTAL, Math.ceil(TOTAL / page.size)]
  const values = describePage(fields, { size: page.size, number, end, total, pageCount }, true)
  values[keyOf(items)] = Array.from({ length }, (_, index) =>
    complete(items.type, undefined, topPosition(basis, page.start + index + 1)),
  )
  return values
}

function describePage(fields: MessageSchema, facts: PageFacts, looksInside: boolean): Values {
  const { size, number, end, total, pageCount } = facts
  const values: Values = {}
  for (const field of fields.filter(({ shape, oneof }) => !shape && !oneof)) {
    const { type } = field
    const key = keyOf(field)
    const isInteger = typeof type === 'string' && type.includes('int')
    const takesDigits = isInteger || type === 'string'
    if (takesDigits && NEXT.test(key)) values[key] = end < total ? `${end}` : undefined
    if (takesDigits && COUNT.test(key)) values[key] = `${total}`
    if (takesDigits && PAGE_COUNT.test(key)) values[key] = `${pageCount}`
    if (isInteger && SIZE.includes(key)) values[key] = `${size}`
    if (isInteger && NUMBER.includes(key)) values[key] = `${number}`
    if (type === 'bool' && HAS_MORE.test(key)) values[key] = end < total
    if (typeof type === 'function' && looksInside && /pag|meta/i.test(key)) {
      values[key] = describePage(type(), facts, false)
    }
  }
  return values
}
