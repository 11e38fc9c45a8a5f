// The default values of parameters and fields, which are checked anew at each use.

import { positionAt, type Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { attempt, type Context, changed, inlinedAt } from '../core/context.ts';
import { checkValue, libraryEntity } from '../core/doors.ts';
import { expectType } from '../core/entities.ts';
import { expanding } from '../core/lazy.ts';
import { integer } from '../core/nodes.ts';
import { lookUp } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { intType, type Type, tupleOf } from '../typed/types.ts';
import { convert } from '../types/conversions.ts';
import { asOtherRange } from '../types/ranges.ts';
import type { RecordField } from './fields.ts';
import type { FunctionSymbol } from './functions.ts';
import type { RecordSymbol } from './structs.ts';

export interface DefaultValue {
  readonly context: Context;
  readonly node: syntax.Expression;
}

/** A default is evaluated as part of the call at `callSpan`. */
export function defaultArgument(
  use: Context,
  { context, node }: DefaultValue,
  type: Type,
  callSpan: Span,
): Expr {
  if (node.kind === 'callerRange') return convert(use, sourceRange(use, callSpan), type);
  const inlined = changed(inlinedAt(use, context), { loop: undefined, elseLabel: undefined });
  return expanding(use.checker, node.span, 'this default value', () =>
    convert(inlined, checkValue(inlined, node), type),
  );
}

/** A default must be valid even if no call uses it. */
export function checkDefaults(fn: FunctionSymbol): void {
  const { params } = fn;
  for (let index = 0; index < params.length; index++) {
    const param = params[index];
    if (param.defaultValue && !param.inherited) checkDefault(param.defaultValue, param.type);
  }
}

export function checkDefault(value: DefaultValue, type: Type): void {
  const { module, origin } = value.context;
  defaultArgument(changed(module.context, { origin }), value, type, value.node.span);
}

/** The `LocRange` of `span`. */
export function sourceRange(context: Context, span: Span): Expr {
  const type = expectType(libraryEntity(context, 'neat.runtime.locrange', 'LocRange', span), span);
  const point = tupleOf([
    { name: 'row', type: intType },
    { name: 'column', type: intType },
  ]);
  const at = (offset: number): Expr => {
    const { line, column } = positionAt(span.file, offset);
    const items = [integer(intType, line - 1, span), integer(intType, column - 1, span)];
    return { kind: 'aggregate', type: point, span, items };
  };
  const items = [integer(intType, span.file.id, span), at(span.start), at(span.end)];
  return { kind: 'aggregate', type, span, items };
}

/** `__RANGE__`: the `LocRange` that is in scope, if it is fit for that, and else the library's. */
export function visibleRange(context: Context, span: Span): Expr {
  const range = sourceRange(context, span);
  const found = attempt(() => lookUp({ name: 'LocRange', purpose: 'type', context, span }));
  return (found?.kind === 'type' && asOtherRange(range, found.type)) || range;
}

export function fieldDefault(
  context: Context,
  record: RecordSymbol,
  field: RecordField,
  span: Span,
): Expr | undefined {
  const node = field.node.defaultValue;
  return node && defaultArgument(context, { context: record.context, node }, field.type, span);
}
