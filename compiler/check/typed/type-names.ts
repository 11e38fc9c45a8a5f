// Types as a program spells them.

import { charType, type Type } from './types.ts';

/** For messages. */
export function typeName(type: Type): string {
  return spell(type, false);
}

/** With the modules of named types, for symbols. */
export function qualifiedTypeName(type: Type): string {
  return spell(type, true);
}

function spell(type: Type, qualified: boolean): string {
  const of = (part: Type): string => spell(part, qualified);
  switch (type.kind) {
    case 'integer':
    case 'float':
    case 'macro':
      return type.name;
    case 'bool':
    case 'void':
    case 'bottom':
      return type.kind;
    case 'null':
      return 'nullptr_t';
    case 'emptyArray':
      return 'typeof([])';
    case 'symbol':
      return `:${type.name}`;
    case 'pointer':
      return `${of(type.target)}*`;
    case 'array':
      if (type.mutable) return `${of(type.element)} mut[]`;
      return type.element === charType ? 'string' : `${of(type.element)}[]`;
    case 'map':
      return `${of(type.value)}[${of(type.key)}]`;
    case 'tuple':
      return `(${type.fields.map((field) => `${of(field.type)} ${field.name}`.trimEnd()).join(', ')})`;
    case 'sum':
      return `(${type.members.map(of).join(' | ')})`;
    case 'vector':
      return `Vector(${of(type.element)}, ${type.length})`;
    case 'struct':
    case 'union':
    case 'enum':
      return declaredName(type, qualified);
    case 'object':
      return `${type.nullable ? 'nullable ' : ''}${declaredName(type.decl, qualified)}`;
    case 'function':
      return `${of(type.result)} function(${type.params.map(of).join(', ')})`;
    case 'delegate':
      return `${of(type.result)} delegate${type.copyable ? '' : '!'}(${type.params.map(of).join(', ')})`;
    case 'lambda':
      return type.heap ? 'heap lambda' : 'lambda';
  }
}

function declaredName(
  named: { readonly name: string; readonly qualifiedName: string },
  qualified: boolean,
): string {
  if (qualified) return named.qualifiedName;
  // Two instances of one template differ only in their arguments, so a message needs those.
  const instance = named.qualifiedName.indexOf(`.${named.name}!(`);
  if (instance < 0) return named.name;
  return named.qualifiedName.slice(instance + 1).replace(/(?:[\w\u0080-\uffff]+\.)+/g, '');
}
