// The nodes that the survey looks at.

import type { Expr } from '../../check/typed/tree.ts';

/** The kinds that tell nothing about the program as a whole. `Survey.visit` has a case for every other. */
const inertKinds = [
  'hole',
  'integer',
  'float',
  'string',
  'zero',
  'externalVariable',
  'objectField',
  'dereference',
  'index',
  'mapIndex',
  'aggregate',
  'splat',
  'newArray',
  'format',
  'numeric',
  'toInterface',
  'instanceOf',
  'wrap',
  'dispatch',
  'inspect',
  'truth',
  'arithmetic',
  'order',
  'not',
  'logical',
  'hash',
  'swizzle',
  'concat',
  'newMap',
  'assign',
  'modify',
  'append',
  'emplace',
  'block',
  'sequence',
  'defer',
  'if',
  'match',
  'loop',
  'forArray',
  'jump',
  'return',
  'fail',
  'field',
] as const;
const inert: ReadonlySet<Expr['kind']> = new Set(inertKinds);

export type Notable = Exclude<Expr, { kind: (typeof inertKinds)[number] }>;

export function isNotable(node: Expr): node is Notable {
  return !inert.has(node.kind);
}
