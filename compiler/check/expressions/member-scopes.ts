// `x.( )`, which puts the members of a value or a type in scope.

import type * as syntax from '../../syntax/tree.ts';
import { type Context, withScope } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import type { Entity } from '../core/entities.ts';
import { block, declare, hole, newVariable, read } from '../core/nodes.ts';
import { openScope, reaches } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';
import { asValue } from '../types/places.ts';
import { checkBase, memberOf, typeMember } from './members.ts';

export function exposeStatics(context: Context, type: Type): Context {
  return withScope(
    context,
    openScope(context.scope, {
      exposes: type,
      find: ({ name, purpose, context: use, span }) => {
        const member = typeMember(use, type, name, span);
        return purpose === 'type' && member?.kind !== 'type' ? undefined : member;
      },
    }),
  );
}

export function checkParenProperty(outer: Context, node: syntax.ParenProperty): Expr {
  const { span } = node;
  const operand = checkBase(outer, node.base);
  if (operand.kind === 'type')
    return asValue(checkValue(exposeStatics(outer, operand.type), node.body), span);
  const value = hole(operand.type, span);
  // A lambda in the body is another function, so it reaches the subject through a variable.
  const variable = newVariable(outer, '', operand.type, span);
  const scope = openScope(outer.scope, {
    exposes: operand.type,
    find({ name, purpose, context, span: at }): Entity | undefined {
      if (purpose === 'type' || !reaches(context, outer.fn)) return undefined;
      const subject = context.fn === outer.fn ? value : read(variable, at);
      return name === 'that'
        ? { kind: 'lifetime', type: value.type, span: at, operand: subject, action: 'copy' }
        : memberOf(context, subject, name, at, true);
    },
  });
  const closuresBefore = outer.fn.closures;
  const result = checkValue(withScope(outer, scope), node.body);
  const body =
    outer.fn.closures === closuresBefore ? result : block([declare(variable, value)], span, result);
  return { kind: 'inspect', type: body.type, span, operand, hole: value, body };
}
