// The names of the members of a type, for suggestions.

import { failSilently } from '../core/context.ts';
import type { Type } from '../typed/types.ts';
import { classOf } from './classes.ts';
import { RecordSymbol } from './structs.ts';

export function memberNames(type: Type): string[] {
  if (type instanceof RecordSymbol) {
    const { fieldsByName, methods, aliases } = type.members();
    return [...fieldsByName.keys(), ...methods.keys(), ...aliases.keys()];
  }
  switch (type.kind) {
    case 'pointer':
      return memberNames(type.target);
    case 'tuple':
      return type.fields.map((field) => field.name);
    case 'enum':
      return [...type.entries];
    case 'array':
      return ['length', 'empty', 'ptr', 'front', 'next', 'dup', 'freeze'];
    case 'map':
      return ['has', 'get', 'set', 'require', 'remove', 'clear', 'keys', 'values'];
    case 'object':
      return classOf(type.decl)
        .lineage()
        .flatMap((owner) => {
          const { fieldsByName, methods, statics, nested } = owner.members();
          return [fieldsByName, methods, statics, nested].flatMap((table) => [...table.keys()]);
        });
    default:
      return [];
  }
}

/** To be called before complaining of a missing member: it may be one that could not be read. */
export function failIfUnread(type: Type): void {
  const owners = type.kind === 'object' ? classOf(type.decl).lineage() : [];
  const tables =
    type instanceof RecordSymbol ? [type.members()] : owners.map((owner) => owner.members());
  if (tables.some(({ fieldsByName }) => fieldsByName.has(''))) failSilently();
}
