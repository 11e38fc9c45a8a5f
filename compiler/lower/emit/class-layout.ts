// An object is {method table, count, fields...}. After the fields of each class comes one word for
// each interface that it names. An interface reference points at such a word, which holds its own
// offset; so any of them leads back to the object, and from there to its method table.

import type { ClassDecl, ClassField } from '../../check/typed/declarations.ts';
import { alignUp, layoutOf } from '../../check/typed/layout.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { memoized } from '../analysis/traits.ts';
import { type Emitter, word } from './emitter.ts';
import type { Lowering } from './lowering.ts';
import { type Lifetime, type Place, placeAt } from './operands.ts';

export const countOffset = 8;
export const objectHeader = 16;

interface ClassLayout {
  readonly size: number;
  /** Of its own fields. */
  readonly offsets: readonly number[];
  /** Inherited ones included. */
  readonly interfaceWords: readonly { readonly decl: ClassDecl; readonly offset: number }[];
}

export const classLayout: (decl: ClassDecl) => ClassLayout = memoized((decl) => {
  const base = decl.base && classLayout(decl.base);
  let size = base?.size ?? objectHeader;
  const claim = (layout: { size: number; align: number }): number => {
    const offset = alignUp(size, layout.align);
    size = offset + layout.size;
    return offset;
  };
  const offsets = decl.fields.map((field) => claim(layoutOf(field.type)));
  const own = decl.interfaces.map((each) => ({ decl: each, offset: claim({ size: 8, align: 8 }) }));
  return { size, offsets, interfaceWords: [...(base?.interfaceWords ?? []), ...own] };
});

function extendsInterface(decl: ClassDecl, target: ClassDecl): boolean {
  return decl === target || decl.interfaces.some((each) => extendsInterface(each, target));
}

/** Where a reference to `target` points in an object of class `decl`, if that implements it. */
export function interfaceOffset(decl: ClassDecl, target: ClassDecl): number | undefined {
  return classLayout(decl).interfaceWords.find((it) => extendsInterface(it.decl, target))?.offset;
}

export function isInterface(type: Type): boolean {
  return type.kind === 'object' && type.decl.isInterface;
}

export function aliasOfField({ owner, name }: ClassField): string {
  return `${owner.qualifiedName}.${name}`;
}

export function objectFieldPlace(
  lowering: Lowering,
  object: ir.Value,
  field: ClassField,
  lifetime?: Lifetime,
): Place {
  const offset = classLayout(field.owner).offsets[field.index];
  const alias = lowering.aliasOf(field, aliasOfField(field));
  return placeAt(field.type, object, offset, alias, lifetime);
}

/** The start of the object behind a reference that is not null. */
export function objectStart(emitter: Emitter, type: Type, reference: ir.Value): ir.Value {
  if (!isInterface(type)) return reference;
  const offset = emitter.load('i64', reference, 0, emitter.lowering.aliasClass('table', 'i64'));
  const start = emitter.element(reference, emitter.binary('sub', word(0), offset), 1, true);
  emitter.neverNull.add(start);
  return start;
}

/** As `objectStart`, where null stays null. */
export function objectOrNull(emitter: Emitter, type: Type, reference: ir.Value): ir.Value {
  if (!isInterface(type) || reference.kind === 'zero') return reference;
  const start = (): ir.Value[] => [objectStart(emitter, type, reference)];
  return emitter.either(emitter.notNull(reference), start, [ir.nullPointer])[0];
}

export function methodTableOf(emitter: Emitter, object: ir.Value): ir.Value {
  return emitter.load('ptr', object, 0, emitter.lowering.aliasClass('table', 'ptr'), {
    nonnull: true,
  });
}

/** Entry 0 of every table is the routine that destroys the object. */
export function tableEntry(
  emitter: Emitter,
  object: ir.Value,
  slot: number,
  type: ir.Type,
  targets?: readonly string[],
): ir.Value {
  const facts = { invariant: true, targets };
  return emitter.load(type, methodTableOf(emitter, object), slot * 8, 'any', facts);
}

export function destroyerOf(lowering: Lowering, decl: ClassDecl): string {
  return lowering.symbol('free', decl, () => decl.qualifiedName);
}
