// Constructors for the typed nodes that the checker makes in many places.

import type { Span } from '../../source/file.ts';
import type { Expr, Failure, Hole, Label } from '../typed/tree.ts';
import { boolType, bottomType, longType, stringType, type Type, voidType } from '../typed/types.ts';
import type { Context, Variable } from './context.ts';

export function zero(type: Type, span: Span): Expr {
  return { kind: 'zero', type, span };
}

export function integer(type: Type, value: bigint | number, span: Span): Expr {
  // Making a `bigint` is slow, and most are the 0 and 1 of a counter.
  const big =
    typeof value === 'bigint' ? value : value === 0 ? 0n : value === 1 ? 1n : BigInt(value);
  return { kind: 'integer', type, span, value: big, literal: false };
}

export function boolLiteral(value: boolean, span: Span): Expr {
  return { kind: 'integer', type: boolType, span, value: value ? 1n : 0n, literal: true };
}

/** The same number, but without the conversions that only a literal has. */
export function withoutLiteral(value: Expr, span: Span = value.span): Expr {
  const { kind, type } = value;
  if (kind === 'integer') return integer(type, value.value, span);
  return kind === 'float' ? { kind, type, span, value: value.value, literal: false } : value;
}

export function stringLiteral(bytes: string, span: Span): Expr {
  return { kind: 'string', type: stringType, span, bytes };
}

export function hole(type: Type, span: Span): Hole {
  return { kind: 'hole', type, span };
}

export function retype(operand: Expr, type: Type): Expr {
  return operand.type === type ? operand : { kind: 'retype', type, span: operand.span, operand };
}

export function not(operand: Expr, span: Span = operand.span): Expr {
  return { kind: 'not', type: boolType, span, operand };
}

export function equals(left: Expr, right: Expr, span: Span): Expr {
  return { kind: 'equals', type: boolType, span, left, right };
}

export function lengthOf(operand: Expr, span: Span = operand.span): Expr {
  return { kind: 'arrayProperty', type: longType, span, operand, property: 'length' };
}

export function isEmpty(array: Expr, span: Span): Expr {
  return equals(lengthOf(array), integer(longType, 0, span), span);
}

export function block(body: readonly Expr[], span: Span, result?: Expr): Expr {
  return { kind: 'block', type: result?.type ?? voidType, span, body, result };
}

export function sequence(body: readonly Expr[], span: Span): Expr {
  return { kind: 'sequence', type: voidType, span, body };
}

export function newLabel(): Label {
  return { used: false };
}

export function jump(to: 'break' | 'continue' | 'else', label: Label, span: Span): Expr {
  label.used = true;
  return { kind: 'jump', type: bottomType, span, to, label };
}

/** An `if` statement that no `breakelse` aims at. */
export function when(condition: Expr, consequent: Expr, alternative?: Expr): Expr {
  const { span } = condition;
  return choose(condition, block([consequent], span), alternative && block([alternative], span));
}

/** A ternary whose branches have one type already, or `bottom`. */
export function choose(condition: Expr, consequent: Expr, alternative: Expr | undefined): Expr {
  const type = consequent.type === bottomType && alternative ? alternative.type : consequent.type;
  const { span } = condition;
  return {
    kind: 'if',
    type,
    span,
    setup: undefined,
    condition,
    consequent,
    alternative,
    label: newLabel(),
  };
}

export function inspect(operand: Expr, use: (value: Hole) => Expr): Expr {
  const value = hole(operand.type, operand.span);
  const body = use(value);
  return { kind: 'inspect', type: body.type, span: operand.span, operand, hole: value, body };
}

export function failure(reason: Failure, span: Span, message?: Expr): Expr {
  return { kind: 'fail', type: bottomType, span, reason, message };
}

export function returning(value: Expr, span: Span = value.span): Expr {
  return { kind: 'return', type: bottomType, span, value };
}

export function assign(target: Expr, value: Expr, span: Span = target.span): Expr {
  return { kind: 'assign', type: voidType, span, target, value };
}

export function append(target: Expr, value: Expr, single: boolean, span: Span = target.span): Expr {
  return { kind: 'append', type: voidType, span, target, value, single };
}

export function emplace(target: Expr, value: Expr): Expr {
  return { kind: 'emplace', type: voidType, span: target.span, target, value, copy: true };
}

export function addOne(target: Expr): Expr {
  const { type, span } = target;
  const right = integer(type, 1, span);
  return assign(target, { kind: 'arithmetic', type, span, operator: '+', left: target, right });
}

export function newVariable(
  context: Context,
  name: string,
  type: Type,
  span: Span,
  mutable = false,
  details?: Partial<Pick<Variable, 'byReference' | 'onAssignment' | 'pointsTo'>>,
): Variable {
  const variable: Variable = {
    name,
    type,
    mutable,
    byReference: details?.byReference ?? false,
    owner: context.fn,
    span,
    onAssignment: details?.onAssignment,
    pointsTo: details?.pointsTo,
    cOrigin: undefined,
  };
  context.checker.observer?.variable(context, variable);
  return variable;
}

export function declare(local: Variable, value: Expr, span: Span = local.span): Expr {
  return { kind: 'let', type: voidType, span, local, value };
}

export function read(local: Variable, span: Span = local.span): Expr {
  return { kind: 'local', type: local.type, span, local };
}

/** The same value, written at `span`. The frequent kinds avoid `...`, which makes a new shape. */
export function movedTo(value: Expr, span: Span): Expr {
  const { kind, type } = value;
  if (kind === 'local') return { kind, type, span, local: value.local };
  if (kind === 'integer' && !value.cOrigin)
    return { kind, type, span, value: value.value, literal: value.literal };
  return { ...value, span };
}

/** A variable that no program text can name. */
export interface Temporary {
  readonly declaration: Expr;
  readonly value: Expr;
}

export function temporary(context: Context, initial: Expr, mutable = false): Temporary {
  const local = newVariable(context, '', initial.type, initial.span, mutable);
  return { declaration: declare(local, initial), value: read(local) };
}
