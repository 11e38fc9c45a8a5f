// Making the compiler's types, and reading their parts.

import { attempt } from '../../check/core/context.ts';
import type { TypeEntity } from '../../check/core/entities.ts';
import { type ClassSymbol, classOf } from '../../check/declarations/classes.ts';
import { fieldDefault } from '../../check/declarations/defaults.ts';
import type { RecordField } from '../../check/declarations/fields.ts';
import type { RecordSymbol } from '../../check/declarations/structs.ts';
import { primitiveTypes } from '../../check/names/scopes.ts';
import type { ClassDecl, EnumType } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import * as types from '../../check/typed/types.ts';
import { convertsTrivially } from '../../check/types/conversions.ts';
import { findWithin } from '../../check/types/properties.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import type * as syntax from '../../syntax/tree.ts';
import { misuse, type Outgoing, Shared } from '../user/values.ts';
import type { Api } from './index.ts';
import { visibilities } from './modules.ts';
import {
  type ParameterFields,
  shareFunction,
  shareType,
  shareUnnamedParameter,
  shareValue,
} from './symbols.ts';
import { sharing } from './tables.ts';
import { classOfType, mangledName, reprOf } from './type-names.ts';

/** The stand-in's class vouches for the kind of type. */
type Of<Kind> = { readonly type: Kind };

export interface StructMember {
  readonly record: RecordSymbol;
  readonly field: RecordField;
}

const typesOf = (entities: readonly TypeEntity[]) => entities.map(({ type }) => type);
const nameOf = ({ name }: { readonly name: string }) => bytesOfText(name);
const namedTypes = (fields: readonly types.TupleField[]): Outgoing =>
  fields.map((field) => [nameOf(field), shareType(field.type)]);
const protectionOf = ({ visibility }: syntax.Field) => visibilities.indexOf(visibility ?? 'public');
const shareClass = (decl: ClassDecl) => new Shared(decl);

function constructors(): Api {
  const simple = [...primitiveTypes.values(), types.emptyArrayType];
  return sharing<types.Type>(shareType, {
    ...Object.fromEntries(simple.map((type) => [`new ${classOfType(type)}`, () => type])),
    'new Pointer': ({ type }: TypeEntity) => types.pointerTo(type),
    'new SymbolIdentifierType': (name: string) => types.symbolType(textOfBytes(name)),
    'new Array': ({ type }: TypeEntity, _platform: undefined, mutable: boolean) =>
      types.arrayOf(type, mutable),
    'new HashMap': (key: TypeEntity, value: TypeEntity) => types.mapOf(key.type, value.type),
    'new VectorType': ({ type }: TypeEntity, length: number) =>
      length > 0 ? types.vectorOf(type, length) : misuse('made a vector type without elements'),
    'new TupleType': (members: [string, TypeEntity][]) =>
      types.tupleOf(members.map(([name, { type }]) => ({ name: textOfBytes(name), type }))),
    'new Either': (members: TypeEntity[]) => types.sumOf(typesOf(members)),
    'new FunctionPointer': (result: TypeEntity, params: ParameterFields[]) =>
      types.functionOf(typesOf(params.map(([, , , type]) => type)), result.type),
    'new Delegate': (result: TypeEntity, params: TypeEntity[], copyable: boolean) =>
      types.delegateOf(typesOf(params), result.type, copyable),
    eitherType: (members: TypeEntity[]) => types.sumOf(typesOf(members)),
    nativeWordType: () => types.longType,
  });
}

function copiesMoreThanBytes(type: types.Type): boolean {
  if (type.kind === 'delegate') return type.copyable;
  if (type.kind === 'lambda') return type.heap;
  if (type.kind === 'struct') return type.copyConstructor !== undefined;
  return type.kind === 'object' || type.kind === 'array' || type.kind === 'map';
}

function structuralTypes(): Api {
  return {
    'BuiltinType.same': (own: TypeEntity, other: TypeEntity) => own.type === other.type,
    'BuiltinType.triviallyConvertsTo': (own: TypeEntity, other: TypeEntity) =>
      own.type === other.type || convertsTrivially(own.type, other.type),
    'BuiltinType.mangle': ({ type }: TypeEntity) => mangledName(type),
    isElaborate: ({ type }: TypeEntity) =>
      findWithin(type, copiesMoreThanBytes, false) !== undefined,
    layoutOf: ({ type }: TypeEntity) => [layoutOf(type).size, layoutOf(type).align],
    isArrayType: ({ type }: TypeEntity) =>
      type.kind === 'array' ? shareType(type.element) : undefined,
    isBasicType: ({ type }: TypeEntity) =>
      ['integer', 'float', 'bool', 'void', 'bottom'].includes(type.kind) ? reprOf(type) : undefined,
    isClassType: ({ type }: TypeEntity) => type.kind === 'object',
    'Pointer.target': ({ type }: Of<types.PointerType>) => shareType(type.target),
    'SymbolIdentifierType.name': ({ type }: Of<types.SymbolType>) => nameOf(type),
    'Array.elementType': ({ type }: Of<types.ArrayType>) => shareType(type.element),
    'Array.mutableElements': ({ type }: Of<types.ArrayType>) => type.mutable,
    'HashMap.key': ({ type }: Of<types.MapType>) => shareType(type.key),
    'HashMap.value': ({ type }: Of<types.MapType>) => shareType(type.value),
    'VectorType.elementType': ({ type }: Of<types.VectorType>) => shareType(type.element),
    'VectorType.length': ({ type }: Of<types.VectorType>) => type.length,
    'TupleType.members': ({ type }: Of<types.TupleType>) => namedTypes(type.fields),
    'Either.types': ({ type }: Of<types.SumType>) => type.members.map(shareType),
    'FunctionPointer.ret': ({ type }: Of<types.FunctionType>) => shareType(type.result),
    'FunctionPointer.params': ({ type }: Of<types.FunctionType>) =>
      type.params.map(shareUnnamedParameter),
    'Delegate.ret': ({ type }: Of<types.DelegateType>) => shareType(type.result),
    'Delegate.params': ({ type }: Of<types.DelegateType>) => type.params.map(shareType),
    'Delegate.copyable': ({ type }: Of<types.DelegateType>) => type.copyable,
  };
}

function records(): Api {
  return {
    'Struct.name': ({ type }: Of<RecordSymbol>) => nameOf(type),
    'Struct.members': ({ type }: Of<RecordSymbol>) =>
      type.fields.map((field) => new Shared({ record: type, field } satisfies StructMember)),
    'StructMemberDeclaration.name': ({ field }: StructMember) => nameOf(field),
    'StructMemberDeclaration.protection': ({ field }: StructMember) => protectionOf(field.node),
    'StructMemberDeclaration.type': ({ field }: StructMember) => shareType(field.type),
    'StructMemberDeclaration.default_'({ record, field }: StructMember) {
      const value = attempt(() => fieldDefault(record.context, record, field, field.node.span));
      return value && [shareValue(value), value.span];
    },
    'Union.name': ({ type }: Of<RecordSymbol>) => nameOf(type),
    'Union.members': ({ type }: Of<RecordSymbol>) => namedTypes(type.fields),
    'Enum.name': ({ type }: Of<EnumType>) => nameOf(type),
    'Enum.entries': ({ type }: Of<EnumType>) =>
      type.entries.map((name, value) => [bytesOfText(name), value]),
  };
}

/** What classes and interfaces have in common. */
function referenceTypes(typeClass: string, declarationClass: string): Api {
  return {
    [`${typeClass}.superIntfs`]: ({ type }: Of<types.ObjectType>) =>
      type.decl.interfaces.map((decl) => shareType(types.objectOf(decl))),
    [`${typeClass}.makeNullable`]: ({ type }: Of<types.ObjectType>) =>
      shareType(types.objectOf(type.decl, true)),
    [`${typeClass}.makeNotNullable`]: ({ type }: Of<types.ObjectType>) =>
      shareType(types.objectOf(type.decl)),
    [`${declarationClass}.name`]: nameOf,
    [`${declarationClass}.superIntfs`]: (symbol: ClassSymbol) => symbol.interfaces.map(shareClass),
    [`${declarationClass}.methods`]: (symbol: ClassSymbol) =>
      symbol.methods.map((fn) => shareFunction(fn, `${declarationClass}Method`)),
    [`${declarationClass}.resolve`](symbol: ClassSymbol): undefined {
      for (const { type } of symbol.fields) layoutOf(type);
      for (const fn of symbol.methods) fn.declaredResult();
    },
  };
}

export function reflectionApi(): Api {
  const declaration = ({ type }: Of<types.ObjectType>) => shareClass(classOf(type.decl));
  return {
    ...constructors(),
    ...structuralTypes(),
    ...records(),
    ...referenceTypes('ClassType', 'Class'),
    ...referenceTypes('IntfType', 'Intf'),
    'ClassType.class_': declaration,
    'IntfType.intf': declaration,
    'ClassType.superClass': ({ type: { decl } }: Of<types.ObjectType>) =>
      decl.base && shareType(types.objectOf(decl.base)),
    'Class.final_': (symbol: ClassSymbol) => symbol.isFinal,
    'Class.abstract_': (symbol: ClassSymbol) => symbol.isAbstract,
    'Class.superClass': ({ base }: ClassSymbol) => base && shareClass(base),
    'Class.members': (symbol: ClassSymbol) =>
      symbol.fields.map((field) => [
        protectionOf(field.node),
        field.mutable,
        shareType(field.type),
        nameOf(field),
      ]),
  };
}
