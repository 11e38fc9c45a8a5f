// The methods of `CompilerBase` that work on checked values and statements. Where the language has
// syntax for the job, they go through that, so that a macro cannot build ill-typed code.

import { callEntity, toValue } from '../../check/calls/calls.ts';
import { attempt, type Context } from '../../check/core/context.ts';
import {
  asType,
  type Entity,
  isExpr,
  overloadsOf,
  quoted,
  type TypeEntity,
  typeEntity,
} from '../../check/core/entities.ts';
import { syntaxFor } from '../../check/core/macro-hooks.ts';
import * as nodes from '../../check/core/nodes.ts';
import { strictly } from '../../check/core/strictly.ts';
import { sourceRange } from '../../check/declarations/defaults.ts';
import { checkValue } from '../../check/dispatch/expressions.ts';
import { accessMember } from '../../check/expressions/members.ts';
import { binary } from '../../check/expressions/operators.ts';
import { checkReturn } from '../../check/statements/bodies.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { intType, longType, type Type, voidType } from '../../check/typed/types.ts';
import { cast, truthOf } from '../../check/types/casts.ts';
import { convert, tryConvert } from '../../check/types/conversions.ts';
import { bitsOf, fromBits, plainTypeOf } from '../../check/types/counted-bits.ts';
import { requireCopyable } from '../../check/types/escapes.ts';
import { addressOf, asValue, isTemporary } from '../../check/types/places.ts';
import { discard } from '../../check/types/properties.ts';
import { store } from '../../check/types/stores.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { expressionSource, noteStatement, statementSource } from '../user/expansion.ts';
import type { Link } from '../user/link.ts';
import { misuse, Shared } from '../user/values.ts';
import { defineFunction } from './definitions.ts';
import { binaryOperatorFrom } from './expression-syntax.ts';
import type { Api } from './index.ts';
import { type ArgumentFields, argumentsFrom, nameFrom } from './nodes.ts';
import {
  mayCallImplicit,
  type ParameterFields,
  shareSymbol,
  shareValue,
  surrounded,
} from './symbols.ts';
import { sharing } from './tables.ts';
import { asInitialization } from './variables.ts';

export function checkedCodeApi(link: Link): Api {
  return {
    ...sharing((value: Expr | undefined) => value && shareValue(value), values(link)),
    ...sharing(shareStatement, statements(link)),
    accessMember(
      context: Context,
      base: Entity,
      name: string,
      span: Span,
      allowUndefined: boolean,
    ) {
      const access = () =>
        accessMember(
          context,
          base.kind === 'type' ? base : toValue(context, base, span),
          nameFrom(name, span),
          span,
        );
      const found = allowUndefined ? attempt(access) : access();
      return found && shareSymbol(found);
    },
    'BuiltinType.endLifetime'(_type: TypeEntity, _context: Context, value: Expr) {
      const ending = endOf(value);
      return ending && shareStatement(ending);
    },
    discardErrorCheck: (value: Expr, span: Span) => void discard({ ...value, span }),
    declareTemporary(initial: Expr) {
      const { declaration, value } = nodes.temporary(link.context, initial, true);
      return [shareStatement(declaration), shareValue(value)];
    },
  };
}

/** In a node of its own, since the same value may be shared as an `Expression`. */
function shareStatement(code: Expr): Shared {
  const { span } = code;
  const statement = nodes.sequence([code], span);
  noteStatement(
    statement,
    statementSource(code) ?? { kind: 'expression', span, expression: expressionSource(code, span) },
  );
  return new Shared(statement);
}

const unnamed = (args: readonly Expr[]) => args.map((value) => ({ name: undefined, value }));

function values(link: Link): Record<string, (...args: never[]) => Expr | undefined> {
  const here = () => link.site.span;
  const literal =
    (type: Type) =>
    (value: number | bigint): Expr => ({
      kind: 'integer',
      type,
      span: here(),
      value: BigInt(value),
      literal: true,
    });
  const asSyntax = (value: Expr) => syntaxFor(value, value.span);
  return {
    intLiteral: literal(intType),
    longLiteral: literal(longType),
    boolLiteral: (value: boolean) => nodes.boolLiteral(value, here()),
    voidLiteral: () => nodes.zero(voidType, here()),
    stringLiteral: (_platform: undefined, bytes: string) => nodes.stringLiteral(bytes, here()),
    zeroOf: ({ type }: TypeEntity) => nodes.zero(type, here()),
    locRangeExpr: sourceRange,
    isExpressionImplCall: (context: Context, entity: Entity, span: Span) =>
      isExpr(entity) || mayCallImplicit(entity) || asType(entity)?.kind === 'symbol'
        ? toValue(context, entity, span)
        : undefined,
    implicitConvertTo: (context: Context, from: Expr, to: TypeEntity) =>
      tryConvert(context, from, to.type),
    expectImplicitConvertTo: (context: Context, from: Expr, to: TypeEntity, span: Span) =>
      tryConvert(context, from, to.type) ?? convert(context, { ...from, span }, to.type),
    castTo: ({ type }: TypeEntity, source: Expr) => reinterpret(link, source, type),
    binaryOp: (operator: string, context: Context, left: Expr, right: Expr, span: Span) =>
      binary(context, binaryOperatorFrom(operator), left, right, span),
    truthy: truthOf,
    call: (context: Context, callee: syntax.Expression, args: ArgumentFields[], span: Span) =>
      strictly(context, (inner) =>
        checkValue(inner, { kind: 'call', span, callee, args: argumentsFrom(args) }),
      ),
    mkCall: (target: Entity, args: Expr[], span: Span) =>
      callEntity(link.context, target, unnamed(args), span, span),
    simpleCall(context: Context, name: string, result: TypeEntity, args: Expr[], span: Span) {
      const params = args.map(
        ({ type }): ParameterFields => [false, '', false, typeEntity(type), undefined, span],
      );
      const fn = defineFunction(context, span, { name, result, params });
      return callEntity(context, overloadsOf(fn.name, [fn]), unnamed(args), span, span);
    },
    pointerOffset: (pointer: Expr, offset: Expr) =>
      addressOf(
        checkValue(link.context, {
          kind: 'index',
          span: here(),
          base: asSyntax(pointer),
          index: asSyntax(offset),
        }),
        here(),
      ),
    dereference: (pointer: Expr) =>
      checkValue(link.context, {
        kind: 'unary',
        span: here(),
        operator: '*',
        operand: asSyntax(pointer),
      }),
    reference: (place: Expr) => addressOf(place, here()),
    structMemberReference(base: Expr, index: number) {
      const field = 'fields' in base.type ? base.type.fields[index] : undefined;
      if (!field)
        misuse(`asked for field ${index} of ${quoted(base.type)}, which has no such field`);
      return { kind: 'field', type: field.type, span: base.span, base, index };
    },
    statementExpression: (statement: Expr, value: Expr) => surrounded(statement, value, undefined),
    wrap: surrounded,
    'BuiltinType.copy': (_type: TypeEntity, _context: Context, operand: Expr, span: Span): Expr => {
      requireCopyable(operand.type, span, 'a copy');
      return { kind: 'lifetime', type: operand.type, span, operand, action: 'copy' };
    },
  };
}

/** No conversion is tried for a macro's type, whose own conversions are made of these casts. */
function reinterpret(link: Link, source: Expr, type: Type): Expr {
  const { span } = source;
  if (source.type === type) return source;
  const plain = plainTypeOf(type);
  const bits = bitsOf(source);
  if (bits.type.kind !== 'macro' && plain.kind !== 'macro')
    return cast(link.context, source, type, span);
  if (bits.type.kind === 'null') return fromBits(nodes.zero(plain, span), type, source);
  if (layoutOf(bits.type).size !== layoutOf(plain).size) {
    fail(
      link.site.span,
      `${link.site.subject} cannot cast ${quoted(source.type)} to ${quoted(type)}: their sizes differ`,
    );
  }
  return fromBits(asValue(nodes.retype(bits, plain), span), type, source);
}

/** The compiler ends every variable and field itself, but knows nothing of what a macro's bits hold. */
function endOf(value: Expr): Expr | undefined {
  const { span } = value;
  let source = value;
  while (source.kind === 'retype' && source.type.kind !== 'macro') source = source.operand;
  if (source.type.kind === 'macro')
    return { kind: 'lifetime', type: voidType, span, operand: value, action: 'destroy' };
  return isTemporary(value) ? value : undefined;
}

function statements(link: Link): Record<string, (...args: never[]) => Expr> {
  const here = () => link.site.span;
  const group = (kind: 'sequence' | 'block') => (parts: Expr[]) => {
    const code = (kind === 'block' ? nodes.block : nodes.sequence)(parts, here());
    noteStatement(code, {
      kind,
      span: here(),
      statements: parts.flatMap((part) => statementSource(part) ?? []),
    });
    return code;
  };
  return {
    'new NoopStatement': () => group('sequence')([]),
    exprStatement: (value: Expr) => value,
    sequenceStatement: group('sequence'),
    scopeOf: group('block'),
    ifStatement: (test: Expr, consequent: Expr, otherwise: Expr | undefined) =>
      nodes.when(truthOf(link.context, test), consequent, otherwise),
    loopStatement(context: Context, initializer: Expr, test: Expr, body: Expr, step: Expr) {
      const span = here();
      const parts = {
        condition: truthOf(context, test),
        body: nodes.block([body], span),
        step,
        label: nodes.newLabel(),
      };
      return nodes.block([initializer, { kind: 'loop', type: voidType, span, ...parts }], span);
    },
    returnStatement: (value: Expr) => checkReturn(link.context, value, here()),
    assignStatement: (target: Expr, value: Expr) =>
      asInitialization(store(link.context, target, value)),
    move: (context: Context, target: Expr, value: Expr) =>
      asInitialization(store(context, target, value)),
  };
}
