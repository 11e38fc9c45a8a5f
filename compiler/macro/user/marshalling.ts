// The syntax of `neat.api.marshalling`. The Neat signatures in std/neat/ are the one description of
// the API: the code that carries a call to the compiler is written here, from their types.

import { type Context, withScope } from '../../check/core/context.ts';
import { type Entity, typeEntity } from '../../check/core/entities.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { type ClassSymbol, classOf } from '../../check/declarations/classes.ts';
import { checkEntity, checkValue } from '../../check/dispatch/expressions.ts';
import { resolveType } from '../../check/expressions/type-syntax.ts';
import { bind } from '../../check/names/scopes.ts';
import { alignUp, layoutOf } from '../../check/typed/layout.ts';
import { objectOf, type Type } from '../../check/typed/types.ts';
import { findWithin, isErrorClass, isText } from '../../check/types/properties.ts';
import { fail } from '../../source/diagnostic.ts';
import { parseIdentifier } from '../../syntax/grammar/types.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { parseParenthesized } from '../../syntax/lists.ts';
import { writeExpression } from '../quotes/fragments.ts';
import type { MacroState } from './hooks.ts';
import { messageKinds } from './protocol.ts';

export const marshallingMacro: SyntaxMacro = {
  expression(parser) {
    const { word, start } = parser;
    if (!['__remote', '__sendParts', '__receiveParts', '__survey'].includes(word)) return undefined;
    parser.skip();
    if (word === '__remote') {
      return macroExpression(word, parser.spanFrom(start), (context) =>
        new Writer(context).check(remoteCall),
      );
    }
    const operand = parseParenthesized(parser, parseIdentifier);
    return macroExpression(word, parser.spanFrom(start), (context) =>
      new Writer(context).check((writer) => {
        if (word === '__receiveParts') return receiving(writer, resolveType(context, operand));
        if (word === '__survey') return survey(writer, operand.name);
        return `({ ${sending(writer, operand.name, checkValue(context, operand).type)} })`;
      }),
    );
  },
};

/** Checks generated text, in which any type can be named. */
class Writer {
  context: Context;
  private names = 0;

  constructor(context: Context) {
    this.context = context;
  }

  name(type: Type): string {
    const name = `__T${this.names++}`;
    this.context = withScope(
      this.context,
      bind(this.context.scope, name, () => typeEntity(type)),
    );
    return name;
  }

  receive(type: Type): string {
    return `__receive!${this.name(type)}`;
  }

  check(write: (writer: Writer) => string): Entity {
    const node = writeExpression(write(this));
    return checkEntity(this.context, node);
  }
}

/** The class of `type` that derives directly from `Remote`. */
function familyOf(type: Type | undefined): ClassSymbol | undefined {
  if (type?.kind !== 'object') return undefined;
  const lineage = classOf(type.decl).lineage();
  return (
    lineage.find(({ base }) => base?.name === 'Remote') ??
    lineage.find(({ name }) => name === 'Remote')
  );
}

function remoteCall(writer: Writer): string {
  const { fn } = writer.context;
  const owner =
    fn.receiver?.kind === 'object' && familyOf(fn.receiver) ? fn.receiver.decl.name : undefined;
  const name = fn.isConstructor ? `new ${owner}` : owner ? `${owner}.${fn.name}` : fn.name;
  const self = owner && !fn.isConstructor ? `__sendObject(this, 'x');` : '';
  const args = fn.params.map((param) => sendValue(param.name, param.type)).join('');
  const request = `__begin("${name}"); ${self} ${args}`;
  const { result } = fn;
  if (fn.isConstructor)
    return `({ ${request} __finish('${messageKinds.construction}'); __receiveInto(this); })`;
  if (result.kind === 'void') return `({ ${request} __finish('${messageKinds.notice}'); })`;
  const mayFail = result.kind === 'sum' && result.members.some(isErrorClass);
  const kind = mayFail ? messageKinds.fallibleRequest : messageKinds.request;
  return `({ ${request} __finish('${kind}'); ${writer.receive(result)}; })`;
}

/** A statement. What takes one call is written in place, the rest once for each type. */
function sendValue(value: string, type: Type): string {
  if (isText(type)) return `__sendText(${value});`;
  if (isErrorClass(type)) return `__sendError(${value});`;
  switch (type.kind) {
    case 'integer':
    case 'enum':
      return `__put('i', cast(long) ${value});`;
    case 'bool':
      return `__put('b', ${value});`;
    case 'array':
    case 'tuple':
    case 'struct':
    case 'sum':
      // Inside an instance of `__send`, the bare name means that instance.
      return `.__send(${value});`;
    case 'object':
      return familyOf(type)
        ? `__sendObject(${value}, '${type.nullable ? 'n' : 'x'}');`
        : `__put('n', 0);`;
    default:
      return `__put('n', 0);`;
  }
}

const structTags: Readonly<Record<string, string>> = { LocRange: 'r', Context: 'c' };

function sending(writer: Writer, value: string, type: Type): string {
  if (type.kind === 'array' && !isText(type)) {
    return `__put('a', ${value}.length); for (__item in ${value}) ${sendValue('__item', type.element)} ${nothing}`;
  }
  if (type.kind === 'tuple' || type.kind === 'struct') {
    const tag = (type.kind === 'struct' && structTags[type.name]) || 'a';
    const fields = type.fields.map((field, index) =>
      sendValue(
        type.kind === 'tuple' ? `${value}[${index}]` : `${value}.${field.name}`,
        field.type,
      ),
    );
    return `__put('${tag}', ${fields.length}); ${fields.join('')}`;
  }
  if (type.kind !== 'sum') return sendValue(value, type);
  const arms = type.members.map(
    (member) => `${writer.name(member)} __member: { ${sendValue('__member', member)} }`,
  );
  return `${value}.case { ${arms.join(' ')} } ${nothing}`;
}

/** Ends a statement expression that has no value. */
const nothing = '__nothing;';

function receiving(writer: Writer, type: Type): string {
  const own = writer.name(type);
  if (isText(type)) return '__receiveText';
  if (isErrorClass(type)) return '__receiveError';
  switch (type.kind) {
    case 'integer':
    case 'enum':
    case 'bool':
      return `cast(${own}) __get`;
    case 'void':
      return `({ __get; ${nothing} })`;
    case 'null':
      return '({ __get; null; })';
    case 'symbol':
      return `({ __get; :${type.name}; })`;
    case 'array':
      return `({ mut ${own} __items; for (mut long __left = __get; __left > 0; __left -= 1) __items ~= ${writer.receive(type.element)}; __items; })`;
    case 'tuple':
    case 'struct': {
      const fields = type.fields.map((field) => writer.receive(field.type));
      return `({ __get; ${type.kind === 'struct' ? own : ''}(${fields.join(', ')}); })`;
    }
    case 'sum':
      return receivingSum(writer, type.members);
    case 'object': {
      const family = familyOf(type);
      if (!family) return '({ import neat.base : __warmContext; __get; __warmContext; })';
      return `cast(${own}) __receiveObject(&${writer.name(objectOf(family))}.__make)`;
    }
    default:
      return fail(writer.context.fn.span, 'this type cannot come from the compiler');
  }
}

function receivingSum(writer: Writer, members: readonly Type[]): string {
  const isUnit = ({ kind }: Type) => kind === 'void' || kind === 'null' || kind === 'symbol';
  const hasNull = members.some((member) => member.kind === 'object' && member.nullable);
  const tagOf = (member: Type) =>
    isErrorClass(member) ? 'e' : !isUnit(member) ? '' : hasNull ? 'y' : 'n';
  const [usual, ...marked] = [...members].sort(
    (a, b) => Number(tagOf(a) !== '') - Number(tagOf(b) !== ''),
  );
  const tests = marked.map(
    (member) => `if (__peek == '${tagOf(member)}') return ${writer.receive(member)};`,
  );
  return `({ ${tests.join(' ')} return ${writer.receive(usual)}; })`;
}

/** Gives `(name, size, state)` for the class of the `Macro` object `value`. */
function survey(writer: Writer, value: string): string {
  const { checker, fn } = writer.context;
  const root = familyOf(fn.receiver);
  const candidates = [...checker.modulesByFile.values()]
    .filter(({ checkedWhole }) => checkedWhole)
    .flatMap(({ declarations }) => declarations.flatMap((declaration) => declaration.class ?? []))
    .filter((symbol) => !symbol.isAbstract && familyOf(objectOf(symbol)) === root)
    .sort((a, b) => b.lineage().length - a.lineage().length);
  const tests = candidates.map((symbol) => {
    const facts = `(name="${symbol.name}", size=${sizeOf(symbol)}, state="${stateOf(symbol)}")`;
    return `${facts} if ${value}.instanceOf(${writer.name(objectOf(symbol))}) else `;
  });
  return `${tests.join('')}(name="", size=0, state="reachable")`;
}

function fieldsOf(symbol: ClassSymbol) {
  return symbol
    .lineage()
    .toReversed()
    .flatMap(({ fields }) => fields);
}

/** At most the size of an object, which has two words before its fields. */
function sizeOf(symbol: ClassSymbol): number {
  const layouts = fieldsOf(symbol).map(({ type }) => layoutOf(type));
  return layouts.reduce((end, { size, align }) => alignUp(end, align) + size, 16);
}

function stateOf(symbol: ClassSymbol): MacroState {
  const fields = fieldsOf(symbol).filter(({ name }) => name !== '__handle' && name !== '__size');
  const leadsOn = (type: Type) =>
    type.kind === 'array'
      ? type.mutable
      : ['object', 'map', 'pointer', 'delegate', 'lambda'].includes(type.kind);
  if (fields.some(({ type }) => findWithin(type, leadsOn, true))) return 'reachable';
  return fields.some(({ mutable }) => mutable) ? 'own' : 'none';
}
