// Variable declarations.

import { fail } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import { extended } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { pointedFunction } from '../calls/calls.ts';
import { type Context, giveUp, recover, type Variable } from '../core/context.ts';
import { checkValue, resolveType } from '../core/doors.ts';
import { quoted } from '../core/entities.ts';
import { declare, newVariable, retype, sequence, zero } from '../core/nodes.ts';
import { requireKnownSize } from '../declarations/c-records.ts';
import { poisoned, poisonedPattern } from '../names/poison.ts';
import { bindVariable } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { objectOf, type Type } from '../typed/types.ts';
import { originOfVariable } from '../types/c-values.ts';
import { convert, tryConvert } from '../types/conversions.ts';
import { requireCopyable } from '../types/escapes.ts';
import { marking } from '../types/help-edits.ts';
import { hasZeroValue } from '../types/properties.ts';
import type { Checked } from './blocks.ts';
import { destructure } from './destructuring.ts';

/** `tested` is the variable of a condition, which holds a reference only once it is known not null. */
export function checkVariable(
  context: Context,
  node: syntax.Variable,
  tested = false,
): Checked & { variable?: Variable } {
  if (node.pattern) return checkPatternVariable(context, node, node.pattern, tested);
  const { name, mutable, span } = node;
  let declared: Type | undefined;
  let value: Expr | undefined;
  try {
    declared = node.type && resolveType(context, node.type);
    value = initialValue(context, node, declared, tested);
    requireKnownSize(context, value.type, name.span);
  } catch (error) {
    giveUp(context, error);
  }
  const type = value?.type ?? declared;
  if (!type) return { code: sequence([], span), scope: poisoned(context.scope, name.text) };
  const pointsTo = value && !declared ? pointedFunction(value) : undefined;
  const variable = newVariable(
    context,
    name.text,
    type,
    name.span,
    mutable,
    pointsTo && { pointsTo },
  );
  if (!node.type) context.checker.observer?.inferred(variable);
  if (value && !mutable) variable.cOrigin = originOfVariable(value, !declared);
  context.fn.variables = extended(context.fn.variables, variable);
  const code = declare(variable, value ?? zero(type, span), span);
  return { code, scope: bindVariable(context.scope, variable), variable };
}

function checkPatternVariable(
  context: Context,
  node: syntax.Variable,
  pattern: syntax.TuplePattern,
  tested: boolean,
): Checked {
  const checked = recover(context, () => {
    if (tested) {
      fail(pattern.span, 'a tuple cannot be used as a condition', {
        help: [
          rewriting(
            'to declare without a test, write `let` before the parenthesis',
            node.span,
            /\b(if|while)\s*\(/,
            '$1 let (',
          ),
        ],
      });
    }
    const value = initialValue(context, node, undefined, false);
    return destructure(context, pattern, value, node.mutable);
  });
  return (
    checked ?? { code: sequence([], node.span), scope: poisonedPattern(context.scope, pattern) }
  );
}

function initialValue(
  context: Context,
  node: syntax.Variable,
  declared: Type | undefined,
  tested: boolean,
): Expr {
  const { name, initializer, uninitialized, span } = node;
  if (uninitialized && (!node.mutable || initializer)) {
    fail(span, '`uninitialized` is for a `mut` variable without an initial value');
  }
  if (!initializer) {
    if (!declared) fail(span, 'an `auto` variable needs an initial value');
    if (uninitialized || hasZeroValue(declared)) return zero(declared, span);
    const help =
      declared.kind === 'object'
        ? marking('give it one, or make it `nullable`', name.span, 'nullable')
        : marking(
            'give it one, or declare it `mut uninitialized`',
            name.span,
            node.mutable ? 'uninitialized' : 'mut uninitialized',
          );
    fail(
      name.span,
      `\`${name.text}\` needs an initial value, since ${quoted(declared)} has no zero`,
      { help: [help] },
    );
  }
  const value = checkValue(context, initializer);
  const narrowed = tested ? narrow(context, value, declared ?? value.type, !declared) : undefined;
  const result = narrowed ?? (declared ? convert(context, value, declared) : value);
  if (node.mutable) requireCopyable(result.type, name.span, 'a `mut` variable');
  return result;
}

function narrow(context: Context, value: Expr, type: Type, inferred: boolean): Expr | undefined {
  if (type.kind !== 'object' || (type.nullable && !inferred)) return undefined;
  const reference = tryConvert(context, value, objectOf(type.decl, true));
  return reference && retype(reference, objectOf(type.decl));
}
