// `with (x)` and `x.( )`, which put the members of a value or a type in scope.

import { warningAt } from '../source/diagnostic.ts';
import type { Span } from '../source/file.ts';
import type * as syntax from '../syntax/tree.ts';
import { type Context, report, type Variable, withScope } from './context.ts';
import type { Entity } from './entities.ts';
import { checkValue, toValue } from './expressions.ts';
import { checkBase, memberOf, typeMember } from './members.ts';
import { block, declare, hole, newVariable, read } from './nodes.ts';
import { asValue, isAddressable, isTemporary, outermost } from './places.ts';
import { exposeMembers, noteUse, openScope, reaches } from './scopes.ts';
import { checkScoped, discard } from './statements.ts';
import type { Expr } from './typed/tree.ts';
import { type Type, voidType } from './typed/types.ts';

function exposeStatics(context: Context, type: Type): Context {
  return withScope(
    context,
    openScope(context.scope, {
      find: ({ name, purpose, context: use, span }) => {
        const member = typeMember(use, type, name, span);
        return purpose === 'type' && member?.kind !== 'type' ? undefined : member;
      },
    }),
  );
}

export function checkWith(outer: Context, node: syntax.With): Expr {
  const { span } = node.subject;
  const subject = checkBase(outer, node.subject);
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
    const isOriginal = (root.kind === 'local' || root.kind === 'index') && !isTemporary(subject);
    const warn = (at: Span): void => {
      const related = [{ span, message: 'this is not mutable, so `with` works on a copy' }];
      report(context, [warningAt(at, 'this assignment changes only a copy', { related })]);
    };
    return newVariable(context, '', type, span, true, {
      onAssignment: isOriginal ? warn : undefined,
    });
  }
  // The object must outlive the statement even if the body overwrites the place it came from.
  if (type.kind === 'object') return newVariable(context, '', type, span);
  return newVariable(context, '', type, span, true, { byReference: true });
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
    find({ name, purpose, context, span: at }): Entity | undefined {
      if (purpose === 'type' || !reaches(context, outer.fn)) return undefined;
      const subject = context.fn === outer.fn ? value : read(variable, at);
      const found: Entity | undefined =
        name === 'that'
          ? { kind: 'lifetime', type: value.type, span: at, operand: subject, action: 'copy' }
          : memberOf(context, subject, name, at, true);
      if (found) noteUse(context, variable);
      return found;
    },
  });
  const closuresBefore = outer.fn.closures;
  const result = checkValue(withScope(outer, scope), node.body);
  const body =
    outer.fn.closures === closuresBefore ? result : block([declare(variable, value)], span, result);
  return { kind: 'inspect', type: body.type, span, operand, hole: value, body };
}
