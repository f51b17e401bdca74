// What the adapters share.
import type { FailureMeaning, HostCallbacks, HostFailure } from '../../core/host-types'
import { ignore } from '../../util/listeners'
import { isPromise, merge } from '../../util/objects'
import { findMeaning, type FailureRule } from '../failure'

export type Functions = Record<string, ((...args: unknown[]) => unknown) | undefined>

type Failing = Pick<HostCallbacks<never>, 'fail'>

export const NO_FILE: FailureMeaning = ['invalid_argument', 'setup', 'filePath must name a local file']

/** Some vendors return a promise beside calling back, and its rejection would go unhandled. */
export function invoke<Result = unknown>(vendor: object, name: string, ...args: unknown[]): Result {
  const result = (vendor as Functions)[name]!(...args)
  if (isPromise(result)) result.then(ignore, ignore)
  return result as Result
}

/** Fails a task as `unimplemented`, which is never retried. */
export function refuse({ fail }: Failing, vendor: string, feature: string, fix?: string): undefined {
  fail({ errMsg: `${vendor} does not support ${feature}`, meaning: ['unimplemented', 'setup', fix] })
}

/** A task's options, with the vendor's rules applied to its failure. A failure that none matches is read as WeChat's. */
export function withRules<Options extends Failing>(
  options: Options,
  rules: readonly FailureRule[],
  describe: (failure: HostFailure) => string = ({ errMsg = '' }) => errMsg,
): Options {
  return merge(options, {
    fail(failure: HostFailure) {
      const errMsg = describe(failure)
      options.fail(merge(failure, { errMsg, meaning: failure.meaning ?? findMeaning(rules, errMsg) }))
    },
  })
}
