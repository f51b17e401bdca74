import { isBinary, normalizeBase64, toBase64 } from '../../values/base64'
import { refuse } from '../check'
import type { Encoder } from '../types'
import { special } from './special'

/** Bytes in standard base64, in a URL too. */
export const standardBytes: Encoder = (value, field) =>
  (isBinary(value) ? toBase64(value) : normalizeBase64(value)) ??
  refuse(field, 'must be a base64 string, an ArrayBuffer or a Uint8Array')

/** Bytes that a URL carries in URL-safe base64. */
export const bytes: Encoder = (value, field) => {
  const base64 = standardBytes(value, field) as string
  return special(
    () => base64,
    () => base64.replace(/\+/g, '-').replace(/\//g, '_'),
  )
}
