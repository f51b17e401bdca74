/**
 * Properties that never leave the package: no app, host, server or storage sees them. A minifier cannot know that, so
 * the build shortens them, and the source can keep whole words. Never list one that is also reached through a string.
 */
export const INTERNAL_NAMES: readonly string[] = [
  // The session's.
  'allowsGuest',
  'automaticId',
  'codeTimes',
  'discardRefreshToken',
  'failedLogins',
  'holdsLock',
  'isHeld',
  'isWrite',
  'lifetimeMs',
  'promptedAt',
  'readChange',
  'rejectedTokens',
  'rejection',
  'resends',
  'serial',
  'setAutomaticId',
  // Those of calls: their context, timeouts, retries and decoding.
  'expiresAt',
  'callOptions',
  'isForeign',
  'isHandled',
  'respondsWithMessage',
  // Those of queries, pagers, mutations and their bindings.
  'publicStore',
  'setState',
  'isOpen',
  'startLoad',
  'startsShown',
  'nameInErrors',
  'dataField',
  'emptyState',
  'reloadAll',
  'rewind',
  'restart',
  'onWrite',
  'onUserLeft',
  'onNewToken',
  'watchCall',
  'checkUser',
  'stopWatching',
  'onCall',
  'onOutcome',
  'pageRead',
  'accepts',
  'gotStale',
  'firstCursor',
  'loadPage',
  'cursorAfter',
  // typescript-retry-decorator's.
  'backOff',
  'backOffPolicy',
  'backoffStrategy',
  'doRetry',
  'exponentialOption',
  'maxInterval',
  'multiplier',
  'useConsoleLogger',
  'useOriginalError',
]

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'

/** For esbuild. The names are fixed, since each file is compiled by itself. */
export const SHORT_NAMES = {
  mangleProps: new RegExp(`^(${INTERNAL_NAMES.join('|')})$`),
  mangleCache: Object.fromEntries(
    INTERNAL_NAMES.map((name, index) => [name, LETTERS[index] ?? `_${index - LETTERS.length}`]),
  ),
}
