// Names whose declarations have failed. They stay in scope, and their uses give no further errors.

import type * as syntax from '../../syntax/tree.ts';
import { failSilently } from '../core/context.ts';
import { bind, lookUp, openScope, type Scope } from './scopes.ts';

/** An empty `name` is that of a variable that puts its members in scope. */
export function poisoned(parent: Scope, name: string): Scope {
  if (name !== '') return bind(parent, name, failSilently);
  // Nothing tells which names it would have brought.
  return openScope(parent, { find: (query) => lookUp(query, parent) ?? failSilently() });
}

export function poisonedPattern(parent: Scope, { items }: syntax.TuplePattern): Scope {
  return items.reduce(
    (scope, item) => ('items' in item ? poisonedPattern(scope, item) : poisoned(scope, item.text)),
    parent,
  );
}
