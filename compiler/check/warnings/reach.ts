// Whether a point in a function can be reached.

import { none } from '../../source/lists.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';

/**
 * `true`, or the functions of which one must return for the point to be reached: after `exit(1);`
 * it is `[exit]`. Whether they do is asked only where it matters.
 */
export type Reach = true | readonly Fn[];

export const never: Reach = none;

/** More calls than this are not worth remembering. */
const mostCalls = 16;

export function isNever(reach: Reach): boolean {
  return reach !== true && reach.length === 0;
}

/** The value of a condition such as `true`, `1` or `!0`. */
export function constantTruth(condition: Expr): boolean | undefined {
  if (condition.kind === 'integer') return condition.value !== 0n;
  if (condition.kind !== 'truth' && condition.kind !== 'not') return undefined;
  const truth = constantTruth(condition.operand);
  return condition.kind === 'not' && truth !== undefined ? !truth : truth;
}

/** For a point that two paths lead to. */
export function either(first: Reach, second: Reach): Reach {
  if (first === true || second === true) return true;
  if (first === second || second.length === 0) return first;
  if (first.length === 0) return second;
  const all = [...first, ...second.filter((fn) => !first.includes(fn))];
  return all.length > mostCalls ? true : all;
}
