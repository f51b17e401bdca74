// A list in storage, where a change costs the one item that it touches. The outbox and the cache each have one.
//
// Format 2 has a header under `<name>`, `{ version: 2, slots, revision, changed }`, and a key for each item under
// `<name>/<slot>`, `{ version: 2, position, item }`. Format 1 has all its items under `<name>`.
import { ignoringErrors, isRecord, merge, succeeds } from '../util/objects'
import { storageKey, type StorageKey, type StorageScope } from './key'

const FORMAT_VERSION = 2
/** How many slots are searched when the header is damaged or lost. */
const SLOTS_TO_SEARCH = 1000
/** A header that claims more is damaged: 10 MB of storage cannot hold so many. */
const MAX_SLOTS = 100_000
/** How many changes a header lists. A copy that has missed more reads every slot again. */
const CHANGES_LISTED = 8

export interface ListFormat<Item> {
  readonly name: string
  /** The field that holds the items in format 1. */
  readonly format1Field: string
  idOf(item: Item): string
  /** Checks what was found at `place`, which is unique in the list. `undefined` drops it. */
  toItem(stored: unknown, place: string): Item | undefined
}

/**
 * Each method reads the header first, so another copy of the SDK can share the list, and what cannot be read is never
 * written over. One that throws has changed no item.
 */
export interface StoredList<Item> {
  /** In order. */
  items(): Item[]
  get(id: string): Item | undefined
  /** Replaces the item that has its id, or else adds it at the end. */
  put(item: Item, moveToEnd?: boolean): void
  remove(id: string): void
}

interface Row<Item> {
  readonly item: Item
  readonly slot: number
  readonly position: number
}

interface Header {
  /** No item is in a slot of this number or above. */
  readonly slots: number
  /** Changes with every change of an item, which tells other copies to read them again. */
  readonly revision: number
  /** The slot of each of the last changes, newest first. */
  readonly changed: readonly number[]
}

function isHeader(stored: unknown): stored is Header {
  const { version, slots, revision, changed } = Object(stored) as Header & { version: unknown }
  const hasCounts = Number.isInteger(slots) && slots <= MAX_SLOTS && Number.isInteger(revision)
  return version === FORMAT_VERSION && hasCounts && Array.isArray(changed)
}

/** The first is random, so that a list which was emptied and filled again is not taken for the old one. */
function nextRevision(header: Header | undefined): number {
  return header ? header.revision + 1 : Math.floor(1e14 + Math.random() * 8e14)
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index)
}

export function createStoredList<Item>(scope: StorageScope, format: ListFormat<Item>): StoredList<Item> {
  const { name, format1Field, idOf, toItem } = format
  const headerKey = storageKey(scope, name)
  const slotKey = (slot: number): StorageKey => storageKey(scope, `${name}/${slot}`)
  /** What storage held at `header`'s revision, by id and in order. */
  let rows = new Map<string, Row<Item>>()
  let header: Header | undefined
  /** Above the position of every row. */
  let nextPosition = 0
  /** The list is still in format 1, since there was no room to migrate it. It is then read and written whole. */
  let isFormat1 = false

  const setRows = (list: Row<Item>[]): void => {
    rows = new Map(list.sort((a, b) => a.position - b.position).map((row) => [idOf(row.item), row]))
    nextPosition = (list[list.length - 1]?.position ?? -1) + 1
  }
  const writeRow = ({ item, slot, position }: Row<Item>): void =>
    slotKey(slot).set({ version: FORMAT_VERSION, position, item })
  /** With no `slot`, every one may have changed. */
  const writeHeader = (slots: number, slot?: number): void => {
    const changed = slot === undefined ? [] : [slot, ...(header?.changed ?? [])].slice(0, CHANGES_LISTED)
    const next = { slots, revision: nextRevision(header), changed }
    headerKey.set(merge({ version: FORMAT_VERSION }, next))
    header = next
  }

  const readSlots = (slots: Iterable<number>): Row<Item>[] => {
    const found: Row<Item>[] = []
    for (const slot of slots) {
      const stored = slotKey(slot).get()
      if (stored === undefined) continue
      const isWhole = isRecord(stored) && stored.version === FORMAT_VERSION && typeof stored.position === 'number'
      const item = toItem(isWhole ? stored.item : stored, `slot-${slot}`)
      if (item) found.push({ item, slot, position: isWhole ? (stored.position as number) : -1 })
      else ignoringErrors(slotKey(slot).remove)
    }
    return found
  }

  /** From the last to the first, so that a kill leaves no gap to hide one behind. */
  const removeCopies = (): void => {
    let count = 0
    while (slotKey(count).get() !== undefined) count++
    while (count > 0) slotKey(--count).remove()
  }

  /** The items are copied, and then one write replaces format 1 with the header. Until that write, format 1 counts. */
  const migrate = (slots: number): void => {
    removeCopies()
    rows.forEach(writeRow)
    writeHeader(slots)
  }

  const loadFormat1 = (stored: unknown[]): void => {
    const items = stored.map((value, index) => toItem(value, `${index}`)).filter((item) => item !== undefined)
    setRows(items.map((item, index) => ({ item, slot: index, position: index })))
    // It is tried once for each run of the app.
    if (isFormat1) return
    isFormat1 = !succeeds(() => migrate(items.length))
    if (isFormat1) ignoringErrors(removeCopies)
  }

  /** Keeps the items that can be found, and what was in the header's place as one more. */
  const repairHeader = (damaged: unknown): void => {
    const found = readSlots(range(SLOTS_TO_SEARCH))
    let slots = found.length > 0 ? found[found.length - 1]!.slot + 1 : 0
    const item = damaged === undefined ? undefined : toItem(damaged, 'header')
    if (item) found.push({ item, slot: slots++, position: -1 })
    if (item) writeRow(found[found.length - 1]!)
    writeHeader(slots)
    setRows(found)
  }

  /** Reads the slots that another copy has changed. */
  const catchUp = (stored: Header): void => {
    const missed = stored.revision - (header?.revision ?? NaN)
    const isListed = missed > 0 && missed <= stored.changed.length
    const slots = new Set(isListed ? stored.changed.slice(0, missed) : range(stored.slots))
    const unchanged = isListed ? Array.from(rows.values()).filter(({ slot }) => !slots.has(slot)) : []
    setRows(unchanged.concat(readSlots(slots)))
    header = stored
  }

  const load = (): void => {
    const stored = headerKey.get()
    const fields = Object(stored) as Record<string, unknown>
    if (Number(fields.version) > FORMAT_VERSION) throw new Error('a later version of wxgate wrote it')
    if (fields.version === 1 && Array.isArray(fields[format1Field])) return loadFormat1(fields[format1Field])
    isFormat1 = false
    if (stored === undefined && slotKey(0).get() === undefined) {
      header = undefined
      rows.clear()
    } else if (!isHeader(stored)) {
      repairHeader(stored)
    } else if (stored.revision !== header?.revision) {
      catchUp(stored)
    }
  }

  const items = (): Item[] => Array.from(rows.values()).map(({ item }) => item)
  const writeFormat1 = (): void => {
    // `rows` is read again before its next use, so a failure here leaves nothing wrong behind.
    if (rows.size > 0) headerKey.set({ version: 1, [format1Field]: items() })
    else headerKey.remove()
  }

  const firstFreeSlot = (): number => {
    if (rows.size === (header?.slots ?? 0)) return rows.size
    const used = new Set(Array.from(rows.values(), ({ slot }) => slot))
    let slot = 0
    while (used.has(slot)) slot++
    return slot
  }

  return {
    items() {
      load()
      return items()
    },
    get(id) {
      load()
      return rows.get(id)?.item
    },
    put(item, moveToEnd) {
      load()
      const id = idOf(item)
      const old = rows.get(id)
      const row = {
        item,
        slot: old?.slot ?? firstFreeSlot(),
        position: old && !moveToEnd ? old.position : nextPosition++,
      }
      if (!isFormat1) {
        // The header goes first: a kill after it leaves an empty slot, and never an item that nobody looks for.
        writeHeader(Math.max(header?.slots ?? 0, row.slot + 1), row.slot)
        writeRow(row)
      }
      if (moveToEnd) rows.delete(id)
      rows.set(id, row)
      if (isFormat1) writeFormat1()
    },
    remove(id) {
      load()
      const row = rows.get(id)
      if (!row) return
      if (!isFormat1) slotKey(row.slot).remove()
      rows.delete(id)
      if (isFormat1) writeFormat1()
      else ignoringErrors(() => (rows.size > 0 ? writeHeader(header!.slots, row.slot) : headerKey.remove()))
    },
  }
}
