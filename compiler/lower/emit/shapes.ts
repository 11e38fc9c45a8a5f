// How values travel. A small value is a list of scalars in registers, its "parts". Any other is
// one part: the address of its bytes.

import type { StructType } from '../../check/typed/declarations.ts';
import { layoutOf, recordLayoutOf } from '../../check/typed/layout.ts';
import type { SumType, TupleType, Type, VectorType } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isNoisy, memoized } from '../analysis/traits.ts';

/** One part and where it lies in memory. An `i1` is a `bool`, which takes four bytes there. */
export interface Leaf {
  readonly offset: number;
  readonly type: ir.Type;
  /** Whether it is always the length of an array. */
  readonly isLength?: boolean | undefined;
}

const mostParts = 12;
const mostLanes = 64;

export function leafSize(leaf: Leaf): number {
  return leaf.type === 'i1' ? 4 : ir.sizeOf(leaf.type);
}

export function sizeOf(type: Type): number {
  return layoutOf(type).size;
}

/** The parts of a value of this type, or `memory`. */
export const leavesOf: (type: Type) => readonly Leaf[] | 'memory' = memoized((type) => {
  const only = (part: ir.Type): Leaf[] => [{ offset: 0, type: part }];
  const words = (...parts: ir.Type[]): Leaf[] =>
    parts.map((it, i) => ({ offset: i * 8, type: it }));
  switch (type.kind) {
    case 'integer':
      return only(`i${type.bits}`);
    case 'float':
      return only(`f${type.bits}`);
    case 'bool':
      return only('i1');
    case 'enum':
      return only('i32');
    case 'void':
    case 'null':
    case 'bottom':
    case 'emptyArray':
    case 'symbol':
      return [];
    case 'pointer':
    case 'map':
    case 'object':
    case 'function':
    case 'lambda':
      return only('ptr');
    case 'array':
      return [{ offset: 0, type: 'i64', isLength: true }, ...shifted(words('ptr', 'ptr'), 8)];
    case 'delegate':
      return words('ptr', 'ptr');
    case 'macro':
      return leavesOf(type.representation);
    case 'vector':
      return vectorLeaves(type);
    case 'union':
      return 'memory';
    case 'tuple':
    case 'struct':
      return recordLeaves(type);
    case 'sum':
      return sumLeaves(type);
  }
});

function vectorLeaves({ element, length }: VectorType): Leaf[] | 'memory' {
  if (length < 1 || length > mostLanes) return 'memory';
  if (element.kind === 'integer') return [{ offset: 0, type: `i${element.bits}x${length}` }];
  if (element.kind === 'float') return [{ offset: 0, type: `f${element.bits}x${length}` }];
  return 'memory';
}

function shifted(leaves: readonly Leaf[], by: number): Leaf[] {
  return leaves.map((leaf) => ({ ...leaf, offset: leaf.offset + by }));
}

function recordLeaves(type: TupleType | StructType): Leaf[] | 'memory' {
  // Copy constructors and destructors work on an address.
  if (isNoisy(type)) return 'memory';
  if (type.kind === 'struct' && type.cLayout && !isDense(type)) return 'memory';
  const { offsets } = recordLayoutOf(type);
  const leaves: Leaf[] = [];
  for (const [index, field] of type.fields.entries()) {
    const inner = leavesOf(field.type);
    if (inner === 'memory' || leaves.length + inner.length > mostParts) return 'memory';
    leaves.push(...shifted(inner, offsets[index]));
  }
  return leaves;
}

/** Whether the fields of a C struct cover each of its bytes once, so that they are all of it. */
function isDense(type: StructType): boolean {
  let end = 0;
  for (const field of type.fields) {
    if (field.bits || field.offset !== end) return false;
    end += sizeOf(field.type);
  }
  return end === sizeOf(type);
}

/** The tag, then the members' parts. Where members disagree about a word, it is one part. */
function sumLeaves(type: SumType): Leaf[] | 'memory' {
  const { align: word } = layoutOf(type);
  const distinct = new Map<string, Leaf>();
  for (const member of type.members) {
    const inner = leavesOf(member);
    if (inner === 'memory') return 'memory';
    for (const { offset, type } of shifted(inner, word))
      distinct.set(`${offset} ${type}`, { offset, type });
  }
  const all = [...distinct.values()];
  const wordOf = (leaf: Leaf): number => leaf.offset - (leaf.offset % word);
  const contested = all.filter((leaf) => all.some((it) => it !== leaf && overlap(leaf, it)));
  const shared = new Set(contested.map(wordOf));
  const leaves: Leaf[] = [{ offset: 0, type: 'i32' }];
  for (const offset of shared) {
    const wordLeaf: Leaf = { offset, type: word === 8 ? 'i64' : 'i32' };
    const inside = all.filter((leaf) => overlap(leaf, wordLeaf));
    if (inside.some((leaf) => ir.isVector(leaf.type))) return 'memory';
    // The optimizer follows an integer through a pointer better than the reverse.
    leaves.push(inside.some((leaf) => leaf.type === 'ptr') ? { offset, type: 'ptr' } : wordLeaf);
  }
  leaves.push(...all.filter((leaf) => !shared.has(wordOf(leaf))));
  return leaves.length > mostParts ? 'memory' : leaves.sort((a, b) => a.offset - b.offset);
}

export function overlap(a: Leaf, b: Leaf): boolean {
  return a.offset < b.offset + leafSize(b) && b.offset < a.offset + leafSize(a);
}

export function inMemory(type: Type): boolean {
  return leavesOf(type) === 'memory';
}

/** The leaves of a type that is known not to be in memory. */
export function flatLeaves(type: Type): readonly Leaf[] {
  const leaves = leavesOf(type);
  if (leaves === 'memory') throw new Error(`a value of kind ${type.kind} has no scalar parts`);
  return leaves;
}

export const partTypes: (type: Type) => readonly ir.Type[] = memoized((type) => {
  const leaves = leavesOf(type);
  return leaves === 'memory' ? ['ptr'] : leaves.map((leaf) => leaf.type);
});

/** The parts that a function returns. A value in memory goes to an address that it is given. */
export function resultTypes(type: Type): readonly ir.Type[] {
  return inMemory(type) ? [] : partTypes(type);
}

/** The signature of a Neat function. `this`, or a frame, is its context. */
export function signatureOf(params: readonly Type[], result: Type, context: boolean): ir.Signature {
  const parameters: ir.Type[] = inMemory(result) ? ['ptr'] : [];
  if (context) parameters.push('ptr');
  for (let index = 0; index < params.length; index++) parameters.push(...partTypes(params[index]));
  return { parameters, results: resultTypes(result) };
}

/** Every scalar in the bytes of a value, with vectors split into lanes. */
export function scalarsOf(type: Type, offset = 0): Leaf[] {
  if (type.kind === 'vector') {
    const stride = sizeOf(type.element);
    const lanes = Array.from({ length: type.length }, (_, lane) => offset + lane * stride);
    return lanes.flatMap((at) => scalarsOf(type.element, at));
  }
  if (type.kind === 'macro') return scalarsOf(type.representation, offset);
  if (type.kind === 'bool') return [{ offset, type: 'i32' }];
  if (type.kind === 'sum') {
    const payload = offset + layoutOf(type).align;
    return [{ offset, type: 'i32' }, ...type.members.flatMap((it) => scalarsOf(it, payload))];
  }
  if (type.kind !== 'struct' && type.kind !== 'tuple' && type.kind !== 'union') {
    return shifted(flatLeaves(type), offset);
  }
  const { offsets } = recordLayoutOf(type);
  const bitFieldBytes = type.kind === 'tuple' ? undefined : type.cLayout?.bitFieldBytes;
  return [
    ...type.fields.flatMap((field, index) =>
      'bits' in field && field.bits ? [] : scalarsOf(field.type, offset + offsets[index]),
    ),
    ...(bitFieldBytes ?? []).map((at): Leaf => ({ offset: offset + at, type: 'i8' })),
  ];
}
