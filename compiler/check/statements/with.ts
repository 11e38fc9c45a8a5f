// `with (x)`, which puts the members of a value or a type in scope.

import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { toValue } from '../calls/calls.ts';
import { type Context, recover, type Variable, withScope } from '../core/context.ts';
import { block, declare, newVariable, read } from '../core/nodes.ts';
import { warn } from '../core/warnings.ts';
import { exposeStatics } from '../expressions/member-scopes.ts';
import { checkBase, memberOf } from '../expressions/members.ts';
import { poisoned } from '../names/poison.ts';
import { exposeMembers } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { voidType } from '../typed/types.ts';
import { isAddressable, isTemporary, outermost } from '../types/places.ts';
import { discard } from '../types/properties.ts';
import { checkScoped } from './blocks.ts';

export function checkWith(outer: Context, node: syntax.With): Expr {
  const { span } = node.subject;
  const subject = recover(outer, () => checkBase(outer, node.subject));
  if (!subject) return checkScoped(withScope(outer, poisoned(outer.scope, '')), node.body);
  if (subject.kind === 'type') return checkScoped(exposeStatics(outer, subject.type), node.body);
  const variable = subjectVariable(outer, subject);
  const hook = (name: string): Expr[] => {
    const member = memberOf(outer, read(variable), name, span);
    return member ? [discard(toValue(outer, member, span))] : [];
  };
  const onExit = hook('onExit').map(
    (action): Expr => ({ kind: 'defer', type: voidType, span, action }),
  );
  const body = checkScoped(withScope(outer, exposeMembers(outer.scope, variable)), node.body);
  return block([declare(variable, subject), ...hook('onEnter'), ...onExit, body], node.span);
}

function subjectVariable(context: Context, subject: Expr): Variable {
  const { type, span } = subject;
  const root = outermost(subject);
  if (!isAddressable(subject) || isTemporary(subject)) {
    const isOriginal =
      root.kind === 'mapIndex' ||
      (root.kind === 'mapOperation' && ['get', 'require'].includes(root.operation)) ||
      ((root.kind === 'local' || root.kind === 'index') && !isTemporary(subject));
    const complain = (at: Span): void => {
      const related = [{ span, message: 'this is not mutable, so `with` works on a copy' }];
      const help = ['assign to the original, as in `place.field = value`; it must be `mut`'];
      warn(context, 'lost-change', at, 'this assignment changes only a copy', { related, help });
    };
    return newVariable(context, '', type, span, true, {
      onAssignment: isOriginal ? complain : undefined,
    });
  }
  // The object must outlive the statement even if the body overwrites the place it came from.
  if (type.kind === 'object') return newVariable(context, '', type, span);
  return newVariable(context, '', type, span, true, { byReference: true });
}
