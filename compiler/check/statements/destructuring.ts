// Tuple patterns: `auto (a, b) = e;` keeps `e` in a hidden variable and declares one for each field.

import { fail } from '../../source/diagnostic.ts';
import { extended } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { counted, quoted } from '../core/entities.ts';
import { declare, newVariable, sequence, temporary } from '../core/nodes.ts';
import { bindVariable } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { requireCopyable } from '../types/escapes.ts';
import type { Checked } from './blocks.ts';

interface Part {
  readonly name: syntax.Name;
  readonly value: Expr;
}

function namesIn({ items }: syntax.TuplePattern): syntax.Name[] {
  return items.flatMap((item) => ('items' in item ? namesIn(item) : [item]));
}

export function destructure(
  context: Context,
  pattern: syntax.TuplePattern,
  value: Expr,
  mutable: boolean,
): Checked {
  refuseRepeatedNames(namesIn(pattern));
  const whole = temporary(context, value);
  const code = [whole.declaration];
  let { scope } = context;
  for (const { name, value: field } of partsFor(context, pattern, whole.value)) {
    if (name.text === '_') continue;
    if (mutable) requireCopyable(field.type, name.span, 'a `mut` variable');
    const variable = newVariable(context, name.text, field.type, name.span, mutable);
    context.checker.observer?.inferred(variable);
    context.fn.variables = extended(context.fn.variables, variable);
    code.push(declare(variable, field));
    scope = bindVariable(scope, variable);
  }
  return { code: sequence(code, pattern.span), scope };
}

function partsFor(context: Context, pattern: syntax.TuplePattern, base: Expr): Part[] {
  const { items, span } = pattern;
  const type = context.checker.observer?.pattern(pattern, base.type) ?? base.type;
  if (type.kind !== 'tuple') {
    fail(span, `only a tuple can be taken apart, but this is ${quoted(type)}`, {
      help: type.kind === 'struct' ? ['`auto = value;` puts the fields of a struct in scope'] : [],
    });
  }
  if (type.fields.length !== items.length) {
    const fields = counted(type.fields.length, 'field');
    fail(span, `${quoted(type)} has ${fields}, but this names ${items.length}`, {
      help: items.length < type.fields.length ? ['write `_` for a field that is not needed'] : [],
    });
  }
  return items.flatMap((item, index) => {
    const { type: field } = type.fields[index];
    const value: Expr = { kind: 'field', type: field, span: item.span, base, index };
    return 'items' in item ? partsFor(context, item, value) : [{ name: item, value }];
  });
}

function refuseRepeatedNames(names: readonly syntax.Name[]): void {
  const seen = new Set<string>();
  for (const { text, span } of names) {
    if (text !== '_' && seen.has(text)) fail(span, `\`${text}\` stands twice in this pattern`);
    seen.add(text);
  }
}
