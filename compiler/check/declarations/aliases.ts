// `alias`. An expression is checked again at each use, in the scope of its declaration, so that
// it becomes part of the function that uses it.

import { fail } from '../../source/diagnostic.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, inlinedAt, unevaluated } from '../core/context.ts';
import { checkEntity } from '../core/doors.ts';
import { type Entity, isExpr } from '../core/entities.ts';
import { expanding, lazy } from '../core/lazy.ts';
import { movedTo } from '../core/nodes.ts';
import { reaches } from '../names/scopes.ts';
import type { Declaration } from './declarations.ts';
import type { FunctionPlace } from './functions.ts';
import { checkLambda } from './lambdas.ts';

export function declareAlias(
  declared: Context,
  node: syntax.Alias,
  place: FunctionPlace,
): Pick<Declaration, 'resolve' | 'check'> {
  const what = `the alias \`${node.name.text}\``;
  const { target } = node;
  // A C macro is worked out at each use, which is also where its errors belong.
  if (declared.module.generated && target.kind === 'macroExpression') {
    return {
      check: () => {},
      resolve: ({ context, span }) =>
        checkEntity(inlinedAt(context, declared), { ...target, span }),
    };
  }
  const meaning = lazy(declared, node.name.span, what, () => {
    // One lambda serves all uses. It belongs to the function around the alias, if there is one.
    if (target.kind === 'lambda') return checkLambda(declared, target, false, place.parent);
    return checkEntity(unevaluated(declared), target);
  });
  return {
    check: meaning,
    resolve({ context, span }) {
      const known = meaning();
      if (target.kind === 'lambda' && place.parent && !reaches(context, place.parent)) {
        fail(span, `${what} belongs to an enclosing function, which cannot be reached from here`);
      }
      if (target.kind === 'lambda' || isFixed(known))
        return isExpr(known) ? movedTo(known, span) : known;
      return expanding(context.checker, span, what, () => {
        const entity = checkEntity(inlinedAt(context, declared), target);
        return isExpr(entity) && entity.kind !== 'hole' ? movedTo(entity, span) : entity;
      });
    },
  };
}

function isFixed(entity: Entity): boolean {
  switch (entity.kind) {
    case 'type':
    case 'integer':
    case 'float':
    case 'string':
    case 'zero':
      return true;
    case 'overloads':
      return !entity.receiver && entity.candidates.every((candidate) => !candidate.parent);
    default:
      return false;
  }
}
