// The shapes that expressions, statements and declarations share: blocks, bodies and values.

import type { Expression, Parameter, Statement } from '../syntax/tree.ts';
import { hugOf } from './hugs.ts';
import type { Commas, Entry, Plan } from './plan.ts';

/** Queues `entries`, which lie between `first` and `last`, and gives the piece that starts each. */
export function planEntries(
  plan: Plan,
  entries: readonly Entry[],
  first: number,
  last: number,
): number[] {
  const { pieces } = plan;
  const starts = new Set<number>();
  for (const entry of entries.flatMap((each): readonly Entry[] =>
    each.kind === 'functions' ? each.functions : [each],
  )) {
    const start = pieces.first(entry);
    // `int x, y;` is two fields that start at one place.
    if (entry.kind === 'field' && !starts.has(start)) plan.fillCommas(start, endOfFields(start));
    starts.add(start);
    plan.entries.push(entry);
  }
  const unknown = pieces.find(first, last, (at) => pieces.unknownEntries.has(at));
  return [...starts, ...unknown].sort((a, b) => a - b);

  function endOfFields(start: number): number {
    let at = start;
    while (pieces.texts[at] !== ';') at = Math.max(at, pieces.partners[at]) + 1;
    return at;
  }
}

/** Puts each of `starts` on a line of its own, between braces. */
export function planBraces(
  plan: Plan,
  opener: number,
  anchor: number,
  starts: readonly number[],
): void {
  const closer = plan.pieces.partners[opener];
  if (opener > anchor) plan.place('reluctant', opener, anchor, 0);
  plan.group({ style: 'lines', gaps: starts, anchor, last: closer });
  plan.place(starts.length > 0 ? 'lines' : 'reluctant', closer, anchor, 0);
}

export function planBlock(
  plan: Plan,
  opener: number,
  anchor: number,
  entries: readonly Entry[],
): void {
  const closer = plan.pieces.partners[opener];
  planBraces(plan, opener, anchor, planEntries(plan, entries, opener + 1, closer - 1));
}

/** The statement after a header that starts at `anchor`. */
export function planBody(plan: Plan, anchor: number, body: Statement): void {
  const { pieces } = plan;
  const first = pieces.first(body);
  if (body.kind === 'block') {
    planBlock(plan, first, anchor, body.statements);
    return;
  }
  const last = pieces.last(body);
  plan.group({ style: 'body', gaps: [first], anchor, last, hug: hugOf(pieces, body) });
  plan.entries.push(body);
}

/** What follows a `=`, a `=>` or the `:` of a label. */
export function planValue(plan: Plan, value: Expression | undefined, anchor?: number): void {
  if (value === undefined) return;
  const { pieces } = plan;
  const operator = pieces.before(value);
  plan.group({
    style: 'value',
    gaps: [operator + 1],
    anchor: anchor ?? operator,
    last: pieces.last(value),
    hug: hugOf(pieces, value),
  });
  plan.visit(value);
}

/** The `e` of a body that is written `=> e`, which the tree has as `return e;`. */
export function arrowValueOf(plan: Plan, body: Statement): Expression | undefined {
  if (body.kind !== 'expression' || body.expression.kind !== 'return') return undefined;
  const { pieces } = plan;
  return pieces.texts[pieces.first(body) - 1] === '>' ? body.expression.value : undefined;
}

export function planParameters(
  plan: Plan,
  opener: number,
  parameters: readonly Parameter[],
  commas: Commas,
): void {
  plan.list(opener, { commas });
  for (const { name, type, defaultValue } of parameters) {
    // `this.name`
    if (name && !type) plan.tighten(plan.pieces.first(name) - 1, plan.pieces.first(name));
    plan.visit(type);
    planValue(plan, defaultValue);
  }
}
