// What syntax compiles to, as the subclasses of `Symbol`.

import { addressOfFunction, callEntity } from '../../check/calls/calls.ts';
import { attempt } from '../../check/core/context.ts';
import {
  asType,
  type Builtin,
  type Entity,
  isExpr,
  type Overloads,
  overloadsOf,
  type TypeEntity,
  typeEntity,
} from '../../check/core/entities.ts';
import { block, zero } from '../../check/core/nodes.ts';
import { defaultArgument } from '../../check/declarations/defaults.ts';
import { FunctionSymbol } from '../../check/declarations/functions.ts';
import type { Param } from '../../check/declarations/signatures.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { type Type, voidType } from '../../check/typed/types.ts';
import {
  isAddressable,
  isTemporary,
  outermost,
  requireAssignable,
} from '../../check/types/places.ts';
import { hasZeroValue } from '../../check/types/properties.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import { fail } from '../../source/diagnostic.ts';
import { noSpan, type Span } from '../../source/file.ts';
import { printExpression } from '../../syntax/print/expressions.ts';
import { createPrinter } from '../../syntax/print/source.ts';
import { expansions, expressionSource, siteAround } from '../user/expansion.ts';
import type { Link } from '../user/link.ts';
import { misuse, type Outgoing, Shared, symbolMember } from '../user/values.ts';
import type { Api } from './index.ts';
import { shareContext } from './scopes.ts';
import { classOfType, reprOf } from './type-names.ts';

export type ParameterFields = readonly [
  isThisAssignment: boolean,
  name: string,
  mutable: boolean,
  type: TypeEntity,
  defaultValue: Expr | undefined,
  span: Span,
];

// One entity for each type and function, so that a macro gets the same object each time.
const typeEntities = new WeakMap<Type, TypeEntity>();
const functionEntities = new WeakMap<FunctionSymbol, Overloads>();

export function entityOf(type: Type): TypeEntity {
  const entity = typeEntities.get(type) ?? typeEntity(type);
  typeEntities.set(type, entity);
  return entity;
}

/** From now on a macro sees `type` as `seen`. */
export function shareAs(type: Type, seen: Type): void {
  typeEntities.set(type, entityOf(seen));
}

export function shareType(type: Type): Shared {
  return new Shared(entityOf(type), classOfType(type), () => [hasZeroValue(type)]);
}

function isAssignable(place: Expr): boolean {
  return attempt(() => requireAssignable(place) ?? true) ?? false;
}

/** Always as an `Expression`, which a symbol literal otherwise is not. */
export function shareValue(value: Expr): Shared {
  const own = value.kind === 'zero' ? { ...value } : value;
  const isPlace =
    isAddressable(value) || ['local', 'objectField', 'index'].includes(outermost(value).kind);
  if (isPlace) return new Shared(own, 'Place', () => [shareType(value.type), isAssignable(value)]);
  return new Shared(own, value.kind === 'string' ? 'StringLiteral' : 'Value', () => [
    shareType(value.type),
  ]);
}

export function shareFunction(
  fn: FunctionSymbol,
  kind = fn.external ? 'FunctionDeclaration' : 'Function',
): Shared {
  const entity = functionEntities.get(fn) ?? overloadsOf(fn.name, [fn]);
  functionEntities.set(fn, entity);
  return new Shared(entity, kind, () => {
    const result = fn.declaredResult();
    return [
      bytesOfText(fn.name),
      fn.params.map(shareParameter),
      fn.external?.variadic ?? false,
      result && shareType(result),
    ];
  });
}

function shareParameter({ field, name, mutable, type, defaultValue, variable }: Param): Outgoing {
  const { span } = variable;
  const value =
    defaultValue && attempt(() => defaultArgument(defaultValue.context, defaultValue, type, span));
  const shared =
    defaultValue?.node.kind === 'callerRange' ? symbolMember : value && shareValue(value);
  return [field !== undefined, bytesOfText(name), mutable, shareType(type), shared, span];
}

export function shareUnnamedParameter(type: Type): Outgoing {
  return [false, '', false, shareType(type), undefined, noSpan];
}

export function shareSymbol(entity: Entity): Shared {
  if (entity.kind === 'type') return shareType(entity.type);
  if (isExpr(entity) && !asType(entity)) return shareValue(entity);
  if (entity.kind !== 'overloads' || entity.receiver) return new Shared(entity, 'OtherSymbol');
  const [first, second] = entity.candidates;
  if (second) return new Shared(entity, 'Overload');
  return first.kind === 'function' && !first.parent
    ? shareFunction(first)
    : new Shared(entity, 'OtherSymbol');
}

/** As the enum `Lifetime`. */
function lifetimeOf(value: Expr): number {
  const [gifted, ephemeral, permanent] = [0, 1, 3];
  if (['integer', 'float', 'string', 'zero'].includes(value.kind)) return permanent;
  return isTemporary(value) ? gifted : ephemeral;
}

export function mayCallImplicit(entity: Entity): boolean {
  if (entity.kind !== 'overloads')
    return entity.kind === 'builtin' || entity.kind === 'uniformCall';
  return (
    entity.typeArguments !== undefined || entity.candidates.some(({ kind }) => kind === 'function')
  );
}

export function symbolApi(link: Link): Api {
  const { values } = link;
  return {
    __printSymbol: (entity: Entity) =>
      bytesOfText(
        entity.kind === 'type'
          ? reprOf(entity.type)
          : printExpression(createPrinter(expansions), expressionSource(entity, noSpan)),
      ),
    'Expression.info': (value: Expr) => [lifetimeOf(value)],
    'OtherSymbol.mayCallImplicit': mayCallImplicit,
    'Overload.parts': (set: Overloads) =>
      set.candidates.map((candidate) => shareSymbol({ ...set, candidates: [candidate] })),
    'StringLiteralBase.text': (value: Expr) => (value.kind === 'string' ? value.bytes : ''),
    inferredResult({ candidates: [fn] }: Overloads) {
      return fn.kind === 'function'
        ? shareType(fn.result)
        : misuse('took a template for a function');
    },
    asType(entity: Entity) {
      const type = asType(entity);
      return type && shareType(type);
    },
    asExpression(entity: Entity, span: Span) {
      const type = asType(entity);
      return type?.kind === 'symbol' ? shareValue(zero(type, span)) : undefined;
    },
    functionReference: (set: Overloads) =>
      shareValue(addressOfFunction(link.context, set, link.site.span)),
    refuseCodeGeneration: () =>
      misuse(
        'has its own subclass of `Expression` or `Statement`, which is not supported: build a quote instead',
      ),
    exportSymbol: () =>
      values.own((): Builtin => {
        const call = (_context: unknown, _args: unknown, span: Span) =>
          fail(span, `expected a value, but this is a symbol that only its macro understands`);
        return { kind: 'builtin', name: 'symbol', call };
      }),
    exportLateSymbol: (name: string) =>
      values.own((handle) => lateSymbol(link, handle, textOfBytes(name))),
  };
}

function lateSymbol(link: Link, handle: number, name: string): Builtin {
  const made = link.site;
  return {
    kind: 'builtin',
    name,
    call(context, args, span) {
      const frame = { site: siteAround(context) ?? { ...made, span }, context };
      const [setup, target, first, teardown] = link.call(frame, handle, 'resolve', [
        shareContext(context),
      ]);
      // A direct call keeps the names and defaults of the parameters.
      const direct =
        target.kind === 'functionPointer' &&
        target.fn instanceof FunctionSymbol &&
        overloadsOf(target.fn.name, [target.fn]);
      const call = callEntity(
        context,
        direct || target,
        [{ name: undefined, value: first }, ...args],
        span,
        span,
      );
      return surrounded(setup, call, teardown);
    },
  };
}

/** Runs `before`, evaluates `value`, and runs `after`. */
export function surrounded(before: Expr | undefined, value: Expr, after: Expr | undefined): Expr {
  const { span } = value;
  const last: Expr[] = after ? [{ kind: 'defer', type: voidType, span, action: after }] : [];
  return before || after ? block([...(before ? [before] : []), ...last], span, value) : value;
}
