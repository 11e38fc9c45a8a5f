// The syntax tree. Parentheses leave no node, and an absent part is `undefined`.
//
// The parser bounds nesting, but not the length of a chain: `binary.left`, `conditional.otherwise`,
// `else.fallback` and `if.otherwise` can be many thousands of nodes deep, so walk those in a loop.

export type * from './tree/declarations.ts';
export type * from './tree/expressions.ts';
export type { Name } from './tree/node.ts';
export type * from './tree/statements.ts';
