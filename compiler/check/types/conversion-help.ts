// What to write when a value does not convert.

import { quoted } from '../core/entities.ts';
import type { Expr } from '../typed/tree.ts';
import { boolType, charType, pointerTo, stringType, type Type } from '../typed/types.ts';
import { descendsFrom } from './properties.ts';

export function conversionHelp({ type: from, kind }: Expr, to: Type): string | undefined {
  const isNumber = (type: Type): boolean =>
    type.kind === 'integer' || type.kind === 'float' || type.kind === 'enum';
  const spelt = quoted(to).slice(1, -1);
  if (to === boolType && from.kind === 'integer') return 'compare it, as in `value != 0`';
  if (to === boolType && from.kind === 'object') return 'write `!!value` to test it for null';
  if (isNumber(from) && isNumber(to)) return `convert it with \`cast(${spelt}) value\``;
  if (from === stringType && to === charType && kind === 'string')
    return "a `char` is written in single quotes: `'a'`";
  if (from === stringType && isNumber(to))
    return 'parse it with `atoi` or `atof`, from `std.string`';
  if (from === stringType && to === pointerTo(charType))
    return 'use `toStringz`, from `std.string`, or `.ptr`';
  if (to === stringType && (isNumber(from) || from === boolType))
    return 'format it as text with `"$value"`';
  if (from.kind === 'array' && to.kind === 'array' && from.mutable !== to.mutable) {
    return to.mutable ? 'make a writable copy with `.dup`' : 'add `.freeze` for a read-only view';
  }
  if (from.kind === 'null' && to.kind === 'object') return `declare it as \`nullable ${spelt}\``;
  if (from.kind === 'object' && to.kind === 'object') {
    if (from.decl === to.decl)
      return 'deal with null first: `if (auto x = value)`, or `value? else ...`';
    if (descendsFrom(to.decl, from.decl))
      return `test for the class with \`.instanceOf(${to.decl.name})\``;
  }
  if (from.kind === 'sum') return 'deal with the other members first, with `.case(...)` or `?`';
  if (from.kind === 'lambda' && to.kind === 'delegate' && to.copyable && !from.heap) {
    return 'a `delegate` can outlive this function, so write `new` before the lambda';
  }
  if (from.kind === 'delegate' && to.kind === 'delegate' && to.copyable && !from.copyable) {
    return 'a `delegate!` points into the stack; make a closure with `new &name`';
  }
  return from.kind === 'function' && to.kind === 'delegate'
    ? 'the parameters and the result must be the same; if they only convert, wrap it in a lambda'
    : undefined;
}
