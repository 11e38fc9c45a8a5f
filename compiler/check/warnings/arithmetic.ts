// Arithmetic that is narrower than it looks: `narrow-arithmetic`, `shift-count`, `sign-extension`.

import { type Diagnostic, type Help, warningAt } from '../../source/diagnostic.ts';
import { fix, replace } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { quoted } from '../core/entities.ts';
import { literalBehind } from '../core/warnings.ts';
import type { Local } from '../typed/declarations.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';
import { charType, type IntegerType, intType, longType } from '../typed/types.ts';
import { wrapping } from '../types/help-edits.ts';
import { spelling } from './findings.ts';
import type { Stores } from './stores.ts';

type Arithmetic = ExprOf<'arithmetic'>;

interface Range {
  readonly low: bigint;
  readonly high: bigint;
}

/** How far into an expression the search goes. */
const deepest = 24;

function rangeOfType({ bits, signed }: IntegerType): Range {
  const size = 1n << BigInt(bits);
  return signed ? { low: -size / 2n, high: size / 2n - 1n } : { low: 0n, high: size - 1n };
}

function spanning(...values: bigint[]): Range {
  values.sort((a, b) => Number(a - b));
  return { low: values[0], high: values[values.length - 1] };
}

/** What the operator would give with integers of any size. */
function exactRange({ operator }: Arithmetic, a: Range, b: Range, bits: number): Range | undefined {
  const isCount = b.low >= 0n && b.high < BigInt(bits);
  switch (operator) {
    case '+':
      return { low: a.low + b.low, high: a.high + b.high };
    case '-':
      return { low: a.low - b.high, high: a.high - b.low };
    case '*':
      return spanning(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
    case '<<':
      return isCount ? spanning(a.low << b.high, a.low << b.low, a.high << b.high) : undefined;
    case '>>':
    case '>>>':
      return isCount && a.low >= 0n ? { low: a.low >> b.high, high: a.high >> b.low } : undefined;
    case '/':
      return b.low > 0n ? spanning(a.low / b.low, a.low / b.high, a.high / b.low) : undefined;
    case '%':
      return a.low >= 0n && b.low > 0n ? { low: 0n, high: b.high - 1n } : undefined;
    case '&':
      return b.low >= 0n ? { low: 0n, high: b.high } : undefined;
    case '|':
    case '^':
      if (a.low < 0n || b.low < 0n) return undefined;
      return { low: 0n, high: (1n << BigInt((a.high | b.high).toString(2).length)) - 1n };
  }
}

/** `cast(ubyte) (a + b)` asks for the wrapping. The cast leaves no node, since the type stays. */
function isCastToItsType({ span: { file, start }, type }: Arithmetic): boolean {
  const before = file.text.slice(Math.max(0, start - 40), start + 1);
  const written = /\bcast\s*\(\s*(\w+)\s*\)\s*\([\s(]*.?$/.exec(before);
  return type.kind === 'integer' && written?.[1] === type.name;
}

/** In `auto sum = a + b;` nobody has asked for a narrow type. */
function isInferred({ span: { file, start } }: Local): boolean {
  return /\bauto\s+$/.test(file.text.slice(Math.max(0, start - 20), start));
}

/** Looks for the first operation in an expression whose exact result may not fit its type. */
class WrapSearch {
  found: Arithmetic | undefined;
  private readonly type: IntegerType;
  private readonly whole: Range;
  private readonly stores: Stores;

  constructor(type: IntegerType, stores: Stores) {
    this.type = type;
    this.whole = rangeOfType(type);
    this.stores = stores;
  }

  rangeOf(node: Expr, depth = 0): Range {
    const { whole, type } = this;
    const value = (node.kind === 'local' && this.stores.initialOf(node.local)) || node;
    if (value.kind === 'integer') return { low: value.value, high: value.value };
    if (node.kind === 'numeric' && node.operand.type.kind === 'bool') return { low: 0n, high: 1n };
    if (value.kind !== 'arithmetic' || depth > deepest || isCastToItsType(value)) return whole;
    const earlier = this.found;
    const left = this.rangeOf(value.left, depth + 1);
    const right = this.rangeOf(value.right, depth + 1);
    const exact = letterRange(value) ?? exactRange(value, left, right, type.bits) ?? whole;
    const fits = exact.low >= whole.low && exact.high <= whole.high;
    // Any `int` may overflow, so there only constants are told.
    const isCertain = left.low === left.high && right.low === right.high;
    if (!fits && (type.bits < 32 || isCertain)) this.found ??= value;
    // A mask keeps the low bits, which are right. A variable of this type was meant to be narrow.
    const isMeant = node.kind === 'local' && !isInferred(node.local);
    if (value.operator === '&' || isMeant) this.found = earlier;
    return fits ? exact : whole;
  }
}

/** `c - '0'` and `'a' + n` are written by someone who knows what the other side holds. */
function letterRange({ type, operator, left, right }: Arithmetic): Range | undefined {
  const isLetter = ({ kind, span }: Expr) =>
    kind === 'integer' && (type === charType || spanText(span).startsWith("'"));
  if (operator === '-' && isLetter(right)) {
    return { low: 0n, high: right.kind === 'integer' && right.value === 48n ? 9n : 25n };
  }
  const isStep = operator === '+' && (isLetter(left) || isLetter(right));
  return isStep ? { low: 0n, high: 127n } : undefined;
}

function widenFirst({ left }: Arithmetic, wider: string): Help {
  const help = `widen an operand first: \`cast(${wider})\` before ${spelling(left.span, 'the left one')}`;
  // In `a * b * c` the cast must reach `a`, or `a * b` would wrap before it.
  let first = left;
  while (first.kind === 'arithmetic') first = first.left;
  return wrapping(help, first.span, `cast(${wider}) `);
}

/** `node` is an operand whose whole value matters to `use`, such as "it is widened". */
function wrapsBefore(node: Expr, use: string, stores: Stores): Diagnostic | undefined {
  const { type } = node;
  const value = node.kind === 'local' ? stores.initialOf(node.local) : node;
  if (value?.kind !== 'arithmetic' || type.kind !== 'integer' || value.cOrigin) return undefined;
  if (type === intType && !isMadeOfConstants(node, stores)) return undefined;
  const search = new WrapSearch(type, stores);
  search.rangeOf(node);
  const { found } = search;
  if (!found) return undefined;
  const { low, high } = rangeOfType(type);
  const what = spelling(found.span, `this \`${found.operator}\``);
  const message = `${what} is computed as ${quoted(type)}, and wraps outside of ${low} to ${high} before ${use}`;
  return warningAt('narrow-arithmetic', found.span, message, {
    help: [widenFirst(found, type === intType ? 'long' : 'int')],
  });
}

/** As `wrapsBefore`, where a value of type `int` or `long` is as wide as it looks. */
export function smallWrapsBefore(node: Expr, use: string, stores: Stores): Diagnostic | undefined {
  const { type } = node;
  return type.kind === 'integer' && type.bits < 32 ? wrapsBefore(node, use, stores) : undefined;
}

export function narrowOperand(node: Arithmetic, stores: Stores): Diagnostic | undefined {
  const { operator, left } = node;
  if (operator === '/' || operator === '%') return smallWrapsBefore(left, 'it is divided', stores);
  if (operator === '<<') return shiftPastWidth(node, stores);
  if (operator !== '>>' && operator !== '>>>') return undefined;
  return shiftPastWidth(node, stores) ?? smallWrapsBefore(left, 'it is shifted', stores);
}

export function narrowConversion(
  { operand, type }: ExprOf<'numeric'>,
  stores: Stores,
): Diagnostic | undefined {
  const from = operand.type;
  if (from.kind !== 'integer' || from === longType) return undefined;
  if (operand.kind === 'local' && from === intType && type === longType) {
    const value = stores.initialOf(operand.local);
    if (value?.kind === 'integer' && value.value < 0n) return spreadSign(value.span, operand.span);
  }
  const isWider = type.kind === 'float' || (type.kind === 'integer' && type.bits > from.bits);
  return isWider ? wrapsBefore(operand, 'it is widened', stores) : undefined;
}

function isMadeOfConstants(node: Expr, stores: Stores, depth = 0): boolean {
  const value = (node.kind === 'local' && stores.initialOf(node.local)) || node;
  if (value.kind !== 'arithmetic' || depth > deepest) return value.kind === 'integer';
  return (
    isMadeOfConstants(value.right, stores, depth + 1) &&
    isMadeOfConstants(value.left, stores, depth + 1)
  );
}

function shiftPastWidth(shift: Arithmetic, stores: Stores): Diagnostic | undefined {
  const { type, right, span } = shift;
  const operand = right.kind === 'numeric' ? right.operand : right;
  const count = operand.kind === 'local' ? stores.initialOf(operand.local) : operand;
  if (type.kind !== 'integer' || count?.kind !== 'integer' || shift.cOrigin) return undefined;
  const bits = BigInt(type.bits);
  if (count.value >= 0n && count.value < bits) return undefined;
  const actual = BigInt.asUintN(64, count.value) % bits;
  const message = `${quoted(type)} has ${bits} bits, so this shifts by ${actual} and not by ${count.value}`;
  const canWiden = count.value > 0n && count.value < 64n;
  const help = canWiden
    ? widenFirst(shift, count.value < 32n ? 'int' : 'long')
    : `write a count from 0 to ${bits - 1n}`;
  return warningAt('shift-count', span, message, { help: [help] });
}

/** `constant` is negative, and is or becomes a `long` at `use`. */
export function spreadSign(constant: Span, use: Span): Diagnostic | undefined {
  const literal = literalBehind(constant);
  const text = spanText(literal);
  if (!/^0(x[\da-f_]+|b[01_]+)$/i.test(text) || /^0.$/.test(text.replaceAll('_', ''))) {
    return undefined;
  }
  const written = BigInt(text.replaceAll('_', ''));
  if (written >= 1n << 32n) return undefined;
  const signed = BigInt.asIntN(32, written);
  const spread = BigInt.asUintN(64, signed).toString(16);
  const message = `\`${text}\` is the \`int\` ${signed}, so as a \`long\` it is \`0x${spread}\``;
  const help = `for the low 32 bits alone, write \`${written}\``;
  return warningAt('sign-extension', use, message, {
    help: [literal === use ? fix(help, replace(use, `${written}`)) : help],
  });
}
