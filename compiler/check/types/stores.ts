// Storing a value in a place.

import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import { assign } from '../core/nodes.ts';
import type { Expr } from '../typed/tree.ts';
import { convert } from './conversions.ts';
import { refuseEscapingStore, requireCopyable } from './escapes.ts';
import { requireAssignable } from './places.ts';

export function store(context: Context, target: Expr, value: Expr, span: Span = target.span): Expr {
  requireAssignable(target);
  const converted = convert(context, value, target.type);
  requireCopyable(target.type, target.span, 'a variable or field');
  refuseEscapingStore(target);
  return assign(target, converted, span);
}
