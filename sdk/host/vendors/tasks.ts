// A vendor's functions that answer later, such as `request` and `login`, made to end as those of wx do.
import type { HostCallbacks, HostFailure, HostResponse, HostTask } from '../../core/host-types'
import { isPromise, merge } from '../../util/objects'
import { invoke, type Functions } from './vendor'

type Callbacks = HostCallbacks<never>

/** A result under either family of names, WeChat's or Alipay's. On the web, a failure is an Error. */
interface VendorResult extends Omit<HostResponse, 'header'>, HostFailure {
  status?: number
  header?: HostResponse['header'] | string
  headers?: HostResponse['header']
  message?: string
  errorMessage?: string
}

/** Taro on the web gives a transfer's headers as one text, with a line for each. */
function toHeader(header: VendorResult['header']): HostResponse['header'] {
  if (typeof header !== 'string') return header
  const parsed: Record<string, string> = {}
  for (const line of header.split(/\r?\n/)) {
    const colon = line.indexOf(':')
    if (colon > 0) parsed[line.slice(0, colon)] = line.slice(colon + 1).trim()
  }
  return parsed
}

function toResponse(result: VendorResult): HostResponse {
  const changes = { statusCode: result.statusCode ?? result.status, header: toHeader(result.header ?? result.headers) }
  return merge(result, changes)
}

/** It keeps the vendor's own fields, such as its error code. */
export function toFailure(thrown: unknown): HostFailure {
  if (typeof thrown === 'string') return { errMsg: thrown }
  const failure = Object(thrown) as VendorResult
  return merge(failure, { errMsg: failure.errMsg ?? failure.errorMessage ?? failure.message })
}

function statusOf(result: unknown): number {
  const { statusCode, status } = Object(result) as VendorResult
  return Number(statusCode ?? status)
}

/** The methods that the vendor's task has. What they return is dropped: Taro's `abort` returns a rejected promise. */
function toTask(vendorTask: unknown): HostTask {
  const methods = Object(vendorTask) as Functions
  const task: Functions & HostTask = {}
  for (const name of ['abort', 'onChunkReceived', 'onProgressUpdate']) {
    if (methods[name]) task[name] = (...args) => void invoke(methods, name, ...args)
  }
  if (!methods.onHeadersReceived) return task
  return merge(task, {
    onHeadersReceived: (listener: (event: HostResponse) => void) =>
      void invoke(methods, 'onHeadersReceived', (event: VendorResult) => listener(toResponse(event))),
  })
}

/** The outcome may come through a callback, through a returned promise, or through both. It is passed on once. */
function callOnce(vendor: object, name: string, options: Callbacks, isAnswer: (value: unknown) => boolean): unknown {
  let hasEnded = false
  const end = (callback: (outcome: never) => void, outcome: unknown): void => {
    if (hasEnded) return
    hasEnded = true
    callback(outcome as never)
  }
  const success = (result: unknown): void => end(options.success, result)
  const fail = (failure: unknown): void => end(options.fail, failure)
  const returned = invoke(vendor, name, merge(options, { success, fail }))
  if (isPromise(returned)) returned.then((value) => isAnswer(value) && success(value), fail)
  return returned
}

/** Calls a function that has no task, such as `login`. An async wrapper resolves to nothing, and calls back later. */
export function callAsync(vendor: object, name: string, options: Callbacks): void {
  const fail = (failure: unknown): void => options.fail(toFailure(failure))
  callOnce(vendor, name, merge(options, { fail }), (value) => value !== undefined)
}

/** Starts a task, and hands any result with an HTTP status to `success`. */
export function startTask(vendor: object, name: string, options: HostCallbacks<HostResponse>): HostTask {
  const success = (result?: VendorResult): void => options.success(toResponse(result ?? {}))
  const fail = (failure?: VendorResult): void =>
    statusOf(failure) >= 300 ? success(failure) : options.fail(toFailure(failure))
  // A framework's interceptor can answer or throw by itself, and then only the promise tells.
  return toTask(callOnce(vendor, name, merge(options, { success, fail }), (value) => statusOf(value) > 0))
}
