// A macro can compile a value in one function and put it into a lambda or a nested function.

import { type Context, isVariable } from '../../check/core/context.ts';
import { noteUse } from '../../check/names/scopes.ts';
import type { Expr } from '../../check/typed/tree.ts';

/** The properties of a typed node that lead to declarations, and not to operands. */
const declarationKeys = new Set([
  'type',
  'span',
  'fn',
  'local',
  'field',
  'binding',
  'element',
  'inScope',
]);

/** Every node of `value`, itself included. */
export function* nodesIn(value: Expr): Generator<Expr> {
  const pending: unknown[] = [value];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part !== 'object' || part === null || 'qualifiedName' in part || 'owner' in part)
      continue;
    if ('kind' in part) yield part as Expr;
    for (const [key, child] of Object.entries(part))
      if (!declarationKeys.has(key)) pending.push(child);
  }
}

/** Marks the variables that `value` reads as captured, if they belong to another function. */
export function noteCaptures(context: Context, value: Expr): void {
  if (!context.fn.parent) return;
  for (const node of nodesIn(value))
    if (node.kind === 'local' && isVariable(node.local)) noteUse(context, node.local);
}
