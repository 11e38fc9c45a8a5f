// Types that a macro defines by subclassing `Type`.

import type { Context } from '../../check/core/context.ts';
import type { Argument, TypeEntity } from '../../check/core/entities.ts';
import type { BehavingType, TypeBehaviour } from '../../check/core/macro-hooks.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { longType, pointerTo, type Type, tupleOf, voidType } from '../../check/typed/types.ts';
import { convert } from '../../check/types/conversions.ts';
import { bitsOf } from '../../check/types/counted-bits.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';
import { inExpansion } from '../user/expansion.ts';
import type { Link } from '../user/link.ts';
import type { Results, TypeResults } from '../user/protocol.ts';
import { misuse, type Outgoing } from '../user/values.ts';
import { type Counting, declareCountedType } from './counted-types.ts';
import type { Api } from './index.ts';
import { checkedNode, shareArguments, shareNode } from './nodes.ts';
import { shareContext } from './scopes.ts';
import { entityOf, shareAs, shareType, shareValue } from './symbols.ts';

export function ownTypeApi(link: Link): Api {
  const { values, macros } = link;
  return {
    exportTwin: (earlier: TypeEntity) => values.own(() => earlier),
    exportType: (
      name: string,
      mangled: string,
      layout: TypeEntity,
      zeroInitializable: boolean,
      isCounted: boolean,
    ) =>
      values.own((handle) => {
        // Each `macro(fn);` line starts a process, and all of them can define the same type.
        const known = macros.ownTypes.get(mangled);
        if (known && known.link !== link) return entityOf(known.type);
        const { counting, ...behaviour } = methodsOf(link, handle);
        const plain: BehavingType = {
          kind: 'macro',
          name: textOfBytes(name),
          representation: plainBits(layout.type),
          zeroInitializable,
          behaviour,
        };
        const type = isCounted
          ? declareCountedType(macros.programContext(), plain, counting, link.site.span)
          : plain;
        macros.ownTypes.set(mangled, { link, type });
        shareAs(plain, type);
        return entityOf(type);
      }),
  };
}

/** A type with the layout of `type` whose values are not counted. */
function plainBits(type: Type): Type {
  const address = pointerTo(voidType);
  const row = (types: readonly Type[]) => tupleOf(types.map((each) => ({ name: '', type: each })));
  switch (type.kind) {
    case 'macro':
      return type.representation;
    case 'object':
    case 'map':
    case 'lambda':
      return address;
    case 'delegate':
      return row([address, address]);
    case 'array':
      return row([longType, address, address]);
    case 'tuple':
    case 'struct':
      return row(type.fields.map((field) => plainBits(field.type)));
    case 'sum':
      return misuse('laid out a type as a sum type, which is not supported');
    default:
      return type;
  }
}

function methodsOf(link: Link, handle: number): TypeBehaviour & { counting: Counting } {
  const made = link.site;
  const ask = <Method extends keyof TypeResults>(
    method: Method,
    outer: Context,
    span: Span,
    base: Expr | undefined,
    ...more: Outgoing[]
  ): Results[Method] => {
    const site = { ...made, span };
    site.noteUse();
    return inExpansion(outer, site, (context) =>
      link.call({ site, context }, handle, method, [
        shareContext(context),
        span,
        base && shareValue(base),
        ...more,
      ]),
    );
  };
  const written = (args: readonly Argument[]) =>
    shareArguments(
      link,
      args.map(({ name, value }) => ({
        name: name === undefined ? name : { text: name, span: value.span },
        value: checkedNode(value, value.span),
      })),
    );
  return {
    counting: {
      copy: (context, bits) =>
        convert(context, bitsOf(ask('copy', context, bits.span, bits)), bits.type),
      endLifetime: (context, bits) => ask('endLifetime', context, bits.span, bits),
    },
    member: (context, base, name, span) =>
      ask('accessMember', context, span, base, bytesOfText(name)),
    callMember: (context, base, name, args, span) =>
      ask('callMember', context, span, base, bytesOfText(name), shareArguments(link, args)),
    assignMember: (context, base, name, value) =>
      ask('assignMember', context, base.span, base, bytesOfText(name), shareValue(value)),
    convertTo: (context, value, target) =>
      ask('implicitConvertTo', context, value.span, value, shareType(target)),
    convertFrom: (context, value) => ask('implicitConvertFrom', context, value.span, value),
    truth: (context, value) => ask('truthy', context, value.span, value),
    index: (context, base, index, span) =>
      ask('index', context, span, base, shareNode(link, index)),
    assignIndex: (context, base, index, value) =>
      ask('indexAssignment', context, base.span, base, shareNode(link, index), shareValue(value)),
    binary: (context, operator, left, right, span) =>
      ask('binaryOp', context, span, left, operator, shareValue(right)),
    call: (context, callee, args, span) => ask('call', context, span, callee, written(args)),
  };
}
