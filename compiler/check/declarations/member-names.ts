// The names of the members of a type, for suggestions.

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
