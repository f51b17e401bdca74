import { succeeds } from '../../../util/objects'
import { leaveToServer } from '../report'

/** Splits any text as appendix B of RFC 3986 does: scheme, authority, path, query and fragment. */
export function splitUri(text: string): (string | undefined)[] {
  return /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^]*))?$/i.exec(text)!.slice(1)
}

export function hasBadEscape(text: string): boolean {
  return /%(?![\da-f]{2})/i.test(text)
}

/** With no scheme, a colon in the first segment would be read as ending one. */
export function startsLikeScheme(path: string): boolean {
  return /^[^/]*:/.test(path)
}

/** protovalidate's `isUri`, which is RFC 3986's. */
export function isUri(text: string): boolean {
  return splitUri(text)[0] !== undefined && isReference(text)
}

/** protovalidate's `isUriRef`. */
export function isUriRef(text: string): boolean {
  const [scheme, , , query = '', fragment = ''] = splitUri(text)
  // After a URI's bad query or fragment, protovalidate for Go reads on as if a relative reference started there.
  return scheme !== undefined && /[#[]/.test(query + fragment) ? leaveToServer() : isReference(text)
}

function isReference(text: string): boolean {
  const [scheme, authority = '', path = '', query = '', fragment = ''] = splitUri(text)
  if (hasBadEscape(text) || /[^\w.~!$&'()*+,;=%:@/?-]/.test(path + query + fragment)) return false
  return (scheme !== undefined || !startsLikeScheme(path)) && isAuthority(authority)
}

function isAuthority(text: string): boolean {
  const host = /^(?:[\w.~!$&'()*+,;=%:-]*@)?(\[[\w.~!$&'()*+,;=%:-]+]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/.exec(text)?.[1]
  if (host === undefined) return false
  // protovalidate's implementations differ on the addresses that brackets may hold.
  if (host[0] === '[') leaveToServer()
  // It throws unless the escapes spell UTF-8.
  return succeeds(() => decodeURIComponent(host))
}
