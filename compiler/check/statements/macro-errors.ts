// Macro code returns the `Error` of `neat.base`, and the library's errors come from another class
// of that name, in `std.error`. Returning one of those gives one of the first.

import type { Span } from '../../source/file.ts';
import { callEntity } from '../calls/calls.ts';
import type { Context } from '../core/context.ts';
import { sourceRange } from '../declarations/defaults.ts';
import { libraryEntity } from '../modules/modules.ts';
import type { Expr } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';
import { tryConvert } from '../types/conversions.ts';
import { isErrorClass } from '../types/properties.ts';

function descendsFromNamed(type: Type, qualifiedName: string): boolean {
  if (type.kind !== 'object' || !isErrorClass(type)) return false;
  return type.decl.lineage().some((decl) => decl.qualifiedName === qualifiedName);
}

/** `error` as a `result`, if it is an error of the library and `result` takes one of a macro. */
export function asMacroError(
  context: Context,
  error: Expr,
  result: Type,
  span: Span,
): Expr | undefined {
  const members = result.kind === 'sum' ? result.members : [result];
  if (!descendsFromNamed(error.type, 'std.error.Error')) return undefined;
  if (!members.some((member) => descendsFromNamed(member, 'neat.api.errors.Error')))
    return undefined;
  const convert = libraryEntity(context, 'neat.api.library_errors', 'asCompileError', span);
  const args = [error, sourceRange(context, span)].map((value) => ({ name: undefined, value }));
  return tryConvert(context, callEntity(context, convert, args, span, span), result);
}
