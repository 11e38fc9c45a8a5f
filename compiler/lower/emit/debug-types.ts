// Neat's types as a debugger sees them. runtime/gdb/neat_values.py knows each kind by the names of
// its fields.

import type { ClassDecl } from '../../check/typed/declarations.ts';
import { layoutOf, recordLayoutOf } from '../../check/typed/layout.ts';
import { typeName } from '../../check/typed/type-names.ts';
import {
  longType,
  type MapType,
  objectOf,
  pointerTo,
  type SumType,
  type Type,
  ubyteType,
  voidPointerType,
} from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import { fieldsOf as classFieldsOf } from '../analysis/hierarchy.ts';
import { classLayout, countOffset } from './class-layout.ts';
import { type Lowering, perProgram } from './lowering.ts';
import { entryType, mapOffsets, strideOf } from './map-layout.ts';
import { fieldsOf } from './memory.ts';
import { sizeOf } from './shapes.ts';

const described = perProgram(() => new Map<Type | ClassDecl, ir.DebugType>());

interface Member {
  readonly name: string;
  readonly offset: number;
  readonly type: Type;
}

/** The record is known before its fields are, since they may lead back to it. */
function describeRecord(
  lowering: Lowering,
  key: Type | ClassDecl,
  head: { kind: 'struct' | 'union'; name: string; size: number },
  members: readonly Member[],
): ir.DebugType & { fields: ir.DebugField[] } {
  const record = { ...head, fields: [] as ir.DebugField[] };
  described(lowering).set(key, record);
  for (const { name, offset, type } of members) {
    if (sizeOf(type) > 0) record.fields.push({ name, offset, type: debugTypeOf(lowering, type) });
  }
  return record;
}

/** An interface points at a word that holds its own offset in the object. */
function describeInterface(lowering: Lowering, decl: ClassDecl): ir.DebugType {
  const head = { kind: 'struct', name: typeName(objectOf(decl)), size: 8 } as const;
  const offset = { name: '__offset', offset: 0, type: longType };
  return described(lowering).get(decl) ?? describeRecord(lowering, decl, head, [offset]);
}

export function describeObject(lowering: Lowering, decl: ClassDecl): ir.DebugType {
  const fields = classFieldsOf(decl).map(({ name, type, owner, index }) => ({
    name,
    type,
    offset: classLayout(owner).offsets[index],
  }));
  const size = classLayout(decl).size;
  const head = { kind: 'struct', name: typeName(objectOf(decl)), size } as const;
  const count = { name: '__count', offset: countOffset, type: longType };
  return described(lowering).get(decl) ?? describeRecord(lowering, decl, head, [count, ...fields]);
}

function describeSum(lowering: Lowering, type: SumType): ir.DebugType {
  const { size, align } = layoutOf(type);
  const name = typeName(type);
  const sum = describeRecord(lowering, type, { kind: 'struct', name, size }, []);
  const members = type.members.map((it, at) => ({ name: typeName(it), value: BigInt(at + 1) }));
  const tag = { kind: 'enum', name: `${name}.tag`, size: 4, members } as const;
  sum.fields.push({ name: 'tag', offset: 0, type: tag });
  const fields = type.members.flatMap((member, index) =>
    sizeOf(member) === 0
      ? []
      : [{ name: `_${index}`, offset: 0, type: debugTypeOf(lowering, member) }],
  );
  const payload = { kind: 'union', name: `${name}.members`, size: size - align, fields } as const;
  if (fields.length > 0) sum.fields.push({ name: 'members', offset: align, type: payload });
  return sum;
}

function describeMap(lowering: Lowering, type: MapType): ir.DebugType {
  const name = typeName(type);
  const fields: ir.DebugField[] = [];
  const size = mapOffsets.removed + 8;
  const map = { kind: 'pointer', target: { kind: 'struct', name, size, fields } } as const;
  described(lowering).set(type, map);
  const { offsets } = recordLayoutOf(entryType(type));
  const entry: ir.DebugType = {
    kind: 'struct',
    name: `${name}.entry`,
    size: strideOf(type),
    fields: (['key', 'value'] as const).flatMap((part, index) =>
      sizeOf(type[part]) === 0
        ? []
        : [{ name: part, offset: offsets[index], type: debugTypeOf(lowering, type[part]) }],
    ),
  };
  const add = (field: keyof typeof mapOffsets, fieldType: ir.DebugType) =>
    fields.push({ name: field, offset: mapOffsets[field], type: fieldType });
  add('size', debugTypeOf(lowering, longType));
  add('entries', { kind: 'pointer', target: entry });
  add('used', debugTypeOf(lowering, longType));
  add('removed', debugTypeOf(lowering, pointerTo(ubyteType)));
  return map;
}

function describe(lowering: Lowering, type: Type): ir.DebugType {
  const head = { kind: 'struct', name: typeName(type), size: sizeOf(type) } as const;
  const words = (...members: [string, Type][]): ir.DebugType => {
    const placed = members.map(([name, type], index) => ({ name, type, offset: index * 8 }));
    return describeRecord(lowering, type, head, placed);
  };
  switch (type.kind) {
    case 'integer': {
      const encoding = type.name === 'char' ? 'char' : type.signed ? 'signed' : 'unsigned';
      return { ...head, kind: 'basic', encoding };
    }
    case 'float':
    case 'bool':
      return { ...head, kind: 'basic', encoding: type.kind };
    case 'enum': {
      const members = type.entries.map((name, index) => ({ name, value: BigInt(index) }));
      return { ...head, kind: 'enum', members };
    }
    case 'pointer':
      if (sizeOf(type.target) === 0) return { kind: 'pointer' };
      return { kind: 'pointer', target: debugTypeOf(lowering, type.target) };
    case 'object': {
      const describeTarget = type.decl.isInterface ? describeInterface : describeObject;
      return { kind: 'pointer', target: describeTarget(lowering, type.decl) };
    }
    case 'map':
      return describeMap(lowering, type);
    case 'array':
      return words(
        ['length', longType],
        ['ptr', pointerTo(type.element)],
        ['base', voidPointerType],
      );
    case 'delegate':
      return words(['context', voidPointerType], ['function', voidPointerType]);
    case 'vector':
      return { kind: 'array', element: debugTypeOf(lowering, type.element), length: type.length };
    case 'macro':
      return debugTypeOf(lowering, type.representation);
    case 'sum':
      return describeSum(lowering, type);
    case 'tuple':
    case 'struct':
    case 'union': {
      const { offsets } = recordLayoutOf(type);
      const members = fieldsOf(type).flatMap(({ name, type, bits }, index) =>
        bits ? [] : [{ name: name || `_${index}`, type, offset: offsets[index] }],
      );
      const kind = type.kind === 'union' ? 'union' : 'struct';
      return describeRecord(lowering, type, { ...head, kind }, members);
    }
    default:
      return { kind: 'pointer' };
  }
}

export function debugTypeOf(lowering: Lowering, type: Type): ir.DebugType {
  const debugType = described(lowering).get(type) ?? describe(lowering, type);
  described(lowering).set(type, debugType);
  return debugType;
}
