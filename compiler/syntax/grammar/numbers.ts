import { warningAt } from '../../source/diagnostic.ts';
import { fix, insertAfter } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { isDigit } from '../lexer/characters.ts';
import { Token } from '../lexer/tokens.ts';
import type { Parser } from '../parser.ts';
import type { FloatLiteral, IntegerLiteral } from '../tree.ts';

const longMax = 2n ** 63n - 1n;
const patternMax = 2n ** 64n - 1n;

/** `negated` says that a `-` stands before it, which makes room for the least `long`. */
export function parseNumber(parser: Parser, negated = false): IntegerLiteral | FloatLiteral {
  const span = parser.takeSpan();
  const small = smallValue(span);
  if (small !== undefined) return { kind: 'integer', value: small, prefixed: false, span };
  const written = spanText(span);
  const text = written.includes('_') ? written.replaceAll('_', '') : written;
  const prefixed = text[1] === 'x' || text[1] === 'b';
  if (prefixed || !/[.eEf]/.test(text)) {
    // Converting digits takes quadratic time, and no value that fits has this many.
    const tooLong = text.length > 80 && text.replace(/^(0[xb])?0*/, '').length > 64;
    const value = tooLong ? patternMax + 1n : BigInt(text);
    if (prefixed && value > patternMax) {
      parser.report(span, 'this number has more than 64 bits');
    } else if (!prefixed && value > longMax && !(negated && value === longMax + 1n)) {
      const help = `the greatest \`long\` is ${longMax}; add \`.0\` to make it a \`double\``;
      const message = 'this number is too large for `long`, and is read as the greatest one';
      const details = { help: [fix(help, insertAfter(span, '.0'))] };
      parser.diagnostics.push(warningAt('large-number', span, message, details));
      return { kind: 'integer', value: longMax, prefixed, span };
    }
    return { kind: 'integer', value, prefixed, span };
  }
  if (!text.endsWith('f')) return { kind: 'float', value: Number(text), type: 'double', span };
  return { kind: 'float', value: nearestFloat(text.slice(0, -1)), type: 'float', span };
}

/** The one number that fits a `long` only after a `-`. */
export function atMagnitudeOfLeastLong(parser: Parser): boolean {
  if (parser.kind !== Token.number) return false;
  return spanText(parser.tokenSpan()).replace(/^0+|_/g, '') === `${longMax + 1n}`;
}

const smallValues = new Array<bigint | undefined>(1000).fill(undefined);

/** Most numbers have up to three decimal digits, and a `bigint` is slow to make. */
function smallValue({ file, start, end }: Span): bigint | undefined {
  if (end - start > 3) return undefined;
  let value = 0;
  for (let at = start; at < end; at++) {
    const code = file.text.charCodeAt(at);
    if (!isDigit(code)) return undefined;
    value = value * 10 + code - 48;
  }
  smallValues[value] ??= BigInt(value);
  return smallValues[value];
}

/** Rounding to double first goes wrong where that lands exactly between two floats. */
function nearestFloat(digits: string): number {
  const double = Number(digits);
  const rounded = Math.fround(double);
  const other = double + (double - rounded);
  if (other === rounded || !Number.isFinite(other) || Math.fround(other) !== other) return rounded;
  const [mantissa, exponent = '0'] = digits.toLowerCase().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const scale = Number(exponent) - fraction.length;
  // Any number between two floats is a whole multiple of 2^-150.
  const written = (BigInt(whole + fraction) * 10n ** BigInt(Math.max(scale, 0))) << 150n;
  const midpoint = BigInt(double * 2 ** 150) * 10n ** BigInt(Math.max(-scale, 0));
  if (written === midpoint) return rounded;
  return written > midpoint ? Math.max(rounded, other) : Math.min(rounded, other);
}
