import { ignoringErrors } from './objects'

/** Whether JSON text may hold an unquoted integer that parsing would round. */
export function hasLongInteger(text: string): boolean {
  return /(^|[:,[])\s*-?\d{16}/.test(text)
}

/**
 * `JSON.parse`, except that an integer which a number cannot hold exactly becomes a string of its digits. It throws on
 * the same texts, and takes linear time.
 */
export function parseExactJson(text: string): unknown {
  // Parsed first, so that only valid JSON is rewritten: quoting could mend a key that is a bare number.
  const rounded: unknown = JSON.parse(text)
  if (!hasLongInteger(text)) return rounded

  // One pattern for a whole string would overflow the stack on a long one, so quotes and escapes are separate tokens.
  let isInString = false
  const quoted = text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString
    return !isInString && /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token
  })
  return quoted.length === text.length ? rounded : JSON.parse(quoted)
}

/** `undefined` for text that is not JSON. */
export function parseWithLongIntegers(text: string): unknown {
  // trim takes a byte-order mark too.
  return ignoringErrors(() => parseExactJson(text.trim()))
}
