// `__traits`, and the calls whose name starts with `__`.

import { fail } from '../../source/diagnostic.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, unevaluated } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { libraryPackage } from '../core/host.ts';
import { boolLiteral } from '../core/nodes.ts';
import { isVersionSet } from '../names/versions.ts';
import type { Expr } from '../typed/tree.ts';
import { intType, voidType } from '../typed/types.ts';
import { convert } from '../types/conversions.ts';
import { requirePlace } from '../types/places.ts';
import { requireHashable } from './maps.ts';
import { memberOf } from './members.ts';
import { inside, reflect, TraitArguments } from './reflection.ts';
import { resolveType } from './type-syntax.ts';

export function checkTraits(context: Context, node: syntax.Traits): Expr {
  const { name, span } = node;
  const args = new TraitArguments(context, node);
  const surplus = node.args[name.text === 'versionSet' ? 1 : 2];
  if (surplus) fail(surplus.span, `\`${name.text}\` does not take this many arguments`);
  if (name.text === 'versionSet') return boolLiteral(isVersionSet(context, args.text(0)), span);
  if (name.text === 'hasMember') {
    const value = checkValue(unevaluated(context), args.node(0));
    return boolLiteral(
      memberOf(unevaluated(inside(context, value.type)), value, args.text(1), span) !== undefined,
      span,
    );
  }
  const result =
    context.module.packageName === libraryPackage ? reflect(context, node, args) : undefined;
  if (typeof result === 'boolean') return boolLiteral(result, span);
  return (
    result ??
    fail(name.span, `unknown trait \`${name.text}\``, {
      help: ['the traits are `hasMember` and `versionSet`'],
    })
  );
}

export function builtinCall(
  context: Context,
  { callee, args, span }: syntax.Call,
): Expr | undefined {
  const named = callee.kind === 'instantiation' ? callee.template : callee;
  if (named.kind !== 'identifier' || !named.name.startsWith('__')) return undefined;
  const values = (): Expr[] => args.map(({ value }) => checkValue(context, value));
  switch (named.name) {
    case '__hash': {
      const [operand, surplus] = values();
      if (!operand || surplus) fail(span, '`__hash` takes one argument');
      requireHashable(operand.type, span);
      return { kind: 'hash', type: intType, span, operand };
    }
    case '__moveEmplace':
    case '__copyEmplace': {
      const [source, target, surplus] = values();
      if (!source || !target || surplus)
        fail(span, `\`${named.name}\` takes a source and a target`);
      requirePlace(target, 'store into');
      const value = convert(context, source, target.type);
      return {
        kind: 'emplace',
        type: voidType,
        span,
        target,
        value,
        copy: named.name === '__copyEmplace',
      };
    }
    case '__intrinsic': {
      const result = callee.kind === 'instantiation' && callee.args[0];
      if (!result || context.module.packageName !== libraryPackage) return undefined;
      const [name, ...operands] = values();
      if (name?.kind !== 'string') fail(span, '`__intrinsic` needs the name of an operation');
      return {
        kind: 'intrinsic',
        type: resolveType(context, result),
        span,
        name: name.bytes,
        args: operands,
      };
    }
    default:
      return undefined;
  }
}
