import type { Parser } from '../parser.ts';
import type { BinaryOperator, CompoundOperator } from '../tree.ts';

export type InfixOperator = BinaryOperator | '!=' | '!is' | '..';

/** Higher binds tighter. Unlike in C, the bit operators bind tighter than `*`. */
export const precedence = {
  '||': 1,
  '&&': 2,
  '==': 3,
  '!=': 3,
  '<': 3,
  '<=': 3,
  '>': 3,
  '>=': 3,
  is: 3,
  '!is': 3,
  '..': 4,
  '+': 5,
  '-': 5,
  '~': 5,
  '*': 6,
  '/': 6,
  '%': 6,
  '|': 7,
  '<<': 8,
  '>>': 8,
  '>>>': 8,
  '^': 9,
  '&': 10,
} as const satisfies Record<InfixOperator, number>;

/** Whether `a op b op c` means anything. */
export function isAssociative(operator: InfixOperator): boolean {
  return precedence[operator] !== precedence['=='] && operator !== '..';
}

/** The longest operator at the cursor that has a compound assignment. */
function arithmeticOperatorAt(parser: Parser): CompoundOperator | undefined {
  const { text } = parser;
  switch (text) {
    case '&':
      return parser.at('&&') ? '&&' : text;
    case '|':
      return parser.at('||') ? '||' : text;
    case '+':
    case '-':
    case '*':
    case '/':
    case '%':
    case '~':
    case '^':
      return text;
    default:
      return undefined;
  }
}

function isFollowedByEquals(parser: Parser, operator: string): boolean {
  return parser.file.text.charCodeAt(parser.start + operator.length) === 61;
}

/** The `+` of a `+=` at the cursor. */
export function compoundOperatorAt(parser: Parser): CompoundOperator | undefined {
  const operator = arithmeticOperatorAt(parser);
  return operator && isFollowedByEquals(parser, operator) ? operator : undefined;
}

export function infixOperatorAt(parser: Parser): InfixOperator | undefined {
  switch (parser.text) {
    // Most operands end at one of these.
    case ')':
    case ';':
    case ',':
      return undefined;
    case '=':
      return parser.at('==') ? '==' : undefined;
    case '!':
      if (parser.at('!=')) return '!=';
      return parser.wordAt(1) === 'is' ? '!is' : undefined;
    case 'is':
      return 'is';
    case '.':
      return parser.at('..') ? '..' : undefined;
    case '<':
      if (parser.at('<<')) return '<<';
      return parser.at('<=') ? '<=' : '<';
    case '>':
      if (parser.at('>>')) return parser.at('>>>') ? '>>>' : '>>';
      return parser.at('>=') ? '>=' : '>';
    default: {
      const operator = arithmeticOperatorAt(parser);
      return operator && !isFollowedByEquals(parser, operator) ? operator : undefined;
    }
  }
}

export function tokensIn(operator: InfixOperator): number {
  if (operator === 'is') return 1;
  return operator === '!is' ? 2 : operator.length;
}
