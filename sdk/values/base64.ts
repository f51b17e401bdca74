import { ALPHABET, atob } from '../util/atob'

/** Writes bytes as padded standard base64, the form that a `bytes` field has in a response. */
export function toBase64(data: ArrayBuffer | Uint8Array): string {
  if (!isBinary(data)) throw new TypeError('toBase64 needs an ArrayBuffer or a Uint8Array')
  const bytes = ArrayBuffer.isView(data) ? data : new Uint8Array(data)
  let text = ''
  for (let index = 0; index < bytes.length; index += 3) {
    // Past the end an element is undefined, which shifts as zero.
    const bits = (bytes[index]! << 16) | (bytes[index + 1]! << 8) | bytes[index + 2]!
    text += ALPHABET[bits >> 18]! + ALPHABET[(bits >> 12) & 63] + ALPHABET[(bits >> 6) & 63] + ALPHABET[bits & 63]
  }
  return pad(text.slice(0, Math.ceil((bytes.length * 4) / 3)))
}

/**
 * Reads a `bytes` field. It takes standard or URL-safe base64, padded or not, and throws on anything else.
 *
 * @example
 * wx.getFileSystemManager().writeFileSync(path, fromBase64(avatar.image))
 */
export function fromBase64(base64: string): ArrayBuffer {
  const standard = normalizeBase64(base64)
  if (standard === undefined) throw new TypeError('fromBase64 needs a base64 string')
  const binary = atob(standard)
  const bytes = new Uint8Array(binary.length)
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index)
  return bytes.buffer
}

/** By tag, not instanceof: the buffers that wx gives can come from another realm. */
export function isBinary(value: unknown): value is ArrayBuffer | Uint8Array {
  return /^\[object (ArrayBuffer|Uint8Array)]$/.test({}.toString.call(value))
}

/** The padded standard form, or `undefined` if the value is not base64. */
export function normalizeBase64(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined
  const digits = value.replace(/==?$/, '')
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) return undefined
  return pad(digits.replace(/-/g, '+').replace(/_/g, '/'))
}

function pad(digits: string): string {
  return digits + '='.repeat(-digits.length & 3)
}
