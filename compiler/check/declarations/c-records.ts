// What only the structs and unions of C headers have: an unknown size, and macros for members.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { attempt, type Context } from '../core/context.ts';
import { memberOf } from '../core/doors.ts';
import { isExpr, quoted } from '../core/entities.ts';
import { integer } from '../core/nodes.ts';
import type { Expr } from '../typed/tree.ts';
import { longType, pointerTo, type Type } from '../typed/types.ts';
import { cBoolType } from '../types/c-bool.ts';
import { addressOf } from '../types/places.ts';
import { findWithin } from '../types/properties.ts';
import { RecordSymbol } from './structs.ts';

function lacksSize({ checker }: Context, type: Type): boolean {
  if (!(type instanceof RecordSymbol) || !type.node.cTag || type.cLayout) return false;
  // Another header may show the fields, which counts once its declaration is asked for.
  for (const { imports, localImports } of checker.modulesByFile.values()) {
    for (const link of [...imports, ...localImports]) {
      const module = attempt(link.module);
      if (module?.generated) module.declared(`record ${type.node.cTag}`);
    }
  }
  return !type.cLayout;
}

/** Refuses to give storage to a C struct that is only declared, or to what holds one. */
export function requireKnownSize(context: Context, type: Type, span: Span): void {
  if (context.checker.cRecords.size === 0) return;
  const record = findWithin(type, (part) => lacksSize(context, part), false);
  if (!(record instanceof RecordSymbol)) return;
  const cause = record.node.whyOpaque ?? 'the header only declares it';
  fail(span, `the size of ${quoted(record.type)} is unknown: ${cause}`, {
    help: [`use it through a pointer: ${quoted(pointerTo(record.type))}`],
  });
}

/** `status.st_mtime`, where the header has `#define st_mtime st_mtim.tv_sec`. */
export function memberByMacro(
  context: Context,
  base: Expr,
  name: string,
  span: Span,
): Expr | undefined {
  const record = base.type.kind === 'pointer' ? base.type.target : base.type;
  const path = record instanceof RecordSymbol ? record.node.memberPath?.(name) : undefined;
  return path?.reduce<Expr | undefined>(
    (value, step) => value && follow(context, value, step, span),
    base,
  );
}

function follow(context: Context, base: Expr, step: string | number, span: Span): Expr | undefined {
  if (typeof step === 'string') {
    const member = memberOf(context, base, step, span);
    return member && isExpr(member) ? member : undefined;
  }
  const index = integer(longType, step, span);
  if (base.type.kind === 'pointer')
    return { kind: 'index', type: base.type.target, span, base, index };
  return base.type.kind === 'vector'
    ? { kind: 'index', type: base.type.element, span, base, index }
    : undefined;
}

/** `&options.verbose` for a `_Bool` field, which is otherwise read like a bit-field. */
export function addressOfBoolField(value: Expr, span: Span): Expr | undefined {
  if (value.kind !== 'field' || value.type.kind !== 'bool') return undefined;
  const record = value.base.type;
  const field = record instanceof RecordSymbol ? record.fields[value.index] : undefined;
  if (field?.bits?.width !== 8 || field.offset === undefined) return undefined;
  const type = pointerTo(cBoolType);
  const base: Expr = { kind: 'retype', type, span, operand: addressOf(value.base, span) };
  const index = integer(longType, field.offset, span);
  return addressOf({ kind: 'index', type: cBoolType, span, base, index }, span);
}
