// C expressions without side effects on variables, as they occur in constants and macros.

import { evaluate } from './constants.ts';
import { atTypeName, parseTypeName } from './declarators.ts';
import { layoutOf } from './layout.ts';
import { characterValue, numberConstant, quotedBytes } from './literals.ts';
import { type Constant, type CType, giveUp, intType, sizeType } from './model.ts';
import type { Reader } from './reader.ts';
import { isIdentifier } from './tokens.ts';
import { fieldOf, targetOf, typeOf } from './typing.ts';

const precedence = {
  '||': 1,
  '&&': 2,
  '|': 3,
  '^': 4,
  '&': 5,
  '==': 6,
  '!=': 6,
  '<': 7,
  '>': 7,
  '<=': 7,
  '>=': 7,
  '<<': 8,
  '>>': 8,
  '+': 9,
  '-': 9,
  '*': 10,
  '/': 10,
  '%': 10,
} as const;

export type CBinaryOperator = keyof typeof precedence;
export type CUnaryOperator = '+' | '-' | '~' | '!' | '*' | '&';

export type CExpression =
  | { readonly kind: 'constant'; readonly constant: Constant }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'unary'; readonly operator: CUnaryOperator; readonly operand: CExpression }
  | {
      readonly kind: 'binary';
      readonly operator: CBinaryOperator;
      readonly left: CExpression;
      readonly right: CExpression;
    }
  | {
      readonly kind: 'conditional';
      readonly condition: CExpression;
      readonly consequent: CExpression;
      readonly otherwise: CExpression;
    }
  | { readonly kind: 'cast'; readonly type: CType; readonly operand: CExpression }
  | { readonly kind: 'call'; readonly callee: CExpression; readonly args: readonly CExpression[] }
  | { readonly kind: 'member'; readonly base: CExpression; readonly name: string }
  | { readonly kind: 'index'; readonly base: CExpression; readonly index: CExpression };

/** Together with the limit on nesting, this bounds the depth of a tree. */
const mostOperators = 1000;

/** An integer constant expression, such as the length of an array. */
export function parseInteger(reader: Reader): number {
  const constant = evaluate(parseConditional(reader), reader.header);
  return constant.kind === 'integer' ? Number(constant.value) : giveUp();
}

// conditional = binary ["?" conditional ":" conditional]
export function parseConditional(reader: Reader): CExpression {
  const { position } = reader;
  const expression = reader.nested((): CExpression => {
    const condition = parseBinary(reader, 1);
    if (!reader.accept('?')) return condition;
    const consequent = parseConditional(reader);
    reader.expect(':');
    return { kind: 'conditional', condition, consequent, otherwise: parseConditional(reader) };
  });
  return reader.position - position > mostOperators * 4 ? giveUp() : expression;
}

function isBinaryOperator(token: string): token is CBinaryOperator {
  return Object.hasOwn(precedence, token);
}

function parseBinary(reader: Reader, loosest: number): CExpression {
  let left = parseUnary(reader);
  for (let count = 0; count < mostOperators; count++) {
    const operator = reader.peek();
    if (!isBinaryOperator(operator) || precedence[operator] < loosest) return left;
    reader.position++;
    left = { kind: 'binary', operator, left, right: parseBinary(reader, precedence[operator] + 1) };
  }
  return giveUp();
}

function sizeConstant(size: number): CExpression {
  return { kind: 'constant', constant: { kind: 'integer', value: BigInt(size), type: sizeType } };
}

function parseParenthesizedType(reader: Reader): CType {
  reader.expect('(');
  const type = parseTypeName(reader);
  reader.expect(')');
  return type;
}

// unary = (unary-operator | "(" type-name ")") unary | sizeof | alignof | offsetof | postfix
function parseUnary(reader: Reader): CExpression {
  while (reader.peek() === '__extension__') reader.position++;
  const token = reader.peek();
  const parseOperand = () => reader.nested(() => parseUnary(reader));
  switch (token) {
    case '+':
    case '-':
    case '~':
    case '!':
    case '*':
    case '&':
      reader.position++;
      return { kind: 'unary', operator: token, operand: parseOperand() };
    case '(':
      if (!atTypeName(reader, 1)) break;
      return { kind: 'cast', type: parseParenthesizedType(reader), operand: parseOperand() };
    case 'sizeof':
      reader.position++;
      if (reader.peek() === '(' && atTypeName(reader, 1))
        return sizeConstant(layoutOf(parseParenthesizedType(reader)).size);
      return sizeConstant(layoutOf(typeOf(parseOperand(), reader.header)).size);
    case 'alignof':
    case '_Alignof':
    case '__alignof':
    case '__alignof__':
      reader.position++;
      return sizeConstant(layoutOf(parseParenthesizedType(reader)).align);
    case '__builtin_offsetof':
      return sizeConstant(parseOffsetOf(reader));
  }
  return parsePostfix(reader);
}

// offsetof = "__builtin_offsetof" "(" type-name "," identifier {"." identifier | "[" constant "]"} ")"
function parseOffsetOf(reader: Reader): number {
  reader.position++;
  reader.expect('(');
  let type = parseTypeName(reader);
  reader.expect(',');
  let bits = 0;
  do {
    const field = fieldOf(type, reader.take());
    bits += field.bitOffset;
    for (type = field.type; reader.accept('['); reader.expect(']')) {
      type = targetOf(type);
      bits += parseInteger(reader) * layoutOf(type).size * 8;
    }
  } while (reader.accept('.'));
  reader.expect(')');
  return Math.floor(bits / 8);
}

// postfix = primary {"(" arguments ")" | "[" conditional "]" | ("." | "->") identifier}
function parsePostfix(reader: Reader): CExpression {
  let base = parsePrimary(reader);
  for (let count = 0; count < mostOperators; count++) {
    if (reader.accept('.') || reader.accept('->')) {
      base = { kind: 'member', base, name: reader.acceptIdentifier() ?? giveUp() };
    } else if (reader.accept('[')) {
      base = { kind: 'index', base, index: parseConditional(reader) };
      reader.expect(']');
    } else if (reader.accept('(')) {
      const args: CExpression[] = [];
      while (!reader.accept(')')) {
        if (args.length > 0) reader.expect(',');
        args.push(parseConditional(reader));
      }
      base =
        base.kind === 'name' && base.name === '__builtin_expect' && args.length === 2
          ? args[0]
          : { kind: 'call', callee: base, args };
    } else return base;
  }
  return giveUp();
}

function intConstant(value: bigint): CExpression {
  return { kind: 'constant', constant: { kind: 'integer', value, type: intType } };
}

const c23Constants = new Map<string, CExpression>([
  ['false', intConstant(0n)],
  ['true', intConstant(1n)],
  [
    'nullptr',
    { kind: 'cast', type: { kind: 'pointer', target: { kind: 'void' } }, operand: intConstant(0n) },
  ],
]);

// primary = identifier | number | character | string {string} | "(" conditional ")"
function parsePrimary(reader: Reader): CExpression {
  const token = reader.take();
  if (token === '(') {
    const inner = parseConditional(reader);
    reader.expect(')');
    return inner;
  }
  if (isIdentifier(token)) {
    const keyword = reader.header.entities.has(token) ? undefined : c23Constants.get(token);
    return keyword ?? { kind: 'name', name: token };
  }
  if (token.endsWith("'")) return intConstant(characterValue(token));
  if (!token.endsWith('"')) {
    return { kind: 'constant', constant: numberConstant(token, reader.header.system) };
  }
  let bytes = quotedBytes(token);
  while (reader.peek().endsWith('"')) bytes += quotedBytes(reader.take());
  return { kind: 'constant', constant: { kind: 'string', bytes } };
}
