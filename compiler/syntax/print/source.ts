// The tree as Neat text, for `--emit=expanded`. Comments are not kept.

import { spanText } from '../../source/file.ts';
import type {
  Call,
  Expression,
  If,
  LoopVariable,
  MacroPayload,
  Module,
  Name,
  Statement,
  StaticIf,
  TuplePattern,
  Variable,
  Version,
  While,
} from '../tree.ts';
import { printDeclaration } from './declarations.ts';
import { printExpression, printTyped, printUnary } from './expressions.ts';

/** What a macro's node came to. One with no expansion is printed as it was written. */
export interface Expansions {
  expression?(payload: MacroPayload): Expression | undefined;
  statement?(payload: MacroPayload): Statement | undefined;
  /** What a call hook put in place of the call. */
  call?(node: Call): Expression | undefined;
}

/** Printed text starts at the cursor, and its later lines carry their own indentation. */
export interface Printer {
  readonly expansions: Expansions;
  readonly indent: string;
}

export function createPrinter(expansions: Expansions = {}): Printer {
  return { expansions, indent: '' };
}

export function printModule(module: Module, expansions?: Expansions): string {
  const printer = createPrinter(expansions);
  const pieces = module.entries.map((entry, index) => {
    const followsItsKind = entry.kind === 'import' && module.entries[index - 1]?.kind === 'import';
    return `${followsItsKind ? '' : '\n'}${printDeclaration(printer, entry)}\n`;
  });
  return `module ${module.name.text};\n${pieces.join('')}`;
}

type Print<Entry> = (printer: Printer, entry: Entry) => string;

export function printBraced<Entry>(
  printer: Printer,
  entries: readonly Entry[],
  print: Print<Entry>,
) {
  if (entries.length === 0) return '{ }';
  const inner = { ...printer, indent: `${printer.indent}    ` };
  const lines = entries.map((entry) => `${inner.indent}${print(inner, entry)}\n`);
  return `{\n${lines.join('')}${printer.indent}}`;
}

export function printBlock(printer: Printer, statements: readonly Statement[]): string {
  return printBraced(printer, statements, printStatement);
}

export function printConditional<Entry>(
  printer: Printer,
  node: Version<Entry> | StaticIf<Entry>,
  print: Print<Entry>,
): string {
  const head =
    node.kind === 'version'
      ? `version (${node.name.text})`
      : `static if (${printExpression(printer, node.condition)})`;
  const text = `${head} ${printBraced(printer, node.consequent, print)}`;
  if (node.otherwise.length === 0) return text;
  return `${text} else ${printBraced(printer, node.otherwise, print)}`;
}

/** Always in braces, which keeps a sequence together and an `else` with its own `if`. */
export function printBody(printer: Printer, body: Statement): string {
  return printBlock(printer, body.kind === 'block' ? body.statements : [body]);
}

export function printStatement(printer: Printer, node: Statement): string {
  const whole = (expression: Expression) => printExpression(printer, expression);
  const newLine = `\n${printer.indent}`;
  switch (node.kind) {
    case 'expression':
    case 'assignment':
    case 'variable':
      return `${printSimple(printer, node)};`;
    case 'block':
      return printBlock(printer, node.statements);
    case 'sequence':
      return node.statements.map((inner) => printStatement(printer, inner)).join(newLine);
    case 'if':
      return printIf(printer, node);
    case 'while':
      return printLoop(printer, `while ${printCondition(printer, node)}`, node);
    case 'for': {
      const [initializer, step] = [node.initializer, node.step].map((part) =>
        printSimple(printer, part),
      );
      return printLoop(printer, `for (${initializer}; ${whole(node.condition)}; ${step})`, node);
    }
    case 'forIn': {
      const print = ({ type, name, pattern }: LoopVariable) =>
        type ? printTyped(printer, type, name) : printPattern(pattern ?? name);
      const variables = `${node.index ? `${print(node.index)}, ` : ''}${print(node.element)}`;
      return printLoop(printer, `for (${variables} in ${whole(node.source)})`, node);
    }
    case 'with':
      return `with (${whole(node.subject)}) ${printBody(printer, node.body)}`;
    case 'caseStatement': {
      const arms = printBraced(printer, node.arms, (inner, arm) => {
        const { pattern, alternatives = [], binding, body } = arm;
        const first = pattern ? printTyped(inner, pattern, binding) : 'default';
        const label = [first, ...alternatives.map(whole)].join(', ');
        const [only] = body.statements;
        return `${label}: ${printBody(inner, body.statements.length === 1 ? only : body)}`;
      });
      return `${printUnary(printer, node.subject)}.case ${arms}`;
    }
    case 'version':
    case 'staticIf':
      return printConditional(printer, node, printStatement);
    case 'declaration':
      return printDeclaration(printer, node.declaration);
    case 'functions':
      return node.functions.map((inner) => printDeclaration(printer, inner)).join(newLine);
    case 'macroStatement': {
      const expansion = printer.expansions.statement?.(node.payload);
      return expansion ? printStatement(printer, expansion) : spanText(node.span);
    }
  }
}

/** Without the `;`, as in the header of a `for`. */
export function printSimple(printer: Printer, node: Statement): string {
  switch (node.kind) {
    case 'variable':
      return printVariable(printer, node);
    case 'assignment': {
      const value = printExpression(printer, node.value);
      return `${printUnary(printer, node.target)} ${node.operator ?? ''}= ${value}`;
    }
    case 'expression': {
      const text = printExpression(printer, node.expression);
      const wouldDeclare = node.expression.kind === 'binary' && node.expression.operator === '*';
      return wouldDeclare ? `(${text})` : text;
    }
    default:
      return printStatement(printer, node);
  }
}

function printVariable(printer: Printer, node: Variable): string {
  const words = [
    node.mutable ? 'mut' : '',
    node.uninitialized ? 'uninitialized' : '',
    node.type ? printExpression(printer, node.type) : 'auto',
    printPattern(node.pattern ?? node.name),
    node.initializer ? `= ${printExpression(printer, node.initializer)}` : '',
  ];
  return words.filter((word) => word !== '').join(' ');
}

function printPattern(item: Name | TuplePattern): string {
  return 'items' in item ? `(${item.items.map(printPattern).join(', ')})` : item.text;
}

function printCondition(printer: Printer, { isLet, condition }: If | While): string {
  const test =
    condition.kind === 'variable'
      ? printVariable(printer, condition)
      : printExpression(printer, condition);
  return `${isLet ? 'let ' : ''}(${test})`;
}

function printIf(printer: Printer, first: If): string {
  const branches: string[] = [];
  let node: Statement | undefined = first;
  for (; node?.kind === 'if'; node = node.otherwise) {
    branches.push(`if ${printCondition(printer, node)} ${printBody(printer, node.consequent)}`);
  }
  if (node !== undefined) branches.push(printBody(printer, node));
  return branches.join(' else ');
}

function printLoop(printer: Printer, head: string, loop: { body: Statement }): string {
  return `${head} ${printBody(printer, loop.body)}`;
}
