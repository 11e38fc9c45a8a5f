// `callee(args)` as it is written: macros get the first look, before anything is resolved.

import { type Span, spanWithin } from '../../source/file.ts';
import { none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { applyCallMacros, applyCallMacrosUniformly, callEntity } from '../calls/calls.ts';
import { superConstructors } from '../calls/construction.ts';
import { attempt, type Context, failSilently } from '../core/context.ts';
import { checkEntity, checkValue } from '../core/doors.ts';
import type { Entity, TypeEntity } from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import { lookUp } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { checkArguments, withErrorsOfArguments } from './arguments.ts';
import { accessMember, checkBase } from './members.ts';
import { builtinCall } from './traits.ts';

export function checkCall(context: Context, node: syntax.Call): Expr {
  const { callee, span } = node;
  const special = applyCallMacros(context, callee, node.args, span) ?? builtinCall(context, node);
  if (special) return special;
  let target: Entity;
  let unchecked = node.args;
  try {
    if (callee.kind === 'super') target = superConstructors(context, callee.span);
    else if (callee.kind !== 'member' || callee.base.kind === 'super')
      target = checkEntity(context, callee);
    else {
      const base = checkBase(context, callee.base);
      // A macro makes what it likes of the arguments.
      if (behaviourOf(base.type)) unchecked = none;
      const custom = callMacroTypeMember(context, base, callee.name, node);
      if (custom) return custom;
      target = accessMember(context, base, callee.name, callee.span);
    }
  } catch (error) {
    throw withErrorsOfArguments(context, error, none, unchecked);
  }
  context.checker.observer?.call(context, node, target);
  const replaced =
    target.kind === 'uniformCall' && applyCallMacrosUniformly(context, target, node.args, span);
  if (replaced) return replaced;
  const last = node.args.at(-1)?.value;
  if (last?.kind !== 'missing') return callWith(context, target, node.args, node);
  // In `xs.map(x => x.` only the call can tell the lambda what `x` is.
  attempt(() => checkValue(context, last));
  callWith(context, target, node.args.slice(0, -1), node);
  return failSilently();
}

function callWith(
  context: Context,
  target: Entity,
  written: readonly syntax.Argument[],
  node: syntax.Call,
): Expr {
  const args = checkArguments(context, written);
  try {
    return callEntity(context, target, args, node.span, argumentSpan(node));
  } catch (error) {
    throw withErrorsOfArguments(context, error, args, none);
  }
}

/** From the `(` to after the `)`. */
function argumentSpan({ callee, span }: syntax.Call): Span {
  const start = callee.span.file === span.file ? span.file.text.indexOf('(', callee.span.end) : -1;
  return start >= span.start && start < span.end ? spanWithin(span, start, span.end) : span;
}

/** A free function wins over a macro type's `callMember`, unless the type has such a member. */
function callMacroTypeMember(
  context: Context,
  base: Expr | TypeEntity,
  { text: name, span }: syntax.Name,
  call: syntax.Call,
): Expr | undefined {
  const behaviour = behaviourOf(base.type);
  if (!behaviour) return undefined;
  const value = base.kind === 'type' ? undefined : base;
  const isFree =
    value &&
    !behaviour.member(context, value, name, span) &&
    lookUp({ name, purpose: 'uniformCall', context, span });
  return isFree ? undefined : behaviour.callMember(context, value, name, call.args, call.span);
}
