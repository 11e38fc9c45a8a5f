// List comprehensions, compiled as a loop inline in the enclosing function.

import type { Context } from '../../check/core/context.ts';
import { checkValue } from '../../check/core/doors.ts';
import {
  addOne,
  append,
  assign,
  block,
  boolLiteral,
  emplace,
  failure,
  hole,
  integer,
  jump,
  newVariable,
  not,
  read,
  sequence,
  temporary,
  when,
  zero,
} from '../../check/core/nodes.ts';
import { appendedOperand } from '../../check/expressions/arrays.ts';
import { compound } from '../../check/expressions/assignments.ts';
import { binary } from '../../check/expressions/operators.ts';
import { iterate, type LoopHead, type Round } from '../../check/statements/loops.ts';
import type { Expr } from '../../check/typed/tree.ts';
import {
  arrayOf,
  boolType,
  bottomType,
  intType,
  objectOf,
  pointerTo,
  sumOf,
  type Type,
  voidType,
} from '../../check/typed/types.ts';
import { truthOf } from '../../check/types/casts.ts';
import { convert } from '../../check/types/conversions.ts';
import { requireCopyable } from '../../check/types/escapes.ts';
import { mergedType, toMerged } from '../../check/types/merge.ts';
import { discard, hasVisibleCopies } from '../../check/types/properties.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { Expression } from '../../syntax/tree.ts';

export type Head =
  | { readonly mode: 'count' }
  | { readonly mode: 'collect' | 'any' | 'all' | 'first' | 'sum'; readonly value: Expression }
  /** With a `key`, these are `argmin` and `argmax`. */
  | { readonly mode: 'min' | 'max'; readonly value: Expression; readonly key?: Expression }
  | {
      readonly mode: 'join';
      readonly value: Expression;
      readonly separator: Expression | undefined;
    };

export interface Comprehension extends LoopHead {
  readonly head: Head;
  readonly where: Expression | undefined;
  /** The `while` condition. */
  readonly limit: Expression | undefined;
  /** After `else` or `base`. */
  readonly fallback: Expression | undefined;
}

/** What a mode does for each selected element, and the value in the end. */
interface Fold {
  readonly each: Expr;
  readonly result: Expr;
}

/** The variables that a mode keeps between rounds. */
class Accumulators {
  readonly declarations: Expr[] = [];
  readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  add(initial: Expr): Expr {
    const { declaration, value } = temporary(this.context, initial, true);
    this.declarations.push(declaration);
    return value;
  }
}

export function checkComprehension(context: Context, node: Comprehension): Expr {
  const state = new Accumulators(context);
  let result = integer(intType, 0, node.span);
  const loop = iterate(context, node, (round) => {
    const test = (condition: Expression): Expr =>
      truthOf(round.context, checkValue(round.context, condition));
    const limit = node.limit && when(not(test(node.limit)), jump('break', round.label, node.span));
    const where = node.where && test(node.where);
    const fold = foldFor(state, round, node);
    result = fold.result;
    return sequence(
      [...(limit ? [limit] : []), where ? when(where, fold.each) : fold.each],
      node.span,
    );
  });
  return block([...state.declarations, loop], node.span, result);
}

function foldFor(state: Accumulators, round: Round, node: Comprehension): Fold {
  const { head, span } = node;
  const { context } = round;
  if (head.mode === 'count') {
    const result = state.add(integer(intType, 0, span));
    return { each: addOne(result), result };
  }
  const value = checkValue(context, head.value);
  if (head.mode === 'collect') return collect(state, round, node, value);
  if (value.type === voidType)
    fail(span, `\`${head.mode}\` needs a value for each element, but this expression gives none`);
  const stop = jump('break', round.label, span);
  switch (head.mode) {
    case 'any':
    case 'all': {
      const decisive = head.mode === 'any';
      const result = state.add(boolLiteral(!decisive, span));
      const truth = truthOf(context, value);
      return {
        each: when(
          decisive ? truth : not(truth),
          sequence([assign(result, boolLiteral(decisive, span)), stop], span),
        ),
        result,
      };
    }
    case 'sum': {
      const literalZero: Expr = { kind: 'integer', type: intType, span, value: 0n, literal: true };
      const result = state.add(convert(context, literalZero, value.type));
      return { each: compound(context, '+', result, value, node), result };
    }
    case 'first': {
      const slot = new Slot(state, value.type, span);
      return {
        each: sequence([slot.store(value), stop], span),
        result: firstResult(state.context, slot, node),
      };
    }
    case 'min':
    case 'max':
      return extreme(state, context, node, value, head.key && checkValue(context, head.key));
    case 'join':
      return join(state, context, value, head.separator && checkValue(context, head.separator));
  }
}

function collect(state: Accumulators, round: Round, node: Comprehension, value: Expr): Fold {
  const { span } = node;
  if (value.type === voidType || value.type === bottomType)
    return { each: discard(value), result: integer(intType, 0, span) };
  requireCopyable(value.type, span, 'an array');
  const type = arrayOf(value.type);
  const result = state.add(zero(type, span));
  const { count } = round;
  // With the length known and no round skipped, the loop only stores, and so it can vectorize.
  if (!count || node.where || round.label.used || hasVisibleCopies(value.type))
    return { each: append(result, value, true), result };
  const elements = temporary(round.context, {
    kind: 'arrayProperty',
    type: pointerTo(value.type),
    span,
    operand: result,
    property: 'ptr',
    isHidden: true,
  });
  round.before.push(
    assign(result, { kind: 'newArray', type, span, length: count() }),
    elements.declaration,
  );
  return {
    each: emplace(
      { kind: 'index', type: value.type, span, base: elements.value, index: round.index() },
      value,
    ),
    result,
  };
}

/** A value that may not have been found. It is a sum, so that no zero value is ever destroyed. */
class Slot {
  readonly type: Type;
  private readonly context: Context;
  private readonly variable: Expr;

  constructor(state: Accumulators, type: Type, span: Span) {
    requireCopyable(type, span, 'the result of a comprehension');
    this.type = type;
    this.context = state.context;
    this.variable = state.add(wrap(zero(voidType, span), sumOf([voidType, type]), 0));
  }

  store(value: Expr): Expr {
    return assign(this.variable, wrap(value, this.variable.type, 1));
  }

  /** Both branches have the same type, or `bottom`. */
  match(type: Type, present: (value: Expr) => Expr, absent: Expr): Expr {
    const { span } = this.variable;
    const binding = newVariable(this.context, '', this.type, span);
    const arms = [
      { members: [0], binding: undefined, body: absent },
      { members: [1], binding, body: present(read(binding)) },
    ];
    // Nothing assigns the variable while the binding is in use.
    const subject: Expr = {
      kind: 'lifetime',
      type: this.variable.type,
      span,
      operand: this.variable,
      action: 'borrow',
    };
    return { kind: 'match', type, span, subject, arms };
  }

  valueOr(type: Type, fallback: Expr): Expr {
    return this.match(
      type,
      (value) => toMerged(this.context, value, type),
      toMerged(this.context, fallback, type),
    );
  }
}

function wrap(operand: Expr, type: Type, member: number): Expr {
  return { kind: 'wrap', type, span: operand.span, operand, member };
}

function fallbackOf(context: Context, { fallback, span }: Comprehension): Expr {
  return fallback ? checkValue(context, fallback) : failure('assertion', span);
}

function firstResult(context: Context, slot: Slot, node: Comprehension): Expr {
  const fallback = fallbackOf(context, node);
  const { type } = slot;
  const isNullable = fallback.type.kind === 'null' && type.kind === 'object';
  return slot.valueOr(
    isNullable ? objectOf(type.decl, true) : type === bottomType ? fallback.type : type,
    fallback,
  );
}

function extreme(
  state: Accumulators,
  context: Context,
  node: Comprehension,
  value: Expr,
  key: Expr | undefined,
): Fold {
  const { span } = node;
  const candidate = temporary(context, key ?? value);
  const best = new Slot(state, candidate.value.type, span);
  const chosen = key ? new Slot(state, value.type, span) : best;
  const beats = (other: Expr): Expr =>
    truthOf(
      context,
      binary(context, node.head.mode === 'min' ? '<' : '>', candidate.value, other, span),
    );
  const isBetter = best.match(boolType, beats, boolLiteral(true, span));
  const keep = sequence([...(key ? [chosen.store(value)] : []), best.store(candidate.value)], span);
  const fallback = fallbackOf(state.context, node);
  const type = mergedType(context, [hole(value.type, span), fallback]);
  return {
    each: block([candidate.declaration, when(isBetter, keep)], span),
    result: chosen.valueOr(type, fallback),
  };
}

function join(
  state: Accumulators,
  context: Context,
  value: Expr,
  separator: Expr | undefined,
): Fold {
  const { span } = value;
  const { type } = binary(context, '~', separator ?? value, value, span);
  if (type.kind !== 'array') fail(span, '`join` needs arrays');
  const result = state.add(zero(type, span));
  const add = (part: Expr): Expr => {
    const appended = appendedOperand(context, type, part);
    return append(result, appended.value, appended.single);
  };
  if (!separator) return { each: add(value), result };
  const started = state.add(boolLiteral(false, span));
  return {
    each: sequence(
      [when(started, add(separator), assign(started, boolLiteral(true, span))), add(value)],
      span,
    ),
    result,
  };
}
