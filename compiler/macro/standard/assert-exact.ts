// The text of a value with all its digits and fields, for two sides of an `assert` that a format
// string shows alike: `0.30000000000000004` and not `0.300000`, `Point(x=1, y=2)` and not `Point`.

import { callEntity } from '../../check/calls/calls.ts';
import { attempt, type Context } from '../../check/core/context.ts';
import { libraryEntity } from '../../check/core/doors.ts';
import {
  append,
  assign,
  block,
  equals,
  inspect,
  integer,
  newLabel,
  newVariable,
  not,
  read,
  stringLiteral,
  temporary,
  when,
} from '../../check/core/nodes.ts';
import { forEachElement } from '../../check/expressions/arrays.ts';
import { format } from '../../check/expressions/formatting.ts';
import { loopOverEntries } from '../../check/expressions/maps.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { doubleType, longType, stringType, type Type } from '../../check/typed/types.ts';
import { numeric } from '../../check/types/conversions.ts';
import { findWithin, hasVisibleCopies, isNumber, isText } from '../../check/types/properties.ts';
import { bytesOfText } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';

/** The code is written out at each `assert`, so a huge type is cut short. */
const mostParts = 200;

export function words(text: string, span: Span): Expr {
  return stringLiteral(bytesOfText(text), span);
}

/** Whether a format string leaves out something of such a value. */
export function losesDetail(type: Type): boolean {
  const isLossy = (part: Type): boolean =>
    part.kind === 'float' ||
    part.kind === 'struct' ||
    (part.kind === 'map' && [part.key, part.value].some(losesDetail));
  return findWithin(type, isLossy, true) !== undefined;
}

class ExactWriter {
  private readonly context: Context;
  private readonly span: Span;
  private readonly open = new Set<Type>();
  private parts = 0;

  constructor(context: Context, span: Span) {
    this.context = context;
    this.span = span;
  }

  text(value: Expr): Expr {
    const { type } = value;
    if (this.open.has(type) || this.parts++ > mostParts) return this.plain(value);
    this.open.add(type);
    const text = this.apart(value);
    this.open.delete(type);
    return text;
  }

  private apart(value: Expr): Expr {
    const { context, span } = this;
    const { type } = value;
    if (isText(type)) return this.joined('"', value, '"');
    switch (type.kind) {
      case 'float': {
        const digits = libraryEntity(context, 'neat.runtime.decimals', 'exactText', span);
        return callEntity(context, digits, [{ name: undefined, value }], span, span);
      }
      case 'struct':
      case 'tuple':
        return inspect(value, (base) => {
          const fields = type.fields.flatMap(({ name, type: field }, index) => [
            `${index > 0 ? ', ' : ''}${name && `${name}=`}`,
            this.text({ kind: 'field', type: field, span, base, index }),
          ]);
          return this.joined(type.kind === 'struct' ? `${type.name}(` : '(', ...fields, ')');
        });
      case 'vector':
        return inspect(value, (base) => {
          const lanes = Array.from({ length: Math.min(type.length, mostParts) }, (_, lane) => [
            lane > 0 ? ', ' : '',
            this.text({
              kind: 'index',
              type: type.element,
              span,
              base,
              index: integer(longType, lane, span),
            }),
          ]);
          return this.joined('<', ...lanes.flat(), '>');
        });
      default:
        // Taking the others apart copies their parts, which a program could see.
        return findWithin(type, hasVisibleCopies, true) ? this.plain(value) : this.container(value);
    }
  }

  private container(value: Expr): Expr {
    const { context, span } = this;
    const { type } = value;
    if (type.kind === 'sum') {
      const arms = type.members.map((member, index) => {
        const binding = newVariable(context, '', member, span);
        return { members: [index], binding, body: this.text(read(binding)) };
      });
      return { kind: 'match', type: stringType, span, subject: value, arms };
    }
    if (type.kind !== 'array' && type.kind !== 'map') return this.plain(value);
    const whole = temporary(context, value);
    const list = temporary(context, words('', span), true);
    const separator = temporary(context, words('', span), true);
    const add = (...item: (Expr | string)[]): Expr[] => [
      append(list.value, this.joined(separator.value, ...item), false),
      assign(separator.value, words(', ', span)),
    ];
    const code = [whole.declaration, list.declaration, separator.declaration];
    if (type.kind === 'array') {
      code.push(forEachElement(context, whole.value, type, (element) => add(this.text(element))));
    } else {
      const entries = loopOverEntries(context, whole.value, type);
      const item = add(this.text(entries.key), ': ', this.text(entries.value));
      code.push(...entries.setup, entries.loop(block(item, span), newLabel()));
    }
    return block(code, span, this.joined('[', list.value, ']'));
  }

  private plain(value: Expr): Expr {
    return attempt(() => this.joined(value)) ?? words('?', this.span);
  }

  private joined(...parts: (Expr | string)[]): Expr {
    const { context, span } = this;
    const values = parts.map((part) => (typeof part === 'string' ? words(part, span) : part));
    return format(context, values, span);
  }
}

/**
 * Gives `use` the texts of two values, which can be read more than once: the usual ones, unless
 * only the exact ones differ.
 */
export function withTellingTexts(
  context: Context,
  sides: readonly Expr[],
  span: Span,
  use: (left: Expr, right: Expr) => Expr,
): Expr {
  const held = (text: Expr) => temporary(context, text, true);
  const usual = sides.map((side) => held(format(context, [side], span)));
  // `3.000000` and `3` are alike too, and so are `0.1f` and `0.1` until both are `double`.
  const isMixed = sides[0].type !== sides[1].type && sides.every(({ type }) => isNumber(type));
  const compared = isMixed ? sides.map((side) => numeric(side, doubleType)) : sides;
  const [left, right] = isMixed
    ? compared.map((side) => format(context, [side], span))
    : usual.map(({ value }) => value);
  const exact = compared.map((side) => held(new ExactWriter(context, span).text(side)));
  const replace = usual.map(({ value }, index) => assign(value, exact[index].value));
  const differ = not(equals(exact[0].value, exact[1].value, span));
  const refine = [...exact.map((it) => it.declaration), when(differ, block(replace, span))];
  const code = [
    ...usual.map((it) => it.declaration),
    when(equals(left, right, span), block(refine, span)),
  ];
  return block(code, span, use(usual[0].value, usual[1].value));
}
