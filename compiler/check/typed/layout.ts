// Sizes, alignments and offsets on x86-64. `sizeof` needs them, so they are known this early.

import type { Layout, StructType, UnionType } from './declarations.ts';
import type { SumType, TupleType, Type } from './types.ts';

export interface RecordLayout extends Layout {
  readonly offsets: readonly number[];
}

const word: Layout = { size: 8, align: 8 };
const records = new WeakMap<Type, RecordLayout>();

export function alignUp(offset: number, align: number): number {
  return Math.ceil(offset / align) * align;
}

export function layoutOf(type: Type): Layout {
  switch (type.kind) {
    case 'integer':
    case 'float':
      return { size: type.bits / 8, align: type.bits / 8 };
    case 'bool':
    case 'enum':
      return { size: 4, align: 4 };
    case 'void':
    case 'null':
    case 'bottom':
    case 'emptyArray':
    case 'symbol':
      return { size: 0, align: 1 };
    case 'pointer':
    case 'map':
    case 'object':
    case 'function':
    case 'lambda':
      return word;
    case 'array':
      return { size: 24, align: 8 };
    case 'delegate':
      return { size: 16, align: 8 };
    case 'vector': {
      const { size, align } = layoutOf(type.element);
      return { size: size * type.length, align };
    }
    case 'macro':
      return layoutOf(type.representation);
    case 'tuple':
    case 'struct':
    case 'union':
    case 'sum':
      return recordLayoutOf(type);
  }
}

/** For a sum, every offset is that of the payload, which follows an `int` tag at 0. */
export function recordLayoutOf(type: TupleType | StructType | UnionType | SumType): RecordLayout {
  let layout = records.get(type);
  if (!layout) {
    layout = type.kind === 'sum' ? layOutSum(type) : layOutFields(type);
    records.set(type, layout);
  }
  return layout;
}

function layOutSum(type: SumType): RecordLayout {
  const members = type.members.map(layoutOf);
  // Programs can see that a sum inside a sum is aligned like a word.
  const least = type.members.some((member) => member.kind === 'sum') ? 8 : 4;
  const align = Math.max(least, ...members.map((member) => member.align));
  const payload = Math.max(4, ...members.map((member) => member.size));
  return { size: alignUp(align + payload, align), align, offsets: members.map(() => align) };
}

function layOutFields(type: TupleType | StructType | UnionType): RecordLayout {
  if (type.kind !== 'tuple' && type.cLayout) {
    return { ...type.cLayout, offsets: type.fields.map((field) => field.offset ?? 0) };
  }
  let size = 0;
  let align = 1;
  const offsets = type.fields.map((field) => {
    const layout = layoutOf(field.type);
    const offset = type.kind === 'union' ? 0 : alignUp(size, layout.align);
    size = Math.max(size, offset + layout.size);
    align = Math.max(align, layout.align);
    return offset;
  });
  return { size: alignUp(size, align), align, offsets };
}
