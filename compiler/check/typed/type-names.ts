// Types as a program spells them.

import { formatLocation, type Span } from '../../source/file.ts';
import { charType, type Type } from './types.ts';

/** For messages. */
export function typeName(type: Type): string {
  return spell(type, shortName);
}

/** With the modules of named types, for symbols. */
export function qualifiedTypeName(type: Type): string {
  return spell(type, ({ qualifiedName }) => qualifiedName);
}

/** For a message about several types. Declared types that share a name get their module or line. */
export function distinctTypeNames(types: readonly Type[]): string[] {
  const mentioned = new Set<Named>();
  const note = (named: Named): string => {
    mentioned.add(named);
    return '';
  };
  for (const type of types) spell(type, note);
  const isUnique = (named: Named, nameOf: (named: Named) => string) =>
    [...mentioned].every((other) => other === named || nameOf(other) !== nameOf(named));
  const distinctName = (named: Named): string => {
    if (isUnique(named, shortName)) return shortName(named);
    if (isUnique(named, ({ qualifiedName }) => qualifiedName)) return named.qualifiedName;
    return `${shortName(named)} (${formatLocation(named.span)})`;
  };
  return types.map((type) => spell(type, distinctName));
}

interface Named {
  readonly name: string;
  readonly qualifiedName: string;
  readonly span: Span;
}

function spell(type: Type, nameOf: (named: Named) => string): string {
  const of = (part: Type): string => spell(part, nameOf);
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
      return nameOf(type);
    case 'object':
      return `${type.nullable ? 'nullable ' : ''}${nameOf(type.decl)}`;
    case 'function':
      return `${of(type.result)} function(${type.params.map(of).join(', ')})`;
    case 'delegate':
      return `${of(type.result)} delegate${type.copyable ? '' : '!'}(${type.params.map(of).join(', ')})`;
    case 'lambda':
      return type.heap ? 'heap lambda' : 'lambda';
  }
}

function shortName(named: Named): string {
  // Two instances of one template differ only in their arguments, so a message needs those.
  const instance = named.qualifiedName.indexOf(`.${named.name}!(`);
  if (instance < 0) return named.name;
  return named.qualifiedName.slice(instance + 1).replace(/(?:[\w\u0080-\uffff]+\.)+/g, '');
}
