// Format strings. A compound value is taken apart here, so that lowering prints only simple ones.

import { bytesOfText } from '../../source/bytes.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { mapWith } from '../../source/lists.ts';
import { toValue } from '../calls/calls.ts';
import type { Context } from '../core/context.ts';
import { quoted } from '../core/entities.ts';
import {
  addOne,
  append,
  block,
  choose,
  inspect,
  integer,
  newLabel,
  newVariable,
  read,
  returning,
  stringLiteral,
  temporary,
  when,
} from '../core/nodes.ts';
import { synthesize } from '../declarations/functions.ts';
import type { Expr } from '../typed/tree.ts';
import type { MapType } from '../typed/types.ts';
import {
  type ArrayType,
  bottomType,
  functionOf,
  longType,
  type SumType,
  stringType,
  type Type,
} from '../typed/types.ts';
import { truthOf } from '../types/casts.ts';
import { findWithin, isText } from '../types/properties.ts';
import { forEachElement } from './arrays.ts';
import { shownAsInC } from './c-arithmetic.ts';
import { loopOverEntries } from './maps.ts';
import { memberOf } from './members.ts';

export function format(context: Context, values: readonly Expr[], span: Span): Expr {
  return {
    kind: 'format',
    type: stringType,
    span,
    parts: mapWith(context, values, partFor),
  };
}

const simpleKinds = new Set<Type['kind']>(['float', 'bool', 'enum', 'pointer']);

function partFor(context: Context, value: Expr): Expr {
  const { type } = value;
  if (type.kind === 'integer') return shownAsInC(context, value);
  return isText(type) || simpleKinds.has(type.kind) ? value : compoundText(context, value);
}

function compoundText(context: Context, value: Expr): Expr {
  const { type, span } = value;
  const text = (words: string): Expr => stringLiteral(bytesOfText(words), span);
  const constant = (words: string): Expr => inspect(value, () => text(words));
  const listed = (open: string, close: string, items: (whole: Expr) => Expr[][]): Expr =>
    inspect(value, (whole) => {
      const parts = items(whole).flatMap((item, index) =>
        index > 0 ? [text(', '), ...item] : item,
      );
      return format(context, [text(open), ...parts, text(close)], span);
    });
  switch (type.kind) {
    case 'null':
      return constant('null');
    case 'emptyArray':
      return constant('[]');
    case 'symbol':
      return constant(`:${type.name}`);
    case 'array':
      return arrayText(context, value, type);
    case 'map':
      return mapText(context, value, type);
    case 'sum':
      return sumText(context, value, type);
    case 'tuple':
      return listed('(', ')', (base) =>
        type.fields.map(({ name, type: field }, index) => [
          ...(name ? [text(`${name}=`)] : []),
          { kind: 'field', type: field, span, base, index },
        ]),
      );
    case 'vector':
      return listed('<', '>', (base) =>
        Array.from({ length: type.length }, (_, lane) => [
          { kind: 'index', type: type.element, span, base, index: integer(longType, lane, span) },
        ]),
      );
    case 'struct':
      return ownText(context, value) ?? constant(type.name);
    case 'object':
      return inspect(value, (object) => {
        const own = ownText(context, object);
        if (own) return choose(truthOf(context, object), own, text('null'));
        return text(`${type.nullable ? 'nullable ' : ''}${type.decl.name}`);
      });
    default:
      return (
        ownText(context, value) ?? fail(span, `${quoted(type)} cannot be shown in a format string`)
      );
  }
}

function ownText(context: Context, value: Expr): Expr | undefined {
  const { span } = value;
  const member = memberOf(context, value, 'toString', span);
  if (!member) return undefined;
  const text = toValue(context, member, span);
  if (text.type === stringType) return text;
  if (findWithin(text.type, ({ kind }) => kind === 'struct' || kind === 'object', true)) {
    fail(
      span,
      `the \`toString\` of ${quoted(value.type)} gives ${quoted(text.type)}, not a string`,
    );
  }
  return format(context, [text], span);
}

function sumText(context: Context, subject: Expr, type: SumType): Expr {
  const { span } = subject;
  const arms = type.members.map((member, index) => {
    const binding = newVariable(context, '', member, span);
    return { members: [index], binding, body: format(context, [read(binding)], span) };
  });
  return { kind: 'match', type: stringType, span, subject, arms };
}

/** Gives the code that adds one item to a list. `follows` tests whether another came before it. */
type AddItem = (follows: Expr, parts: readonly Expr[]) => Expr[];

/** `[a, b]`, by a function that runs the loop which `write` gives. */
function listText(
  outer: Context,
  name: string,
  value: Expr,
  write: (context: Context, list: Expr, addItem: AddItem) => readonly Expr[],
): Expr {
  const { span } = value;
  const type = functionOf([value.type], stringType);
  const fn = synthesize(outer, { text: name, span }, type, (context, [list = value]) => {
    const text = temporary(context, stringLiteral('[', span), true);
    const add = (more: Expr): Expr => append(text.value, more, false);
    const loop = write(context, list, (follows, parts) => [
      when(truthOf(context, follows), add(stringLiteral(', ', span))),
      add(format(context, parts, span)),
    ]);
    const end = [add(stringLiteral(']', span)), returning(text.value)];
    return block([text.declaration, ...loop, ...end], span);
  });
  return { kind: 'call', type: stringType, span, fn, args: [value] };
}

function arrayText(outer: Context, value: Expr, type: ArrayType): Expr {
  return listText(outer, 'formatArray', value, (context, array, addItem) => [
    forEachElement(context, array, type, (element, index) => addItem(index, [element])),
  ]);
}

function mapText(outer: Context, value: Expr, type: MapType): Expr {
  const { span } = value;
  // `[:]` has not got the types of its entries yet.
  if (type.key === bottomType) return inspect(value, () => stringLiteral('[]', span));
  return listText(outer, 'formatMap', value, (context, map, addItem) => {
    const shown = temporary(context, integer(longType, 0, span), true);
    const entries = loopOverEntries(context, map, type);
    const item = addItem(shown.value, [entries.key, stringLiteral(': ', span), entries.value]);
    const loop = entries.loop(block([...item, addOne(shown.value)], span), newLabel());
    return [shown.declaration, ...entries.setup, loop];
  });
}
