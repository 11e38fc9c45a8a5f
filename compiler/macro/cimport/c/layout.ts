// Sizes and offsets as GCC computes them for x86-64: by the System V rules on Linux, and with
// Microsoft's bit-fields on Windows.

import {
  type CType,
  giveUp,
  type Layout,
  type PlacedField,
  type RecordBody,
  type System,
} from './model.ts';

/** Offsets are counted in bits and must stay exact; no real type comes near this. */
const largestSize = 2 ** 31 - 1;

const scalarSizes = { bool: 1, float: 4, double: 8, longDouble: 16, pointer: 8 };

/** Gives up on a type that has no size. */
export function layoutOf(type: CType): Layout {
  const { size, align } = naturalLayout(type);
  return { size, align: type.align ?? align };
}

function naturalLayout(type: CType): Layout {
  switch (type.kind) {
    case 'void':
    case 'function':
      return giveUp();
    case 'integer':
      return { size: type.size, align: type.size };
    case 'array':
    case 'opaque':
      return type.layout;
    case 'record':
      return type.record.body ?? giveUp('it holds a struct of unknown size');
    default:
      return { size: scalarSizes[type.kind], align: scalarSizes[type.kind] };
  }
}

export function arrayOf(element: CType, length: number | undefined): CType {
  const { size, align } = layoutOf(element);
  const layout = { size: size * (length ?? 0), align };
  if (layout.size > largestSize || (length ?? 0) < 0 || (length ?? 0) > largestSize) giveUp();
  return { kind: 'array', element, length, layout };
}

export function holdsOpaque(type: CType): boolean {
  let inner = type;
  while (inner.kind === 'array') inner = inner.element;
  if (inner.kind === 'record') return inner.record.body?.holdsOpaque ?? true;
  return inner.kind === 'opaque' || inner.kind === 'longDouble';
}

/** A field as it is written. */
export interface Member {
  readonly name: string | undefined;
  readonly type: CType;
  readonly width: number | undefined;
  readonly packed: boolean;
  readonly aligned: number;
}

export interface RecordRules {
  readonly system: System;
  readonly isUnion: boolean;
  readonly packed: boolean;
  readonly aligned: number;
  /** From `#pragma pack`. */
  readonly packLimit: number;
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Hands out the place of each member in turn. All positions are in bits. */
class Placer {
  private readonly rules: RecordRules;
  private next = 0;
  /** The storage unit that Microsoft's rules let bit-fields of one size share. */
  private unit: { readonly size: number; readonly end: number } | undefined;
  end = 0;
  align = 1;

  constructor(rules: RecordRules) {
    this.rules = rules;
  }

  place(member: Member): number {
    const { isUnion, packed, packLimit, system } = this.rules;
    const natural = layoutOf(member.type);
    const isPacked = packed || member.packed;
    const align = Math.min(Math.max(isPacked ? 1 : natural.align, member.aligned), packLimit);
    const size = natural.size * 8;
    const { width } = member;
    if (width !== undefined && (width < 0 || width > size)) giveUp();
    if (isUnion) [this.next, this.unit] = [0, undefined];

    let offset: number;
    if (width === undefined) offset = this.startUnit(align);
    else if (system === 'windows') {
      // `packed` does not keep a zero-width field from aligning the record as a whole.
      if (width === 0 && this.unit)
        this.align = Math.max(this.align, Math.min(natural.align, packLimit));
      offset = this.placeMicrosoftBits(width, size, align);
    } else if (width === 0) offset = roundUp(this.next, natural.align * 8);
    else {
      offset =
        member.aligned > 1
          ? roundUp(this.next, Math.min(member.aligned, packLimit) * 8)
          : this.next;
      const mayStraddle = isPacked || Number.isFinite(packLimit);
      const boundary = natural.align * 8;
      if (!mayStraddle && (offset % boundary) + width > size) offset = roundUp(offset, boundary);
      const unitAlign = Number.isFinite(packLimit) ? Math.min(natural.align, packLimit) : align;
      if (member.name !== undefined) this.align = Math.max(this.align, align, unitAlign);
    }
    this.next = offset + (width ?? size);
    this.end = Math.max(this.end, this.next, isUnion ? 0 : (this.unit?.end ?? 0));
    return offset;
  }

  private startUnit(align: number): number {
    const offset = roundUp(this.unit?.end ?? this.next, align * 8);
    this.unit = undefined;
    this.align = Math.max(this.align, align);
    return offset;
  }

  private placeMicrosoftBits(width: number, size: number, align: number): number {
    const { unit, next } = this;
    if (width === 0) return unit === undefined ? next : this.startUnit(align);
    if (unit?.size === size && next + width <= unit.end) return next;
    const offset = this.startUnit(align);
    this.unit = { size, end: offset + size };
    return offset;
  }
}

/** System V looks only at records of up to this size when it chooses registers. */
const largestInRegisters = 16;

/** Neat reads a `_Bool` field as it does a bit-field, so that counts as one. */
function bitFieldBytesOf({ name, type, width }: Member, bitOffset: number): number[] {
  const first = Math.floor(bitOffset / 8);
  if (first >= largestInRegisters) return [];
  if (name === undefined && type.kind === 'record') {
    return type.record.body?.bitFieldBytes.map((offset) => first + offset) ?? [];
  }
  const bits = width ?? (type.kind === 'bool' ? 8 : 0);
  const length = bits === 0 ? 0 : Math.ceil((bitOffset + bits) / 8) - first;
  return Array.from({ length }, (_, index) => first + index);
}

export function layOutRecord(members: readonly Member[], rules: RecordRules): RecordBody {
  const placer = new Placer(rules);
  const fields = new Map<string, PlacedField>();
  const bitFieldBytes: number[] = [];
  for (const member of members) {
    const { name, type, width } = member;
    const bitOffset = placer.place(member);
    bitFieldBytes.push(...bitFieldBytesOf(member, bitOffset));
    // GCC ignores a bit-field of no width in a struct, but not in a union.
    if (width === 0 && rules.isUnion) bitFieldBytes.push(0);
    if (name !== undefined) fields.set(name, { name, type, bitOffset, width });
    else if (type.kind === 'record') {
      for (const inner of type.record.body?.fields ?? []) {
        fields.set(inner.name, { ...inner, bitOffset: bitOffset + inner.bitOffset });
      }
    }
  }
  const align = Math.max(placer.align, rules.aligned);
  const size = roundUp(Math.ceil(placer.end / 8), align);
  if (size > largestSize) giveUp();
  const opaque = members.some(({ type }) => holdsOpaque(type));
  return { size, align, fields: [...fields.values()], bitFieldBytes, holdsOpaque: opaque };
}
