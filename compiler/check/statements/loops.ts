// Loops, ranges, `break` and `continue`.

import { CompileError, fail } from '../../source/diagnostic.ts';
import { fix, insertAfter } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { callEntity, toValue } from '../calls/calls.ts';
import { attempt, type Context, withElse, withLoop, withScope } from '../core/context.ts';
import { checkStatement, checkValue, resolveType } from '../core/doors.ts';
import { expectType, quoted } from '../core/entities.ts';
import {
  addOne,
  assign,
  block,
  boolLiteral,
  choose,
  declare,
  integer,
  jump,
  lengthOf,
  movedTo,
  newLabel,
  newVariable,
  not,
  read,
  type Temporary,
  temporary,
  when,
} from '../core/nodes.ts';
import { loopOverEntries } from '../expressions/maps.ts';
import { findMemberOrFunction, memberOf } from '../expressions/members.ts';
import { libraryEntity } from '../modules/modules.ts';
import { bindVariable } from '../names/scopes.ts';
import type { Expr, Label } from '../typed/tree.ts';
import type { MapType } from '../typed/types.ts';
import { boolType, intType, longType, type Type, voidType } from '../typed/types.ts';
import { cast, truthOf } from '../types/casts.ts';
import { convert, numeric } from '../types/conversions.ts';
import { wrapping } from '../types/help-edits.ts';
import type { Checked } from './blocks.ts';
import { checkScoped } from './blocks.ts';
import { checkCondition, checkTest } from './branches.ts';
import { destructure } from './destructuring.ts';
import { salvageLoop } from './salvage.ts';

export function checkJump(context: Context, to: 'break' | 'continue', span: Span): Expr {
  const label = context.loop ?? (context.unevaluated ? newLabel() : undefined);
  return label
    ? jump(to, label, span)
    : fail(span, `\`${to}\` is not inside a loop of this function`);
}

export function checkWhile(context: Context, node: syntax.While): Expr {
  const { span } = node;
  if (node.condition.kind === 'variable') return checkDeclaringWhile(context, node);
  const label = newLabel();
  const condition = checkCondition(context, node.condition);
  const body = checkScoped(withLoop(context, label), node.body);
  return { kind: 'loop', type: voidType, span, condition, step: undefined, body, label };
}

/** `while (auto x = e) s` is `while (true) if (auto x = e) s else break;`. */
function checkDeclaringWhile(context: Context, node: syntax.While): Expr {
  const { span } = node;
  const [label, elseLabel] = [newLabel(), newLabel()];
  const { setup, condition, scope } = checkTest(withElse(context, elseLabel), node);
  const round: Expr = {
    kind: 'if',
    type: voidType,
    span,
    setup,
    condition,
    consequent: checkScoped(withLoop(context, label, scope), node.body),
    alternative: block([jump('break', label, span)], span),
    label: elseLabel,
  };
  const always = boolLiteral(true, span);
  const body = block([round], span);
  return { kind: 'loop', type: voidType, span, condition: always, step: undefined, body, label };
}

export function checkFor(outer: Context, node: syntax.For): Expr {
  const { span } = node;
  const { code, scope } = checkStatement(outer, node.initializer);
  const context = withScope(outer, scope);
  const label = newLabel();
  const condition = checkCondition(context, node.condition);
  const step = checkScoped(context, node.step);
  const body = checkScoped(withLoop(context, label), node.body);
  return block([code, { kind: 'loop', type: voidType, span, condition, step, body, label }], span);
}

function rangeEnds(context: Context, node: syntax.Range): [Expr, Expr] {
  const from = checkValue(context, node.from);
  const to = checkValue(context, node.to);
  if (from.type === intType && to.type === intType) return [from, to];
  return [convert(context, from, longType), convert(context, to, longType)];
}

export function checkRange(context: Context, node: syntax.Range): Expr {
  const { span } = node;
  const items = rangeEnds(context, node);
  const name = items[0].type === intType ? 'IntIota' : 'Iota';
  return {
    kind: 'aggregate',
    type: expectType(libraryEntity(context, 'std.range.iota', name, span), span),
    span,
    items,
  };
}

export type LoopHead = Pick<syntax.ForIn, 'index' | 'element' | 'source' | 'span'>;

/** What the body of a loop can know and add. */
export interface Round {
  /** With the loop variables in scope. */
  readonly context: Context;
  readonly label: Label;
  /** Counts rounds from 0. */
  index(): Expr;
  /** The number of rounds, where it is known beforehand. It is valid in `before`. */
  readonly count: (() => Expr) | undefined;
  /** Runs once, after the source is evaluated. */
  readonly before: Expr[];
}

interface Iteration {
  readonly setup: readonly Expr[];
  readonly element: Expr;
  /** Of a map: it takes the place of the index as the first variable. */
  readonly key?: Expr;
  readonly count: Round['count'];
  index(): Expr;
  loop(body: Expr, label: Label): Expr;
}

export function checkForIn(context: Context, node: syntax.ForIn): Expr {
  let isEntered = false;
  try {
    return iterate(context, node, (round) => {
      isEntered = true;
      return checkScoped(round.context, node.body);
    });
  } catch (error) {
    if (error instanceof CompileError && !isEntered) salvageLoop(context, node);
    throw error;
  }
}

export function iterate(outer: Context, head: LoopHead, checkBody: (round: Round) => Expr): Expr {
  const { span } = head;
  const iteration = iterationOver(outer, head);
  const label = newLabel();
  const { key } = iteration;
  const index =
    head.index &&
    loopVariable(outer, head.index, key ?? iteration.index(), key ? convertElement : cast);
  const indexed = index ? withScope(outer, index.scope) : outer;
  const element = loopVariable(indexed, head.element, iteration.element, convertElement);
  const before: Expr[] = [];
  const context = withLoop(outer, label, element.scope);
  const body = checkBody({
    context,
    label,
    before,
    index: iteration.index,
    count: iteration.count,
  });
  const round = index ? [index.code, element.code, body] : [element.code, body];
  const loop = iteration.loop(block(round, span), label);
  return block(iteration.setup.concat(before, [loop]), span);
}

function loopVariable(
  context: Context,
  { name, pattern, type }: syntax.LoopVariable,
  value: Expr,
  fit: typeof cast,
): Checked {
  if (pattern) return destructure(context, pattern, value, false);
  const typed = type
    ? fit(context, movedTo(value, name.span), resolveType(context, type), name.span)
    : value;
  const variable = newVariable(context, name.text, typed.type, name.span);
  if (!type) context.checker.observer?.inferred(variable);
  return { code: declare(variable, typed), scope: bindVariable(context.scope, variable) };
}

const convertElement: typeof cast = (context, value, type) => convert(context, value, type);

function iterationOver(context: Context, head: LoopHead): Iteration {
  const { span } = head;
  if (head.source.kind === 'range') return counting(context, rangeEnds(context, head.source), head);
  const source = checkValue(context, head.source);
  if (source.type.kind === 'map' && head.index) {
    // A program may have made its maps ranges, by free functions.
    return attempt(() => overRange(context, source, head)) ?? overMap(context, source, source.type);
  }
  if (source.type.kind !== 'array')
    return overSlots(context, source, head) ?? overRange(context, source, head);
  const array = temporary(context, source);
  const element = newVariable(context, '', source.type.element, span);
  const index = newVariable(context, '', longType, span);
  return {
    setup: [array.declaration],
    element: read(element),
    count: () => lengthOf(array.value),
    index: () => read(index),
    loop: (body, label) => ({
      kind: 'forArray',
      type: voidType,
      span,
      array: array.value,
      element,
      index,
      body,
      label,
    }),
  };
}

function overMap(context: Context, source: Expr, type: MapType): Iteration {
  const { span } = source;
  const { setup, key, value, loop } = loopOverEntries(context, source, type);
  // It goes up first, because the body may `continue`.
  const index = temporary(context, integer(longType, -1, span), true);
  return {
    setup: [...setup, index.declaration],
    element: value,
    key,
    count: undefined,
    index: () => index.value,
    loop: (body, label) => loop(block([addOne(index.value), body], span), label),
  };
}

/** A loop with a condition and a step, which counts its rounds if the body asks. */
function stepping(
  context: Context,
  { span }: LoopHead,
  setup: Expr[],
  element: Expr,
  condition: Expr,
  step: Expr,
  count?: Round['count'],
): Iteration {
  let counter: Temporary | undefined;
  const steps = [step];
  return {
    setup,
    element,
    count,
    index() {
      if (!counter) {
        counter = temporary(context, integer(longType, 0, span), true);
        setup.push(counter.declaration);
        steps.push(addOne(counter.value));
      }
      return counter.value;
    },
    loop: (body, label) => ({
      kind: 'loop',
      type: voidType,
      span,
      condition,
      step: block(steps, span),
      body,
      label,
    }),
  };
}

/** `for (x in a .. b)` is a plain counting loop. */
function counting(context: Context, ends: [Expr, Expr], head: LoopHead): Iteration {
  const { span } = head;
  const current = temporary(context, ends[0], true);
  const end = temporary(context, ends[1]);
  const left = current.value;
  const right = end.value;
  const condition: Expr = { kind: 'order', type: boolType, span, operator: '<', left, right };
  const count = (): Expr => {
    const difference: Expr = {
      kind: 'arithmetic',
      type: longType,
      span,
      operator: '-',
      left: numeric(right, longType),
      right: numeric(left, longType),
    };
    return choose(condition, difference, integer(longType, 0, span));
  };
  const setup = [current.declaration, end.declaration];
  return stepping(context, head, setup, left, condition, addOne(left), count);
}

/** The library's lazy ranges can be walked by index: see std/neat/runtime/slots.nt. */
function overSlots(context: Context, source: Expr, head: LoopHead): Iteration | undefined {
  const { span } = source;
  if (!memberOf(context, source, '__slots', span)) return undefined;
  const range = temporary(context, source, true);
  const call = (name: string, ...values: Expr[]): Expr | undefined => {
    const method = memberOf(context, range.value, name, span);
    const args = values.map((value) => ({ name: undefined, value }));
    return method && callEntity(context, method, args, span, span);
  };
  const slot = temporary(context, integer(longType, 0, span), true);
  const slots = call('__slots');
  const element = call('__at', slot.value);
  if (slots?.type !== longType || !element) return undefined;
  const end = temporary(context, slots);
  const left = slot.value;
  const right = end.value;
  const condition: Expr = { kind: 'order', type: boolType, span, operator: '<', left, right };
  const setup = [range.declaration, slot.declaration, end.declaration];
  const dense = stepping(context, head, setup, element, condition, addOne(left));
  const skips = call('__skips', left);
  if (!skips) return { setup, element, count: () => right, index: () => left, loop: dense.loop };
  // The index counts elements, not slots, and goes up first because the body may `continue`.
  const index = temporary(context, integer(longType, -1, span), true);
  const taken = not(truthOf(context, skips));
  return {
    setup: [...setup, index.declaration],
    element,
    count: undefined,
    index: () => index.value,
    loop: (body, label) => dense.loop(when(taken, block([addOne(index.value), body], span)), label),
  };
}

function overRange(context: Context, source: Expr, head: LoopHead): Iteration {
  const { span } = source;
  const range = temporary(context, source, true);
  const member = (text: string): Expr => {
    const found = findMemberOrFunction(context, range.value, { text, span }, span);
    return found ? toValue(context, found, span) : failForSource(source.type, text, span, head);
  };
  const condition = not(truthOf(context, member('empty')));
  const element = member('front');
  const reason = { span, message: '`next` must return the rest of the range' };
  const step = assign(range.value, convert(context, member('next'), source.type, reason));
  return stepping(context, head, [range.declaration], element, condition, step);
}

function failForSource(type: Type, missing: string, span: Span, { element }: LoopHead): never {
  const help =
    type.kind === 'map'
      ? fix(
          'name both parts of an entry: `for (key, value in map)`',
          insertAfter(element.name.span, ', _value'),
        )
      : type.kind === 'integer'
        ? wrapping('to count, write `0 .. n`', span, '0 .. ')
        : `a range needs \`empty\`, \`front\` and \`next\`, and this has no \`${missing}\``;
  fail(span, `cannot loop over ${quoted(type)}`, { help: [help] });
}
