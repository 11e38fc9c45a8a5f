// Storing a value in a place.

import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import { assign } from '../core/nodes.ts';
import type { Expr } from '../typed/tree.ts';
import { originOf } from './c-values.ts';
import { convert, failToConvert, tryConvertForC } from './conversions.ts';
import { refuseEscapingStore, requireCopyable } from './escapes.ts';
import { requireAssignable } from './places.ts';

/** What a C header declares takes all that it would take in C. */
export function convertFor(context: Context, target: Expr, value: Expr): Expr {
  if (value.type === target.type || !originOf(target)) return convert(context, value, target.type);
  return tryConvertForC(context, value, target.type) ?? failToConvert(value, target.type);
}

export function store(context: Context, target: Expr, value: Expr, span: Span = target.span): Expr {
  requireAssignable(target);
  const converted = convertFor(context, target, value);
  requireCopyable(target.type, target.span, 'a variable or field');
  refuseEscapingStore(target);
  return assign(target, converted, span);
}
