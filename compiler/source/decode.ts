// Turning the bytes of a file, as editors save them, into text.

import { isUtf8 } from 'node:buffer';
import { fail } from './diagnostic.ts';
import type { SourceFile, Span } from './file.ts';
import { sourceLimits } from './limits.ts';

/**
 * Reads UTF-8 and UTF-16, with or without a byte order mark, and makes every line end in LF.
 * Throws a `CompileError` for anything else.
 */
export function decodeSource(id: number, path: string, bytes: Uint8Array): SourceFile {
  const endOf = (text: string): Span => {
    const file = { id, path, text: withLineFeeds(text) };
    return { file, start: file.text.length, end: file.text.length };
  };
  const help = ['save it as UTF-8'];
  if (bytes.length > sourceLimits.fileBytes) {
    const limit = `${sourceLimits.fileBytes / 2 ** 20} MiB`;
    fail(endOf(''), `this file is larger than ${limit}`, { help: ['split it into modules'] });
  }
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const encoding = detectEncoding(buffer);
  if (encoding === 'utf-32') fail(endOf(''), 'this file is encoded in UTF-32', { help });
  if (encoding === 'utf-8' && !isUtf8(buffer)) refuseLegacyText(id, path, buffer);
  if (encoding === 'utf-8') {
    const text = buffer.toString('utf8');
    return { id, path, text: withLineFeeds(text.startsWith('\ufeff') ? text.slice(1) : text) };
  }
  const text = new TextDecoder(encoding).decode(buffer);
  if (buffer.length % 2 === 1) {
    fail(endOf(text.slice(0, -1)), 'this UTF-16 file ends in the middle of a character', { help });
  }
  return { id, path, text: withLineFeeds(text) };
}

export function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text;
  return text.includes('\n') ? text.replaceAll('\r\n', '\n') : text.replaceAll('\r', '\n');
}

/** Without a mark, the zero bytes of the first character tell, which is ASCII in any valid file. */
export function detectEncoding(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' {
  if (bytes[0] > 0 && bytes[0] < 0xfe && bytes[1] > 0) return 'utf-8';
  const head = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|(?!00)..000000|000000(?!00))/.test(head)) return 'utf-32';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(head)) return 'utf-16le';
  return /^(feff|00(?!00)..00(?!00)..)/.test(head) ? 'utf-16be' : 'utf-8';
}

/** Code pages, each with what text in it looks like once decoded. The first that fits is named. */
const legacyEncodings = [
  { label: 'shift_jis', name: 'Shift JIS', sign: /[\u3041-\u30ff]{2}/ },
  {
    label: 'windows-1251',
    name: 'Windows-1251',
    sign: /(?<![\u0400-\u04ff])[А-я][а-я]{2,}(?![\u0400-\u04ff])/,
  },
  { label: 'euc-kr', name: 'EUC-KR', sign: /^(?!.*[\u4e00-\u9fff\ufffd]).*[\uac00-\ud7a3]{2}/s },
  { label: 'gbk', name: 'GBK', sign: /[\u4e00-\u9fff]{3}/ },
];

function refuseLegacyText(id: number, path: string, bytes: Buffer): never {
  const sample = bytes.subarray(0, 1 << 20);
  const guess = legacyEncodings.find(({ label, sign }) => sign.test(decodeLegacy(label, sample)));
  const { label, name } = guess ?? { label: 'windows-1252', name: 'Windows-1252 (Latin-1)' };
  // The first byte that does not survive a round trip through UTF-8 is in the first bad sequence.
  const again = Buffer.from(bytes.toString('utf8'));
  const offset = bytes.findIndex((byte, index) => byte !== again[index]);
  const bad = offset < 0 ? bytes.length - 1 : offset;
  const before = withLineFeeds(new TextDecoder().decode(bytes.subarray(0, bad)));
  const [restOfLine] = decodeLegacy(label, bytes.subarray(bad, bad + 200)).split(/[\r\n]/);
  const file = { id, path, text: before + restOfLine };
  const span = { file, start: before.length, end: before.length + 1 };
  return fail(span, `this file is not UTF-8; it looks like the legacy code page ${name}`, {
    help: [`save it as UTF-8, or convert it with \`iconv -f ${label} -t utf-8\``],
  });
}

/** A Node built without full ICU knows no code pages. */
function decodeLegacy(label: string, bytes: Buffer): string {
  try {
    return new TextDecoder(label).decode(bytes);
  } catch {
    return bytes.toString('latin1');
  }
}
