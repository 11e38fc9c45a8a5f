// What copying and destroying a value of a type involves.

import type { Fn, StructType } from '../../check/typed/declarations.ts';
import type { Type } from '../../check/typed/types.ts';

export function memoized<Key extends object, Result>(
  compute: (key: Key) => Result,
): (key: Key) => Result {
  const known = new WeakMap<Key, Result>();
  return (key) => {
    let result = known.get(key);
    if (result === undefined) {
      result = compute(key);
      known.set(key, result);
    }
    return result;
  };
}

/** The types stored inside a value, which are copied and destroyed with it. */
function inlineTypes(type: Type): readonly Type[] {
  if (type.kind === 'sum') return type.members;
  if (type.kind === 'tuple' || type.kind === 'struct') return type.fields.map((it) => it.type);
  return [];
}

/** Whether the value is one counted reference. */
export function isReference(type: Type): boolean {
  switch (type.kind) {
    case 'object':
    case 'array':
    case 'map':
      return true;
    case 'delegate':
      return type.copyable;
    case 'lambda':
      return type.heap;
    default:
      return false;
  }
}

export function hasHooks(type: Type): boolean {
  return type.kind === 'struct' && (type.copyConstructor ?? type.destructor) !== undefined;
}

/** Whether a copy, or its end, runs a copy constructor or a destructor of its own. */
export const isNoisy: (type: Type) => boolean = memoized(
  (type) => hasHooks(type) || inlineTypes(type).some(isNoisy),
);

/** Whether code of the program runs in the middle of a copy. */
export const copyRunsCode: (type: Type) => boolean = memoized(
  (type) =>
    (type.kind === 'struct' && !!type.copyConstructor) || inlineTypes(type).some(copyRunsCode),
);

/** Whether its `this` is a struct that is about to move or to end. */
export function isHookOrConstructor(fn: Fn): boolean {
  return fn.isConstructor || (fn.receiver?.kind === 'struct' && fn.receiver.destructor === fn);
}

/** Whether a copy is more than its bytes. */
export const isManaged: (type: Type) => boolean = memoized(
  (type) => isReference(type) || hasHooks(type) || inlineTypes(type).some(isManaged),
);

/** Whether a method's `this` can point into a value of this type. */
export const holdsStruct: (type: Type) => boolean = memoized(
  (type) =>
    type.kind === 'struct' || (type.kind === 'tuple' && inlineTypes(type).some(holdsStruct)),
);

/** The managed structs that a value is or has inside it. */
export const structsIn: (type: Type) => readonly StructType[] = memoized((type) => {
  if (!isManaged(type)) return [];
  const inner = inlineTypes(type).flatMap(structsIn);
  return [...new Set(type.kind === 'struct' ? [type, ...inner] : inner)];
});

/** The types that a value holds, inside it or in its array or map. */
export function heldTypes(type: Type): readonly Type[] {
  if (type.kind === 'array') return [type.element];
  return type.kind === 'map' ? [type.key, type.value] : inlineTypes(type);
}

/** Whether `test` holds for one of `roots` or for anything that `next` leads to from them. */
export function reaches(
  roots: readonly Type[],
  test: (type: Type) => boolean,
  next: (type: Type) => readonly Type[] = heldTypes,
): boolean {
  const seen = new Set(roots);
  for (const type of seen) {
    if (test(type)) return true;
    for (const held of next(type)) seen.add(held);
  }
  return false;
}

/** Whether it refers to a block whose contents its type does not tell. */
export function isOpaqueReference(type: Type): boolean {
  return isReference(type) && type.kind !== 'array' && type.kind !== 'map';
}
