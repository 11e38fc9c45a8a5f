// Format strings. A compound value is taken apart here, so that lowering prints only simple ones.

import { bytesOfText } from '../../source/bytes.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { mapWith } from '../../source/lists.ts';
import { toValue } from '../calls/calls.ts';
import type { Context } from '../core/context.ts';
import { quoted } from '../core/entities.ts';
import {
  append,
  block,
  choose,
  inspect,
  integer,
  newVariable,
  read,
  returning,
  stringLiteral,
  temporary,
  when,
} from '../core/nodes.ts';
import { synthesize } from '../declarations/functions.ts';
import type { Expr } from '../typed/tree.ts';
import {
  type ArrayType,
  functionOf,
  longType,
  type SumType,
  stringType,
  type Type,
} from '../typed/types.ts';
import { truthOf } from '../types/casts.ts';
import { findWithin, isText } from '../types/properties.ts';
import { forEachElement } from './arrays.ts';
import { memberOf } from './members.ts';

export function format(context: Context, values: readonly Expr[], span: Span): Expr {
  return {
    kind: 'format',
    type: stringType,
    span,
    parts: mapWith(context, values, partFor),
  };
}

const simpleKinds = new Set<Type['kind']>(['integer', 'float', 'bool', 'enum', 'pointer']);

function partFor(context: Context, value: Expr): Expr {
  const { type } = value;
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
        ownText(context, value) ??
        fail(span, `${quoted(type)} cannot be shown in a format string`, {
          help: type.kind === 'map' ? ['show its `.keys` or `.values`'] : [],
        })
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

function arrayText(outer: Context, value: Expr, type: ArrayType): Expr {
  const { span } = value;
  const name = { text: 'formatArray', span };
  const fn = synthesize(outer, name, functionOf([type], stringType), (context, [array = value]) => {
    const text = temporary(context, stringLiteral('[', span), true);
    const add = (more: Expr): Expr => append(text.value, more, false);
    const loop = forEachElement(context, array, type, (element, index) => [
      when(truthOf(context, index), add(stringLiteral(', ', span))),
      add(format(context, [element], span)),
    ]);
    return block(
      [text.declaration, loop, add(stringLiteral(']', span)), returning(text.value)],
      span,
    );
  });
  return { kind: 'call', type: stringType, span, fn, args: [value] };
}
