// The methods of `CompilerBase` that build expressions and types.

import { withScope } from '../../check/core/context.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { bindLocalDeclaration } from '../../check/declarations/declarations.ts';
import { checkEntity } from '../../check/dispatch/expressions.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Link } from '../user/link.ts';
import { misuse } from '../user/values.ts';
import type { Api } from './index.ts';
import { declared, fieldFrom } from './modules.ts';
import {
  type ArgumentFields,
  argumentsFrom,
  identifierFor,
  nameFrom,
  nameOf,
  shareNode,
} from './nodes.ts';
import { sharing } from './tables.ts';

type Node = syntax.Expression;
type Named = readonly [name: string, node: Node];

export const compoundOperators: readonly syntax.CompoundOperator[] = [
  '+',
  '-',
  '*',
  '/',
  '%',
  '~',
  '&',
  '|',
  '^',
  '&&',
  '||',
];

const binaryOperators: readonly syntax.BinaryOperator[] = [
  ...compoundOperators,
  '<<',
  '>>',
  '>>>',
  '==',
  '<',
  '<=',
  '>',
  '>=',
  'is',
];

export function operatorFrom<Operator extends string>(
  text: string,
  known: readonly Operator[],
): Operator {
  return (
    known.find((each) => each === text) ?? misuse(`asked for the unknown operator \`${text}\``)
  );
}

export function binaryOperatorFrom(text: string): syntax.BinaryOperator {
  return operatorFrom(text, binaryOperators);
}

export function optionalName(bytes: string, span: Span): syntax.Name | undefined {
  return bytes ? nameFrom(bytes, span) : undefined;
}

const positional = (value: Node): syntax.Argument => ({ name: undefined, value });
const keyword =
  (kind: 'void' | 'break' | 'continue' | 'super') =>
  (span: Span): Node => ({ kind, span });
const unary =
  (operator: syntax.Unary['operator']) =>
  (operand: Node, span: Span): Node => ({ kind: 'unary', span, operator, operand });

function isFields(argument: Node | ArgumentFields): argument is ArgumentFields {
  return Array.isArray(argument);
}

export function expressionSyntaxApi(link: Link): Api {
  return sharing<Node>((node) => shareNode(link, node), {
    astIdentifier: (name: string, span: Span) => identifierFor(nameFrom(name, span)),
    astNumberLiteral: (value: number | bigint, span: Span) => ({
      kind: 'integer',
      span,
      value: BigInt(value),
      prefixed: false,
    }),
    astStringLiteral: (bytes: string, span: Span) => ({ kind: 'string', span, bytes }),
    astCharLiteral: (value: number, span: Span) => ({ kind: 'char', span, value }),
    astBoolLiteral: (value: boolean, span: Span) => identifierFor({ text: `${value}`, span }),
    astVoidLiteral: keyword('void'),
    astBreak: keyword('break'),
    astContinue: keyword('continue'),
    astSuper: keyword('super'),
    astFormatString: (parts: Node[], span: Span) => ({ kind: 'formatString', span, parts }),
    astArrayLiteral: (elements: Node[], span: Span) => ({ kind: 'array', span, elements }),
    astTupleLiteral: (entries: Node[], span: Span) => ({
      kind: 'tuple',
      span,
      items: entries.map(positional),
    }),
    astTupleLiteral2: (entries: Named[], span: Span) => ({
      kind: 'tuple',
      span,
      items: entries.map(([name, value]) => ({ name: optionalName(name, span), value })),
    }),
    astBinaryOp: (operator: string, left: Node, right: Node, span: Span) => ({
      kind: 'binary',
      span,
      operator: binaryOperatorFrom(operator),
      left,
      right,
    }),
    astNegation: unary('!'),
    astReference: unary('&'),
    astDereference: unary('*'),
    astCall: (callee: Node, args: Node[], span: Span) => ({
      kind: 'call',
      span,
      callee,
      args: args.map(positional),
    }),
    astMember: (base: Node, name: Node, span: Span) => ({
      kind: 'member',
      span,
      base,
      name: nameOf(name),
    }),
    astIndex: (base: Node, index: Node, span: Span) => ({ kind: 'index', span, base, index }),
    astArraySlice: (base: Node, from: Node, to: Node, span: Span) => ({
      kind: 'slice',
      span,
      base,
      from,
      to,
    }),
    astCast: (type: Node, value: Node, span: Span) => ({ kind: 'cast', span, type, value }),
    astStatementExpression: (statements: syntax.Statement[], result: Node, span: Span) => ({
      kind: 'statementExpression',
      span,
      statements,
      result,
    }),
    astReturn: (value: Node, span: Span) => ({ kind: 'return', span, value }),
    astDestroy: (operand: Node, span: Span) => ({
      kind: 'ownership',
      span,
      operation: 'destroy',
      operand,
    }),
    astIota: (from: Node, to: Node, span: Span) => ({ kind: 'range', span, from, to }),
    astNewExpression: (type: Node, args: (Node | ArgumentFields)[], span: Span) => ({
      kind: 'new',
      span,
      type,
      args: args.flatMap((each) => (isFields(each) ? argumentsFrom([each]) : [positional(each)])),
    }),
    astParenPropertyExpression: (base: Node, body: Node, span: Span) => ({
      kind: 'parenProperty',
      span,
      base,
      body,
    }),
    astEitherCaseExpr: (subject: Node, cases: [Span, Node, string, Node][], span: Span) => ({
      kind: 'caseExpression',
      span,
      subject,
      arms: cases.map(([at, pattern, name, value]) => ({
        span: at,
        pattern,
        binding: optionalName(name, at),
        value,
      })),
    }),
    astPointer: (target: Node, span: Span) => ({ kind: 'pointerType', span, target }),
    astArray: (element: Node, mutable: boolean, span: Span) => ({
      kind: 'arrayType',
      span,
      element,
      mutable,
    }),
    astTupleType: (members: Named[], span: Span) => ({
      kind: 'tupleType',
      span,
      members: members.map(([name, type]) => ({ name: optionalName(name, span), type })),
    }),
    astTypeOf: (operand: Node, span: Span) => ({ kind: 'typeof', span, operand }),
    astFunctionPointer: (result: Node, parameters: Node[], span: Span) => ({
      kind: 'functionType',
      span,
      flavour: 'function',
      result,
      parameters,
    }),
    astNullable: (target: Node, nullable: boolean, span: Span) => ({
      kind: 'nullableType',
      span,
      target,
      nullable,
    }),
    astEitherType: (entries: [Node, Span][], span: Span) => ({
      kind: 'sumType',
      span,
      members: entries.map(([member]) => member),
    }),
    astUnion: unionType,
  });
}

function unionType(name: string, members: Named[], span: Span): Node {
  const fields = members.map(([field, type]) => fieldFrom([field, 0, type, undefined], span));
  const node: syntax.Union = { kind: 'union', ...declared(name || 'union', 0, span), fields };
  return macroExpression('union', span, (context) =>
    checkEntity(withScope(context, bindLocalDeclaration(context, node)), identifierFor(node.name)),
  );
}
