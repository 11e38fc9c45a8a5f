// Types that are copied and destroyed by the same code. A debug build writes their routines once,
// since LLVM takes longer over a function than over the few instructions in one of these.
//
//   Circle[] and Square[]           release.object[]
//   (long | Circle), (long | Node)  release-parts.value~1x9f

import { layoutOf, recordLayoutOf } from '../../check/typed/layout.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import {
  heldTypes,
  isManaged,
  isNoisy,
  isReference,
  memoized,
  reaches,
} from '../analysis/traits.ts';
import { isInterface } from '../emit/class-layout.ts';
import { digest, type Lowering, perProgram } from '../emit/lowering.ts';
import { leavesOf, sizeOf } from '../emit/shapes.ts';

/** There is one object for all the types that are alike. */
export interface Likeness {
  readonly id: number;
  /** For the names of routines. It does not depend on which of the types came first. */
  readonly label: string;
}

const likenesses = perProgram(() => new Map<Type | string, Likeness>());

/** Whether an array or a map can have one of its own type among its contents. */
export const holdsItself: (type: Type) => boolean = memoized((type) =>
  reaches(heldTypes(type), (held) => held === type),
);

function intern(lowering: Lowering, key: Type | string, label: () => string): Likeness {
  const known = likenesses(lowering);
  const likeness = known.get(key) ?? { id: known.size, label: label() };
  known.set(key, likeness);
  return likeness;
}

/** `text` must say all that the code depends on, apart from the likeness of the `inner` types. */
function describe(type: Type): { text: string; inner: readonly Type[] } {
  if (type.kind === 'array') return { text: 'array', inner: heldTypes(type).filter(isManaged) };
  if (type.kind === 'map') return { text: 'map', inner: [] };
  if (isReference(type)) return { text: isInterface(type) ? 'interface' : type.kind, inner: [] };
  const leaves = leavesOf(type);
  const parts = leaves === 'memory' ? leaves : leaves.map((it) => `${it.type}@${it.offset}`);
  const text = `${sizeOf(type)} ${layoutOf(type).align} ${parts}`;
  if (!isManaged(type)) return { text, inner: [] };
  const isRecord = type.kind === 'struct' || type.kind === 'tuple';
  const offsets = isRecord ? recordLayoutOf(type).offsets : 'sum';
  return { text: `${text} ${offsets}`, inner: heldTypes(type) };
}

function findLikeness(lowering: Lowering, type: Type): Likeness {
  const { optimize, plain } = lowering.options;
  // Each circle of types leads through an array or a map, so the descent ends there.
  const isUnique = optimize || plain || isNoisy(type) || (isReference(type) && holdsItself(type));
  if (isUnique) return intern(lowering, type, () => qualifiedTypeName(type));
  const { text, inner } = describe(type);
  const parts = inner.map((it) => likenessOf(lowering, it));
  return intern(lowering, `${text}: ${parts.map(({ id }) => id)}`, () => {
    const labels = parts.map(({ label }) => label).join();
    if (type.kind === 'array' && labels) return `${labels}[]`;
    return isReference(type) ? text : `value~${digest(text + labels)}`;
  });
}

export function likenessOf(lowering: Lowering, type: Type): Likeness {
  const known = likenesses(lowering);
  const likeness = known.get(type) ?? findLikeness(lowering, type);
  known.set(type, likeness);
  return likeness;
}
