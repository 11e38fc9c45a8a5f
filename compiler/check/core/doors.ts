// The language is recursive: a type can hold an expression (`typeof(x)`), and an expression a
// statement. A room imports only the rooms below it, so these are its only ways back up.

import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { CheckedBody, FunctionSymbol } from '../declarations/functions.ts';
import type { Scope } from '../names/scopes.ts';
import type { Checked } from '../statements/blocks.ts';
import type { Expr } from '../typed/tree.ts';
import type { FunctionType, Type } from '../typed/types.ts';
import type { Context } from './context.ts';
import type { Entity } from './entities.ts';

/** `program.ts` fills it with the functions of the same names. */
export interface Doors {
  readonly checkValue: typeof checkValue;
  readonly checkEntity: typeof checkEntity;
  readonly checkStatement: typeof checkStatement;
  readonly checkBody: (
    fn: FunctionSymbol,
    node: syntax.Statement,
    diagnostics: Diagnostic[],
  ) => CheckedBody;
  readonly resolveType: typeof resolveType;
  readonly toValue: typeof toValue;
  readonly memberOf: typeof memberOf;
  readonly bindImport: typeof bindImport;
  readonly libraryEntity: typeof libraryEntity;
  readonly functionAsDelegate: typeof functionAsDelegate;
}

export function checkValue(context: Context, node: syntax.Expression): Expr {
  return context.checker.doors.checkValue(context, node);
}

export function checkEntity(context: Context, node: syntax.Expression): Entity {
  return context.checker.doors.checkEntity(context, node);
}

export function checkStatement(context: Context, node: syntax.Statement): Checked {
  return context.checker.doors.checkStatement(context, node);
}

export function resolveType(context: Context, node: syntax.Expression): Type {
  return context.checker.doors.resolveType(context, node);
}

export function toValue(context: Context, entity: Entity, span: Span): Expr {
  return context.checker.doors.toValue(context, entity, span);
}

export function memberOf(
  context: Context,
  base: Expr,
  name: string,
  span: Span,
  bare = false,
): Entity | undefined {
  return context.checker.doors.memberOf(context, base, name, span, bare);
}

export function bindImport(context: Context, node: syntax.Import): Scope {
  return context.checker.doors.bindImport(context, node);
}

export function libraryEntity(context: Context, module: string, name: string, span: Span): Entity {
  return context.checker.doors.libraryEntity(context, module, name, span);
}

export function functionAsDelegate(
  context: Context,
  pointer: Expr,
  from: FunctionType,
): Expr | undefined {
  return context.checker.doors.functionAsDelegate(context, pointer, from);
}
