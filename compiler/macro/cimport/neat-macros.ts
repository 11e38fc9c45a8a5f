// C macros as Neat aliases and functions.

import type { Expression } from '../../syntax/tree.ts';
import { evaluate } from './constants.ts';
import { atTypeName, parseTypeName } from './declarators.ts';
import { type CMacro, expand, placeholderFor, readMacro } from './expansion.ts';
import { type CExpression, parseConditional } from './expressions.ts';
import { type Constant, type CType, giveUp, unlessSkipped } from './model.ts';
import { callingSignature, symbolReference } from './neat-symbols.ts';
import { neatType } from './neat-types.ts';
import type { Nodes } from './nodes.ts';
import { Reader } from './reader.ts';
import type { Generated, Scope } from './scope.ts';

/** An integer is typed by its value, like a decimal literal. */
export function neatConstant(nodes: Nodes, constant: Constant): Expression {
  const { span } = nodes;
  if (constant.kind === 'string') return { kind: 'string', bytes: constant.bytes, span };
  if (constant.kind === 'integer') return nodes.integer(BigInt.asIntN(64, constant.value));
  return { kind: 'float', value: constant.value, type: constant.kind, span };
}

function readWhole<Result>(
  scope: Scope,
  tokens: string[],
  rule: (reader: Reader) => Result,
): Result {
  const reader = new Reader(scope.header, tokens);
  const result = rule(reader);
  return reader.atEnd ? result : giveUp();
}

/** Gives up on a macro that is not a type, a constant or an expression. */
export function declareMacro(scope: Scope, name: string, macro: CMacro): Generated {
  if (macro.parameters !== undefined) return declareFunctionMacro(scope, name, macro);
  const { header, nodes } = scope;
  const tokens = expand(header, [name]);
  if (atTypeName(new Reader(header, tokens))) {
    return nodes.alias(name, neatType(scope, readWhole(scope, tokens, parseTypeName)));
  }
  const [only = ''] = tokens.length === 1 ? tokens : [];
  if (header.entities.get(only)?.kind === 'function') {
    return nodes.alias(name, symbolReference(scope, only));
  }
  const other = only === name || header.entities.has(only) ? undefined : header.defines.get(only);
  if (other !== undefined) return declareFunctionMacro(scope, name, readMacro(other));
  const tagged = header.entities.has(only) ? undefined : header.tags.get(only);
  if (tagged !== undefined) return nodes.alias(name, neatType(scope, tagged));

  const value = new Translator(scope, 0).translate(readWhole(scope, tokens, parseConditional));
  const isCharacter = /^\(*'(\\.[^']*|.)'\)*$/.test(tokens.join('')) && value.kind === 'integer';
  if (!isCharacter) return nodes.alias(name, value);
  return nodes.alias(name, { kind: 'char', value: Number(value.value & 255n), span: nodes.span });
}

/** Becomes a function, with a template parameter for each argument whose type the body leaves open. */
function declareFunctionMacro(scope: Scope, name: string, macro: CMacro): Generated {
  const { header, nodes } = scope;
  const { parameters: names = giveUp(), variadic } = macro;
  if (variadic) giveUp();
  const placeholders = names.map((_, index) => placeholderFor(index));
  const call = [name, '(', ...placeholders.flatMap((text) => [',', text]).slice(1), ')'];
  const body = readWhole(scope, expand(header, call), parseConditional);
  const translator = new Translator(scope, names.length);
  const value = translator.translate(body);

  const open = placeholders.filter((placeholder) => !translator.parameterTypes.has(placeholder));
  const parameters = placeholders.map((placeholder) => {
    const known = translator.parameterTypes.get(placeholder);
    const type = known ? neatType(scope, known) : nodes.identifier(typeParameterFor(placeholder));
    return nodes.parameter(placeholder, type);
  });
  const declaration = nodes.function(name, undefined, parameters, value);
  if (open.length === 0) return declaration;
  const typeParameters = open.map((placeholder) => nodes.name(typeParameterFor(placeholder)));
  return { kind: 'template', ...nodes.declared(name), parameters: typeParameters, declaration };
}

function typeParameterFor(placeholder: string): string {
  return `typeof ${placeholder}`;
}

/** Each constant part of a larger expression is evaluated once for every level above it. */
const deepestTranslation = 200;

/** Writes a C expression in Neat, with its constant parts evaluated. */
class Translator {
  /** The arguments that the body hands straight to a function, with the type that it takes. */
  readonly parameterTypes = new Map<string, CType>();
  private readonly scope: Scope;
  private readonly nodes: Nodes;
  private readonly placeholders: ReadonlySet<string>;
  private depth = 0;

  constructor(scope: Scope, parameterCount: number) {
    this.scope = scope;
    this.nodes = scope.nodes;
    this.placeholders = new Set(
      Array.from({ length: parameterCount }, (_, i) => placeholderFor(i)),
    );
  }

  translate(expression: CExpression): Expression {
    const constant = unlessSkipped(() => evaluate(expression, this.scope.header));
    if (constant !== undefined) return neatConstant(this.nodes, constant);
    if (++this.depth > deepestTranslation) giveUp();
    const translated = this.translateVariable(expression);
    this.depth--;
    return translated;
  }

  private translateVariable(expression: CExpression): Expression {
    const { nodes, scope } = this;
    const { span } = nodes;
    switch (expression.kind) {
      case 'constant':
        return neatConstant(nodes, expression.constant);
      case 'name': {
        const { name } = expression;
        if (this.placeholders.has(name)) return nodes.identifier(name);
        const reference = symbolReference(scope, name);
        const isFunction = scope.header.entities.get(name)?.kind === 'function';
        return isFunction ? nodes.unary('&', reference) : reference;
      }
      case 'unary': {
        const { operator } = expression;
        const operand = this.translate(expression.operand);
        if (operator === '~') return nodes.binary('^', operand, nodes.integer(-1));
        return operator === '+' ? operand : nodes.unary(operator, operand);
      }
      case 'binary': {
        const { operator } = expression;
        const [left, right] = [this.translate(expression.left), this.translate(expression.right)];
        // Two constants that did not fold are a division by zero or the like.
        if (left.kind === 'integer' && right.kind === 'integer') giveUp();
        if (operator === '!=') return nodes.unary('!', nodes.binary('==', left, right));
        return nodes.binary(operator, left, right);
      }
      case 'conditional': {
        const condition = this.translate(expression.condition);
        const consequent = this.translate(expression.consequent);
        const otherwise = this.translate(expression.otherwise);
        return { kind: 'conditional', condition, consequent, otherwise, span };
      }
      case 'member': {
        const base = this.translate(expression.base);
        return { kind: 'member', base, name: nodes.name(expression.name), span };
      }
      case 'index': {
        const base = this.translate(expression.base);
        return { kind: 'index', base, index: this.translate(expression.index), span };
      }
      case 'cast':
        return this.cast(expression.type, expression.operand);
      case 'call':
        return this.call(expression.callee, expression.args);
    }
  }

  private cast(type: CType, operand: CExpression): Expression {
    const { nodes, scope } = this;
    const value = this.translate(operand);
    if (type.kind === 'void')
      return value.kind === 'call' ? value : { kind: 'void', span: nodes.span };
    if (type.kind === 'pointer') {
      if (value.kind === 'integer' && value.value === 0n && type.target.kind === 'void') {
        return nodes.identifier('null');
      }
      const address = value.kind === 'integer' ? nodes.cast('long', value) : value;
      return nodes.cast(
        neatType(scope, type),
        nodes.cast(nodes.pointer(nodes.identifier('void')), address),
      );
    }
    if (type.kind !== 'integer' || type.size === 8 || (type.size === 4 && type.signed)) {
      return nodes.cast(neatType(scope, type), value);
    }
    // Neat lacks most of C's narrow and unsigned types, so the value is kept in a wider one.
    const bits = type.size * 8;
    const wide = nodes.cast(type.size === 4 ? 'long' : 'int', value);
    if (!type.signed) return nodes.binary('&', wide, nodes.integer(2 ** bits - 1));
    const shift = nodes.integer(32 - bits);
    return nodes.binary('>>', nodes.binary('<<', wide, shift), shift);
  }

  private call(callee: string, args: readonly CExpression[]): Expression {
    const { nodes, scope } = this;
    const entity = scope.header.entities.get(callee);
    if (entity?.kind !== 'function') return giveUp();
    const { parameters, variadic } = callingSignature(entity.type);
    if (args.length < parameters.length || (args.length > parameters.length && !variadic)) giveUp();
    const values = args.map((argument, index) => {
      const type = parameters[index]?.type;
      if (type && argument.kind === 'name' && this.placeholders.has(argument.name)) {
        if (!this.parameterTypes.has(argument.name)) this.parameterTypes.set(argument.name, type);
      }
      const value = this.translate(argument);
      if (type === undefined || type.kind === 'record' || value.kind === 'string') return value;
      return type.kind === 'pointer'
        ? this.asPointer(type, value)
        : nodes.cast(neatType(scope, type), value);
    });
    return nodes.call(symbolReference(scope, callee), values);
  }

  /** C converts `0` and `void*` to any pointer unasked. */
  private asPointer(type: CType, value: Expression): Expression {
    const { nodes } = this;
    if (value.kind === 'integer') return nodes.identifier('null');
    return nodes.cast(neatType(this.scope, type), value);
  }
}
