// C types as C text, for the code that the importer has the C compiler build.

import { type CRecord, type CType, giveUp, type Header, longSize, unlessSkipped } from './model.ts';

/** Text that a declared name can simply follow: `__typeof__` hides the brackets of a declarator. */
export function spell(type: CType, header: Header): string {
  if (type.typedef !== undefined) return type.typedef;
  switch (type.kind) {
    case 'void':
    case 'float':
    case 'double':
      return type.kind;
    case 'longDouble':
      return 'long double';
    case 'bool':
      return '_Bool';
    case 'integer': {
      const widest = longSize(header.system) === 8 ? 'long' : 'long long';
      const name = ['char', 'short', 'int', widest][Math.log2(type.size)];
      return type.isPlainChar ? name : `${type.signed ? 'signed' : 'unsigned'} ${name}`;
    }
    case 'pointer':
      return `${unlessSkipped(() => spell(type.target, header)) ?? 'void'} *`;
    case 'array':
      return `__typeof__(${spell(type.element, header)}[${type.length ?? ''}])`;
    case 'function': {
      const parameters = type.parameters.map((parameter) => spell(parameter.type, header));
      const list = [...parameters, ...(type.variadic ? ['...'] : [])].join(', ') || 'void';
      return `__typeof__(${spell(type.result, header)} (${list}))`;
    }
    case 'record':
      return spellRecord(type.record, header);
    case 'opaque':
      return giveUp('it involves a type that only one of C and Neat has');
  }
}

function spellRecord({ identity = '', isUnion }: CRecord, { tags, entities }: Header): string {
  if (tags.has(identity)) return `${isUnion ? 'union' : 'struct'} ${identity}`;
  const name = identity.replace(/^typedef /, '');
  const entity = entities.get(name);
  if (entity?.kind === 'typedef' && entity.type.kind === 'record') return name;
  return giveUp('it involves a struct that has no name in this header');
}
