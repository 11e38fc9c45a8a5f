// Types and expressions as Neat text, with parentheses only where the grammar needs them.

import { spanText } from '../../source/file.ts';
import { type InfixOperator, isAssociative, precedence } from '../grammar/operators.ts';
import type { Argument, Expression, Name, Statement, TypeSyntax } from '../tree.ts';
import { printParameters } from './declarations.ts';
import { escapedBytes, floatText } from './literals.ts';
import { type Printer, printBlock, printSimple, printStatement } from './source.ts';

/** Around the levels of the infix operators. `open` forms swallow whatever follows them. */
const level = { open: 0, prefix: 11, increment: 12, postfix: 13 } as const;

interface Infix {
  readonly operator: InfixOperator;
  readonly left: Expression;
  readonly right: Expression;
}

function asInfix(node: Expression): Infix | undefined {
  if (node.kind === 'binary') return node;
  if (node.kind === 'range') return { operator: '..', left: node.from, right: node.to };
  if (node.kind !== 'unary' || node.operator !== '!') return undefined;
  const { operand } = node;
  if (operand.kind !== 'binary') return undefined;
  if (operand.operator === '==') return { ...operand, operator: '!=' };
  return operand.operator === 'is' ? { ...operand, operator: '!is' } : undefined;
}

function levelOf(node: Expression): number {
  const infix = asInfix(node);
  if (infix !== undefined) return precedence[infix.operator];
  switch (node.kind) {
    case 'conditional':
    case 'else':
    case 'return':
    case 'lambda':
    case 'functionLiteral':
    case 'newClosure':
    case 'macroExpression':
      return level.open;
    case 'new':
      return node.args === undefined ? level.open : level.increment;
    case 'unary':
    case 'cast':
    case 'break':
    case 'continue':
    case 'breakelse':
      return level.prefix;
    case 'integer':
    case 'float':
      return node.value < 0 || Object.is(node.value, -0) ? level.prefix : level.postfix;
    case 'increment':
      return level.increment;
    default:
      return level.postfix;
  }
}

/** In parentheses unless it binds at least as tightly as `needed`. */
export function printExpression(printer: Printer, written: Expression, needed = 0): string {
  let node = written;
  while (node.kind === 'macroExpression' || node.kind === 'call') {
    const { expansions } = printer;
    const expansion =
      node.kind === 'call' ? expansions.call?.(node) : expansions.expression?.(node.payload);
    if (expansion === undefined || expansion === node) break;
    node = expansion;
  }
  const text = asInfix(node) ? printInfixChain(printer, node) : printBare(printer, node);
  const isClosed = node.kind === 'macroExpression' && /^(\[.*\]|\w+\(.*\)|\$\w+)$/s.test(text);
  return levelOf(node) >= needed || isClosed ? text : `(${text})`;
}

/** As the base of a suffix. */
export function printOperand(printer: Printer, node: Expression): string {
  return printExpression(printer, node, level.postfix);
}

export function printUnary(printer: Printer, node: Expression): string {
  return printExpression(printer, node, level.prefix);
}

function printInfixChain(printer: Printer, root: Expression): string {
  const pieces: string[] = [];
  let node = root;
  let needed = 0;
  for (let infix = asInfix(node); infix && levelOf(node) >= needed; infix = asInfix(node)) {
    const own = precedence[infix.operator];
    pieces.push(printExpression(printer, infix.right, own + 1), infix.operator);
    needed = isAssociative(infix.operator) ? own : own + 1;
    node = infix.left;
  }
  pieces.push(printExpression(printer, node, needed));
  return pieces.reverse().join(' ');
}

function printAlternatives(printer: Printer, root: Expression): string {
  const arithmetic = (node: Expression) => printExpression(printer, node, level.open + 1);
  const pieces: string[] = [];
  let node = root;
  for (;;) {
    if (node.kind === 'conditional') {
      pieces.push(`${arithmetic(node.consequent)} if ${arithmetic(node.condition)}`);
      node = node.otherwise;
    } else if (node.kind === 'else') {
      pieces.push(arithmetic(node.value));
      node = node.fallback;
    } else return [...pieces, printExpression(printer, node)].join(' else ');
  }
}

export function printList(printer: Printer, nodes: readonly Expression[]): string {
  return nodes.map((node) => printExpression(printer, node)).join(', ');
}

function printArguments(printer: Printer, items: readonly Argument[]): string {
  const print = ({ name, value }: Argument) =>
    `${name ? `${name.text}=` : ''}${printExpression(printer, value)}`;
  return `(${items.map(print).join(', ')})`;
}

/** `type name`, or the type alone. */
export function printTyped(printer: Printer, type: Expression, name: Name | undefined): string {
  const text = printExpression(printer, type);
  return name === undefined ? text : `${text} ${name.text}`;
}

export function printNames(names: readonly Name[]): string {
  return names.map(({ text }) => text).join(', ');
}

/** The `e` of a body that is `return e;`. */
export function returnedValue(body: Statement): Expression | undefined {
  const isReturn = body.kind === 'expression' && body.expression.kind === 'return';
  return isReturn ? body.expression.value : undefined;
}

function printLambdaBody(printer: Printer, body: Statement): string {
  const value = returnedValue(body);
  if (value !== undefined) return `=> ${printExpression(printer, value)}`;
  return body.kind === 'block' ? printStatement(printer, body) : printBlock(printer, [body]);
}

const keywords = {
  void: '({ void nothing; nothing; })',
  dollar: '$',
  super: 'super',
  sourceRange: '__RANGE__',
  callerRange: '__CALLER__',
  break: 'break',
  continue: 'continue',
  breakelse: 'breakelse',
  missing: '',
};

function printBare(printer: Printer, node: Expression): string {
  const whole = (inner: Expression) => printExpression(printer, inner);
  const operand = (inner: Expression) => printOperand(printer, inner);
  switch (node.kind) {
    case 'missing':
    case 'void':
    case 'dollar':
    case 'super':
    case 'sourceRange':
    case 'callerRange':
    case 'break':
    case 'continue':
    case 'breakelse':
      return keywords[node.kind];
    case 'identifier':
      return node.moduleLevel ? `.${node.name}` : node.name;
    case 'integer':
      return node.prefixed ? `0x${node.value.toString(16)}` : String(node.value);
    case 'float':
      return floatText(node);
    case 'char':
      return `'${escapedBytes(String.fromCharCode(node.value), "'")}'`;
    case 'string':
      return `"${escapedBytes(node.bytes, '"')}"`;
    case 'formatString': {
      const print = (part: Expression) =>
        part.kind === 'string' && node.parts.length > 1
          ? escapedBytes(part.bytes, '"')
          : `$(${whole(part)})`;
      return `"${node.parts.map(print).join('')}"`;
    }
    case 'symbol':
      return `:${node.name}`;
    case 'array':
      return `[${printList(printer, node.elements)}]`;
    case 'map': {
      const entries = node.entries.map(({ key, value }) => `${whole(key)}: ${whole(value)}`);
      return `[${entries.join(', ') || ':'}]`;
    }
    case 'tuple':
      return printArguments(printer, node.items);
    case 'unary': {
      const text = printUnary(printer, node.operand);
      const wouldJoin = '-&'.includes(node.operator) && text.startsWith(node.operator);
      return `${node.operator}${wouldJoin ? `(${text})` : text}`;
    }
    case 'increment':
      return node.prefix
        ? node.operator + operand(node.operand)
        : operand(node.operand) + node.operator;
    case 'binary':
    case 'range':
      return printInfixChain(printer, node);
    case 'conditional':
    case 'else':
      return printAlternatives(printer, node);
    case 'propagate':
      return `${operand(node.operand)}?`;
    case 'call':
      return operand(node.callee) + printArguments(printer, node.args);
    case 'member':
      return `${operand(node.base)}.${node.name.text}`;
    case 'parenProperty': {
      const body = whole(node.body);
      return `${operand(node.base)}.${node.body.kind === 'tuple' ? body : `(${body})`}`;
    }
    case 'index':
      return `${operand(node.base)}[${whole(node.index)}]`;
    case 'slice':
      return `${operand(node.base)}[${whole({ ...node, kind: 'range' })}]`;
    case 'instantiation': {
      const [first] = node.args;
      const isShort = node.args.length === 1 && first.kind === 'identifier' && first.name !== 'is';
      const args = printList(printer, node.args);
      return `${operand(node.template)}!${isShort ? args : `(${args})`}`;
    }
    case 'instanceOf':
      return `${operand(node.value)}.instanceOf(${whole(node.type)})`;
    case 'caseExpression': {
      const arms = node.arms.map(({ pattern, alternatives = [], binding, value }) => {
        const label = [printTyped(printer, pattern, binding), ...alternatives.map(whole)];
        return `${label.join(', ')}: ${whole(value)}`;
      });
      return `${operand(node.subject)}.case(${arms.join(', ')})`;
    }
    case 'cast':
      return `cast(${whole(node.type)}) ${printUnary(printer, node.value)}`;
    case 'new':
      return `new ${whole(node.type)}${node.args ? printArguments(printer, node.args) : ''}`;
    case 'newClosure':
      return `new ${node.target.kind === 'identifier' ? '&' : ''}${whole(node.target)}`;
    case 'sizeof':
      return `sizeof(${whole(node.operand)})`;
    case 'traits':
      return `__traits(${[node.name.text, ...node.args.map(whole)].join(', ')})`;
    case 'ownership':
      return `__${node.operation}(${whole(node.operand)})`;
    case 'lambda':
      return `(${printNames(node.parameters)}) ${printLambdaBody(printer, node.body)}`;
    case 'functionLiteral':
      return `${printParameters(printer, node.parameters)} ${printLambdaBody(printer, node.body)}`;
    case 'return':
      return node.value === undefined ? 'return' : `return ${whole(node.value)}`;
    case 'statementExpression': {
      const last = { kind: 'expression', expression: node.result, span: node.span } as const;
      return `(${printBlock(printer, [...node.statements, last])})`;
    }
    case 'assignmentBody':
      return printSimple(printer, node.assignment);
    case 'macroExpression':
      return spanText(node.span);
    default:
      return printType(printer, node);
  }
}

function printType(printer: Printer, node: TypeSyntax): string {
  const whole = (inner: Expression) => printExpression(printer, inner);
  switch (node.kind) {
    case 'pointerType':
      return `${whole(node.target)}*`;
    case 'arrayType':
      return `${whole(node.element)}${node.mutable ? ' mut' : ''}[]`;
    case 'mapType':
      return `${whole(node.value)}[${whole(node.key)}]`;
    case 'tupleType':
      return `(${node.members.map(({ type, name }) => printTyped(printer, type, name)).join(', ')})`;
    case 'sumType':
      return `(${node.members.map(whole).join(' | ')})`;
    case 'functionType':
      return `${whole(node.result)} ${node.flavour}(${printList(printer, node.parameters)})`;
    case 'nullableType': {
      const target = whole(node.target);
      const isLeaf = node.target.kind === 'identifier' || node.target.kind === 'typeof';
      return `${node.nullable ? 'nullable' : 'nonnullable'} ${isLeaf ? target : `(${target})`}`;
    }
    case 'vectorType':
      return `Vector(${whole(node.element)}, ${whole(node.length)})`;
    case 'typeof':
      return `typeof(${whole(node.operand)})`;
  }
}
