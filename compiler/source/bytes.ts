/**
 * Bytes held in a string, one in each code unit. A Neat string is any sequence of bytes (`"\xff"`),
 * and this form can be compared, joined and used as a key. ASCII text is its own byte string.
 */
export type ByteString = string;

const nonAscii = /[\u0080-\uffff]/;

/** The UTF-8 encoding of `text`. */
export function bytesOfText(text: string): ByteString {
  return nonAscii.test(text) ? Buffer.from(text, 'utf8').toString('latin1') : text;
}

/** Decodes UTF-8; a malformed sequence becomes U+FFFD. */
export function textOfBytes(bytes: ByteString): string {
  return nonAscii.test(bytes) ? Buffer.from(bytes, 'latin1').toString('utf8') : bytes;
}
