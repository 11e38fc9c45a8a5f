import { isUtf8 } from 'node:buffer';
import { type ByteString, textOfBytes } from '../../source/bytes.ts';
import type { FloatLiteral } from '../tree.ts';

const escapes: Readonly<Record<string, string>> = { '\n': 'n', '\r': 'r', '\t': 't', '\0': '0' };

/** The text that stands between two `quote`s for these bytes. */
export function escapedBytes(bytes: ByteString, quote: '"' | "'"): string {
  const keepsUnicode = isUtf8(Buffer.from(bytes, 'latin1'));
  const escaped = bytes.replace(/[^ -~]|["'$\\]/g, (byte) => {
    if (byte in escapes) return `\\${escapes[byte]}`;
    if (byte === quote || byte === '\\' || (byte === '$' && quote === '"')) return `\\${byte}`;
    if (`"'$`.includes(byte) || (byte >= '\x80' && keepsUnicode)) return byte;
    return `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
  return textOfBytes(escaped);
}

export function floatText({ value, type }: FloatLiteral): string {
  const suffix = type === 'float' ? 'f' : '';
  if (Number.isNaN(value)) return `(0.0${suffix} / 0.0${suffix})`;
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  let magnitude = Math.abs(value);
  if (magnitude === Number.POSITIVE_INFINITY) return `${sign}1.0e999${suffix}`;
  for (let digits = 1; type === 'float' && digits <= 9; digits++) {
    const shorter = Number(magnitude.toPrecision(digits));
    if (Math.fround(shorter) !== Math.abs(value)) continue;
    magnitude = shorter;
    break;
  }
  return `${sign}${String(magnitude).replace(/^\d+(?=e|$)/, '$&.0')}${suffix}`;
}
