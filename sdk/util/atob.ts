export const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

/** Decodes standard base64, padded or not, into a string of bytes. The build also hands it to jwt-decode. */
export function atob(text: string): string {
  let bytes = ''
  let bits = 0
  let count = 0
  for (const character of text.replace(/==?$/, '')) {
    const digit = ALPHABET.indexOf(character)
    if (digit < 0) throw new Error('not base64')
    bits = (bits << 6) | digit
    count += 6
    if (count >= 8) bytes += String.fromCharCode((bits >> (count -= 8)) & 0xff)
  }
  return bytes
}
