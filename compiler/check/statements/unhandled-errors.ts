// An error that leaves `main` or a `unittest` is printed, and makes the exit status 1.

import { bytesOfText } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';
import { formatLocation, noSpan } from '../../source/file.ts';
import { callEntity } from '../calls/calls.ts';
import type { Context } from '../core/context.ts';
import { attempt } from '../core/context.ts';
import { libraryEntity, memberOf } from '../core/doors.ts';
import {
  block,
  inspect,
  newVariable,
  read,
  returning,
  stringLiteral,
  zero,
} from '../core/nodes.ts';
import { type FunctionSymbol, synthesize } from '../declarations/functions.ts';
import { format } from '../expressions/formatting.ts';
import type { Expr } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';
import { functionOf, voidType } from '../typed/types.ts';
import { findWithin, isErrorClass, isNumber } from '../types/properties.ts';
import { membersOf } from './cases.ts';

/** Prints `error`, an object of an error class, and the place where it was given up. */
export function reportError(context: Context, error: Expr, place?: Span): Expr {
  const { span } = error;
  const words = (text: string): Expr => stringLiteral(bytesOfText(text), span);
  const at = place ? [words(`\n  at ${formatLocation(place)}`)] : [];
  const value = inspect(error, (object) =>
    format(context, [...describe(context, object, words), ...at], span),
  );
  const report = libraryEntity(context, 'neat.runtime.errors', 'reportError', span);
  return callEntity(context, report, [{ name: undefined, value }], span, span);
}

const plainKinds = new Set<Type['kind']>(['bool', 'enum', 'symbol', 'array', 'tuple']);

/** Its text needs none of the program's code, which could fail or be missing. */
function isPlainData(type: Type): boolean {
  return !findWithin(type, (part) => !isNumber(part) && !plainKinds.has(part.kind), true);
}

/** Without a `toString`, a format string would show no more than the name of the class. */
function describe(context: Context, base: Expr, words: (text: string) => Expr): Expr[] {
  const { type, span } = base;
  if (type.kind !== 'object') return [base];
  if (attempt(() => memberOf(context, base, 'toString', span))) {
    const own = attempt(() => format(context, [base], span));
    if (own) return [own];
  }
  const fields = type.decl
    .lineage()
    .toReversed()
    .flatMap((decl) => decl.fields)
    .filter((field) => isPlainData(field.type));
  const shown = fields.flatMap((field, index): Expr[] => [
    words(`${index === 0 ? ' with' : ','} ${field.name} = `),
    { kind: 'objectField', type: field.type, span, base, field },
  ]);
  return [words(`Error: ${type.decl.name}`), ...shown];
}

function mayBeError(type: Type): boolean {
  return isErrorClass(type) || (membersOf(type)?.some(mayBeError) ?? false);
}

function reportAnyError(context: Context, subject: Expr): Expr {
  const { type, span } = subject;
  if (isErrorClass(type)) return reportError(context, subject);
  const members = mayBeError(type) ? membersOf(type) : undefined;
  if (!members) return subject;
  const arms = members.map((member, index) => {
    const binding = newVariable(context, '', member, span);
    const body = block([reportAnyError(context, read(binding))], span);
    return { members: [index], binding, body };
  });
  return { kind: 'match', type: voidType, span, subject, arms };
}

/** The function that the program starts with: `main`, or one that calls it and reports its error. */
export function guardedMain(outer: Context, main: FunctionSymbol): FunctionSymbol {
  const { result } = main;
  // With a position, it would show in backtraces, and keep a rebuild from moving `main`.
  const span = noSpan;
  if (!mayBeError(result)) return main;
  const params = main.params.map(({ type }) => type);
  const name = { text: 'runMain', span };
  return synthesize(outer, name, functionOf(params, voidType), (context, args) => {
    const call: Expr = { kind: 'call', type: result, span, fn: main, args };
    return block([reportAnyError(context, call), returning(zero(voidType, span))], span);
  });
}
