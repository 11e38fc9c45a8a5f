// Conditional compilation: `version` and `static if`.

import { fail } from '../../source/diagnostic.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, unevaluated } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { generation } from '../core/host.ts';
import type { Expr } from '../typed/tree.ts';
import { boolType } from '../typed/types.ts';

export function isVersionSet(context: Context, name: string): boolean {
  return context.checker.options.versions.has(name) || name === `generation${generation}`;
}

type Conditional<Entry> = syntax.Version<Entry> | syntax.StaticIf<Entry>;
type Plain<Entry> = Exclude<Entry, { kind: 'version' | 'staticIf' }>;

export function chosenBranch<Entry>(context: Context, node: Conditional<Entry>): readonly Entry[] {
  const decide = (): boolean =>
    node.kind === 'version'
      ? isVersionSet(context, node.name.text)
      : constantTruth(checkValue(unevaluated(context), node.condition));
  const holds = context.checker.observer?.condition(node, decide) ?? decide();
  return holds ? node.consequent : node.otherwise;
}

/** Each condition is decided when its turn comes, so it can depend on the entries before it. */
export function activeEntries<Entry extends { readonly kind: string }>(
  context: Context,
  entries: readonly Entry[],
): Iterable<Plain<Entry>> {
  return entries.every(isPlain) ? entries : chosenEntries(context, entries);
}

function isPlain<Entry extends { readonly kind: string }>(entry: Entry): entry is Plain<Entry> {
  return !isConditional(entry);
}

function* chosenEntries<Entry extends { readonly kind: string }>(
  context: Context,
  entries: readonly Entry[],
): Generator<Plain<Entry>> {
  for (const entry of entries) {
    if (isConditional(entry)) yield* activeEntries(context, chosenBranch<Entry>(context, entry));
    else yield entry as Plain<Entry>;
  }
}

function isConditional<Entry extends { readonly kind: string }>(
  entry: Entry,
): entry is Entry & Conditional<Entry> {
  return entry.kind === 'version' || entry.kind === 'staticIf';
}

function constantTruth(condition: Expr): boolean {
  if (condition.kind === 'integer' && condition.type === boolType) return condition.value !== 0n;
  if (condition.kind === 'not') return !constantTruth(condition.operand);
  if (condition.kind === 'logical') {
    const left = constantTruth(condition.left);
    const right = constantTruth(condition.right);
    return condition.operator === '&&' ? left && right : left || right;
  }
  fail(condition.span, 'the condition of `static if` is not known at compile time', {
    help: ['it can be `true`, `false`, a `__traits(...)` or an alias, with `!`, `&&` and `||`'],
  });
}
