// The only globals, beyond ECMAScript's, that code in sdk/ may use.
declare function setTimeout(callback: () => void, delayMs: number): number
declare function clearTimeout(timer: number | undefined): void
declare const console: { error(error: unknown): void; warn(message: string): void; log(...values: unknown[]): void }
