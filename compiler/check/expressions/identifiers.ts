// What a bare name denotes.

import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import type { Entity } from '../core/entities.ts';
import { lookUp, lookUpName, type Purpose, primitiveNamed, type Scope } from '../names/scopes.ts';
import { failForName } from './unknown-names.ts';

export function checkIdentifier(
  context: Context,
  node: syntax.Identifier,
  purpose: Purpose,
): Entity {
  const { observer } = context.checker;
  if (!observer) return findIdentifier(context, node, purpose);
  // A closure would be allocated for each name, with or without an observer.
  return observer.identifier(context, node, findIdentifier.bind(undefined, context, node, purpose));
}

function findIdentifier(
  context: Context,
  { name, moduleLevel, span }: syntax.Identifier,
  purpose: Purpose,
): Entity {
  const found = moduleLevel
    ? lookUp({ name, purpose, context, span }, moduleScope(context.scope))
    : (primitiveNamed(name, span) ?? lookUpName(context, name, purpose, span));
  return found ?? failForName(context, name, span, purpose === 'type');
}

function moduleScope(from: Scope): Scope {
  let scope = from;
  while (scope.parent) scope = scope.parent;
  return scope;
}
