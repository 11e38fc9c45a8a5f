// Finds what an expression denotes, by handing each form to the file that knows it.

import { fail, type Help } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { extended, mapWith, none } from '../../source/lists.ts';
import { withImport } from '../../syntax/recovery/import-edits.ts';
import type * as syntax from '../../syntax/tree.ts';
import { addressOfFunction, toValue } from '../calls/calls.ts';
import { checkFunctionLiteral, checkNewClosure } from '../calls/closures.ts';
import { newObject } from '../calls/construction.ts';
import { type Context, failSilently, unevaluated, withScope } from '../core/context.ts';
import { type Entity, isExpr, quoted } from '../core/entities.ts';
import { ExpressionPayload } from '../core/macro-hooks.ts';
import { block, integer, not, stringLiteral, zero } from '../core/nodes.ts';
import { addressOfBoolField, requireKnownSize } from '../declarations/c-records.ts';
import { visibleRange } from '../declarations/defaults.ts';
import { checkLambda } from '../declarations/lambdas.ts';
import { applyTypeArguments } from '../declarations/templates.ts';
import {
  checkArguments,
  withErrorsOfArguments,
  withErrorsOfOperands,
} from '../expressions/arguments.ts';
import { arrayLiteral, checkIndex, checkSlice, newArray } from '../expressions/arrays.ts';
import { checkAssignment, checkIncrement } from '../expressions/assignments.ts';
import { checkCall } from '../expressions/call-syntax.ts';
import { format } from '../expressions/formatting.ts';
import { checkIdentifier } from '../expressions/identifiers.ts';
import { checkIntegerLiteral, tupleLiteral } from '../expressions/literals.ts';
import { checkMapLiteral } from '../expressions/maps.ts';
import { checkParenProperty } from '../expressions/member-scopes.ts';
import { checkMember } from '../expressions/members.ts';
import { binary, negate } from '../expressions/operators.ts';
import { checkTraits } from '../expressions/traits.ts';
import { checkTypeSyntax, resolveType } from '../expressions/type-syntax.ts';
import { checkStatements } from '../statements/blocks.ts';
import { checkReturn } from '../statements/bodies.ts';
import { breakElse, checkTernary, propagate } from '../statements/branches.ts';
import { checkCaseExpression } from '../statements/cases.ts';
import { checkJump, checkRange } from '../statements/loops.ts';
import { layoutOf } from '../typed/layout.ts';
import type { Expr } from '../typed/tree.ts';
import { charType, doubleType, floatType, intType, symbolType, voidType } from '../typed/types.ts';
import { cast, checkInstanceOf, truthOf } from '../types/casts.ts';
import { addressOf } from '../types/places.ts';

export function checkValue(context: Context, node: syntax.Expression): Expr {
  // The forms that make up most of a program are spared the long switch of `checkEntity`.
  let entity: Entity;
  switch (node.kind) {
    case 'identifier':
      entity = checkIdentifier(context, node, 'any');
      break;
    case 'integer':
      return checkIntegerLiteral(node);
    case 'binary':
      return checkBinary(context, node);
    case 'call':
      return checkCall(context, node);
    default:
      entity = checkEntity(context, node);
  }
  return isExpr(entity) ? entity : toValue(context, entity, node.span);
}

/** The cases are tried in turn, so the frequent ones come first. */
export function checkEntity(context: Context, node: syntax.Expression): Entity {
  const { span } = node;
  switch (node.kind) {
    case 'identifier':
      return checkIdentifier(context, node, 'any');
    case 'member':
      return checkMember(context, node);
    case 'return':
      return checkReturn(
        context,
        node.value ? checkValue(context, node.value) : zero(voidType, span),
        span,
      );
    case 'macroExpression':
      if (node.payload instanceof ExpressionPayload) return node.payload.check(context, span);
      return fail(span, `the macro \`${node.payload.macroName}\` is no expression`);
    case 'string':
      return stringLiteral(node.bytes, span);
    case 'index':
      return checkIndex(context, checkValue(context, node.base), node.index, span);
    case 'unary':
      return checkUnary(context, node);
    case 'formatString':
      return format(context, checkValues(context, node.parts), span);
    case 'new':
      return checkNew(context, node);
    case 'char':
      return integer(charType, node.value, span);
    case 'float':
      return {
        kind: 'float',
        type: node.type === 'float' ? floatType : doubleType,
        span,
        value: node.value,
        literal: true,
      };
    case 'symbol':
      return zero(symbolType(node.name), span);
    case 'void':
      return zero(voidType, span);
    case 'dollar':
      return (
        context.dollar ?? fail(span, '`$` means the length only inside the brackets of an array')
      );
    case 'super':
      return fail(span, '`super` must be called, or followed by the name of a method');
    case 'sourceRange':
      return visibleRange(context, span);
    case 'callerRange':
      return fail(span, '`__CALLER__` can only be the whole default value of a parameter');
    case 'break':
    case 'continue':
      return checkJump(context, node.kind, span);
    case 'breakelse':
      return breakElse(context, span);
    case 'array':
      return arrayLiteral(context, checkValues(context, node.elements), span);
    case 'map':
      return checkMapLiteral(context, node);
    case 'tuple': {
      const tuple = tupleLiteral(checkArguments(context, node.items), span);
      context.checker.observer?.tuple(context, node, tuple.type);
      return tuple;
    }
    case 'increment':
      return checkIncrement(context, node);
    case 'range':
      return checkRange(context, node);
    case 'conditional':
    case 'else':
      return checkTernary(context, node);
    case 'propagate':
      return propagate(context, checkValue(context, node.operand), span);
    case 'parenProperty':
      return checkParenProperty(context, node);
    case 'slice':
      return checkSlice(context, node);
    case 'instantiation':
      return checkInstantiation(context, node);
    case 'instanceOf':
      return checkInstanceOf(
        checkValue(context, node.value),
        resolveType(context, node.type),
        span,
      );
    case 'caseExpression':
      return checkCaseExpression(context, node);
    case 'cast':
      return cast(context, checkValue(context, node.value), resolveType(context, node.type), span);
    case 'newClosure':
      return checkNewClosure(context, node);
    case 'lambda':
      return checkLambda(context, node, false, context.fn);
    case 'functionLiteral':
      return checkFunctionLiteral(context, node);
    case 'sizeof':
      return checkSizeOf(context, node);
    case 'traits':
      return checkTraits(context, node);
    case 'ownership': {
      const operand = checkValue(context, node.operand);
      return {
        kind: 'lifetime',
        type: node.operation === 'destroy' ? voidType : operand.type,
        span,
        operand,
        action: node.operation,
      };
    }
    case 'statementExpression': {
      const { code, scope } = checkStatements(context, node.statements);
      return block(code, span, checkValue(withScope(context, scope), node.result));
    }
    case 'assignmentBody':
      return block([checkAssignment(context, node.assignment)], span);
    case 'missing':
      if (node.start) checkEntity(context, node.start);
      return failSilently();
    case 'integer':
    case 'binary':
    case 'call':
      return checkValue(context, node);
    default:
      return checkTypeSyntax(context, node);
  }
}

function checkValues(context: Context, nodes: readonly syntax.Expression[]): readonly Expr[] {
  let values: Expr[] | undefined;
  try {
    for (let index = 0; index < nodes.length; index++) {
      values = extended(values, checkValue(context, nodes[index]));
    }
  } catch (error) {
    throw withErrorsOfOperands(context, error, nodes.slice((values?.length ?? 0) + 1));
  }
  return values ?? none;
}

function checkBinary(context: Context, node: syntax.Binary): Expr {
  // A long chain leans to the left, and is checked in a loop so that it needs no stack.
  let above: syntax.Binary[] | undefined;
  let link: syntax.Binary | undefined = node;
  for (; link.left.kind === 'binary'; link = link.left) above = extended(above, link);
  let result: Expr | undefined;
  try {
    result = checkValue(context, link.left);
    for (; link; link = above?.pop()) {
      result = binary(context, link.operator, result, checkValue(context, link.right), link.span);
    }
    return result;
  } catch (error) {
    const unchecked = [...(link && !result ? [link] : none), ...(above ?? none)];
    throw withErrorsOfOperands(
      context,
      error,
      unchecked.map(({ right }) => right),
    );
  }
}

function checkUnary(context: Context, { operator, operand: node, span }: syntax.Unary): Expr {
  const entity = checkEntity(context, node);
  if (operator === '&' && entity.kind === 'overloads')
    return addressOfFunction(context, entity, span);
  if (operator === '&' && entity.kind === 'builtin' && entity.address) return entity.address(span);
  const operand = toValue(context, entity, node.span);
  switch (operator) {
    case '&':
      return addressOfBoolField(operand, span) ?? addressOf(operand, span);
    case '!':
      return not(truthOf(context, operand), span);
    case '-':
      return negate(context, operand, span);
    case '*':
      if (operand.type.kind !== 'pointer') {
        const isPower = span.file.text[span.start - 1] === '*';
        fail(span, `\`*\` needs a pointer, but this is ${quoted(operand.type)}`, {
          help: isPower ? [powerHelp(operand, span)] : [],
        });
      }
      return { kind: 'dereference', type: operand.type.target, span, operand };
  }
}

function powerHelp(exponent: Expr, span: Span): Help {
  const help = 'there is no `**`; for a power, use `pow` from `std.math`';
  // Two integers would fit the `pow` for floats as well as the one for doubles.
  const base = exponent.type.kind === 'integer' ? 'cast(double) $1' : '$1';
  const call = rewriting(help, span, /([\w.]+)\s*\*\*\s*([\w.]+)(?![\w.([])/, `pow(${base}, $2)`);
  return withImport(call, 'import std.math;');
}

function checkInstantiation(
  context: Context,
  { template, args, span }: syntax.Instantiation,
): Entity {
  const target =
    template.kind === 'identifier'
      ? checkIdentifier(context, template, 'template')
      : checkEntity(context, template);
  return applyTypeArguments(context, target, mapWith(context, args, resolveType), span);
}

function checkNew(context: Context, node: syntax.New): Expr {
  const type = resolveType(context, node.type);
  context.checker.observer?.call(context, node, { kind: 'type', type });
  const args = checkArguments(context, node.args ?? none);
  try {
    if (type.kind === 'object') return newObject(context, type, args, node.span);
  } catch (error) {
    throw withErrorsOfArguments(context, error, args, none);
  }
  if (type.kind === 'array') return newArray(context, type, args, node.span);
  const help =
    type.kind === 'struct'
      ? [
          rewriting(
            `a struct is a value, made by \`${type.name}(...)\``,
            node.span,
            /new (?=\S+\()/,
            '',
          ),
        ]
      : [];
  fail(node.span, `\`new\` makes objects and arrays, but not ${quoted(type)}`, { help });
}

function checkSizeOf(outer: Context, { operand, span }: syntax.SizeOf): Expr {
  const context = unevaluated(outer);
  const entity = checkEntity(context, operand);
  const { type } = entity.kind === 'type' ? entity : toValue(context, entity, span);
  requireKnownSize(context, type, span);
  const { size } = layoutOf(type);
  if (size >= 2 ** 31) fail(span, 'this size does not fit an `int`');
  return integer(intType, size, span);
}
