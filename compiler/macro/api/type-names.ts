// How the API names types. Programs print and compare these texts, so they are those of Neat 0.7.

import { qualifiedTypeName, typeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';

const classNames: Readonly<Record<string, string>> = {
  int: 'Integer',
  long: 'Long',
  short: 'Short',
  char: 'Character',
  ubyte: 'UByte',
  bool: 'Boolean',
  float: 'Float',
  double: 'Double',
  void: 'Void',
  null: 'NullPointer',
  bottom: 'Bottom',
  emptyArray: 'EmptyArrayType',
  symbol: 'SymbolIdentifierType',
  pointer: 'Pointer',
  array: 'Array',
  map: 'HashMap',
  vector: 'VectorType',
  tuple: 'TupleType',
  sum: 'Either',
  struct: 'Struct',
  union: 'Union',
  enum: 'Enum',
  function: 'FunctionPointer',
  delegate: 'Delegate',
};

/** The subclass of `Type` that stands in for `type`. */
export function classOfType(type: Type): string {
  if (type.kind === 'object') return type.decl.isInterface ? 'IntfType' : 'ClassType';
  return classNames[type.kind === 'integer' || type.kind === 'float' ? type.name : type.kind] ?? '';
}

export function reprOf(type: Type): string {
  const list = (types: readonly Type[]) => types.map(reprOf).join(', ');
  switch (type.kind) {
    case 'pointer':
      return `${reprOf(type.target)}*`;
    case 'array':
      return `${reprOf(type.element)}${type.mutable ? ' mut' : ''}[]`;
    case 'map':
      return `${reprOf(type.value)}[${reprOf(type.key)}]`;
    case 'vector':
      return `Vector(${reprOf(type.element)}, ${type.length})`;
    case 'tuple':
      return `(${type.fields.map((field) => `${reprOf(field.type)} ${field.name}`.trimEnd()).join(', ')})`;
    case 'sum':
      return `(${type.members.map(reprOf).join(' | ')})`;
    case 'function':
      return `${reprOf(type.result)}(${list(type.params)})`;
    case 'delegate':
      return `${reprOf(type.result)} delegate${type.copyable ? '' : '!'}(${list(type.params)})`;
    case 'object':
      return `${type.nullable ? 'nullable ' : ''}${type.decl.name}`;
    case 'struct':
    case 'union':
    case 'enum':
      return type.name;
    default:
      return typeName(type);
  }
}

/** Identifier characters only, and different for different spellings. */
export function mangledName(type: Type): string {
  return qualifiedTypeName(type).replace(
    /[^A-Za-z\d]/g,
    (other) => `_${other.charCodeAt(0).toString(16)}_`,
  );
}
