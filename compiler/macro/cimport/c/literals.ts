// The values of C's number, character and string tokens.

import { type ByteString, bytesOfText } from '../../../source/bytes.ts';
import { type Constant, giveUp, integerType, longSize, type System } from './model.ts';

const longestNumber = 200;

export function numberConstant(written: string, system: System): Constant {
  if (written.length > longestNumber) giveUp();
  const token = written.replaceAll("'", '');
  const integer = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)([ul]*)$/.exec(token.toLowerCase());
  if (integer === null) return floatConstant(token.toLowerCase());
  const [, digits, suffix] = integer;
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const longs = suffix.replaceAll('u', '').length;
  const leastSize = [4, longSize(system), 8][longs] ?? giveUp();
  const isUnsigned = suffix.includes('u');
  for (const size of leastSize === 4 ? [4, 8] : [8]) {
    const limit = 1n << BigInt(size * 8);
    if (!isUnsigned && value < limit / 2n) {
      return { kind: 'integer', value, type: integerType(size, true) };
    }
    if (value < limit && (isUnsigned || digits.startsWith('0') || size === 8)) {
      return { kind: 'integer', value, type: integerType(size, false) };
    }
  }
  return giveUp();
}

function floatConstant(token: string): Constant {
  const decimal = /^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(f|l|f32|f64|f32x|f64x|f128|)$/.exec(token);
  const hex = /^0x([\da-f]*)\.?([\da-f]*)p([-+]?\d+)([fl]?)$/.exec(token);
  let value: number;
  if (decimal !== null) value = Number(decimal[1]);
  else if (hex !== null) {
    const fraction = Number(BigInt(`0x0${hex[1]}${hex[2]}`)) / 16 ** hex[2].length;
    value = fraction * 2 ** Number(hex[3]);
  } else return giveUp();
  const suffix = decimal?.[2] ?? hex?.[4];
  const isSingle = suffix === 'f' || suffix === 'f32';
  return isSingle ? { kind: 'float', value: Math.fround(value) } : { kind: 'double', value };
}

const namedEscapes = new Map(
  Object.entries({ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 }),
);

/** Gives up on a wide literal, since Neat has no such text. */
export function quotedBytes(token: string): ByteString {
  const [, , inside] = /^(?:u8)?(["'])(.*)\1$/s.exec(token) ?? giveUp();
  const escapes = /\\(?:x([\da-fA-F]+)|([0-7]{1,3})|u([\da-fA-F]{4})|(.))/gs;
  return bytesOfText(inside).replace(escapes, (_, hex, octal, unicode, letter) => {
    if (unicode) return bytesOfText(String.fromCharCode(Number.parseInt(unicode, 16)));
    if (letter) return String.fromCharCode(namedEscapes.get(letter) ?? letter.charCodeAt(0));
    return String.fromCharCode(Number.parseInt(hex ?? octal, hex ? 16 : 8) & 255);
  });
}

/** A character constant is an `int`: one byte is signed, and several are packed as GCC packs them. */
export function characterValue(token: string): bigint {
  const isWide = /^[LuU]'/.test(token);
  const codes = Array.from(quotedBytes(isWide ? token.slice(1) : token), (byte) =>
    byte.charCodeAt(0),
  );
  if (codes.length === 0 || (isWide && (codes.length > 1 || /\\[xu]/.test(token)))) giveUp();
  const packed = codes.reduce((sum, code) => (sum << 8) | code, 0);
  return BigInt(codes.length === 1 && !isWide ? (packed << 24) >> 24 : packed);
}

/** A string literal for these bytes. */
export function quotedInC(bytes: ByteString): string {
  const escaped = (byte: string) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${bytes.replace(/[^ -~]|["\\?$]/g, escaped)}"`;
}
