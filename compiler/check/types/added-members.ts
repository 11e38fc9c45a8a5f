// Members that a sum of the library has and its namesake in Neat 0.7 lacks. An old program cannot
// know of them, so code that leaves one out compiles, and stops the program if it meets one.

import type { Span } from '../../source/file.ts';
import { failure } from '../core/nodes.ts';
import type { Expr } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';

const jsonNumber = 'std.json.number.JsonNumber';

/** As many as `JSONValue.value` has after `?` has taken out its `null`. */
const fewestMembers = 7;

/**
 * Whether the member at `index` was added. Only `JSONValue.value` and `JsonToken` have one, as
 * their last. A sum that a new program writes, such as `(JsonNumber | :else)`, is shorter.
 */
export function isAddedMember(members: readonly Type[], index: number): boolean {
  const member = members[index];
  return (
    index === members.length - 1 &&
    member.kind === 'struct' &&
    member.qualifiedName === jsonNumber &&
    members.length >= fewestMembers
  );
}

/** What stands in for the code that an old program lacks. */
export function stopAtAddedMember(span: Span): Expr {
  return failure('addedMember', span);
}
