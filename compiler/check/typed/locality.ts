// Whether another run of the compiler could mistake a type for a different one of the same name.

import type { Type } from './types.ts';

/** Whether it is, or is made of, a lambda or a type that `isLocal`. */
export function isLocalType(type: Type): boolean {
  switch (type.kind) {
    case 'lambda':
      return true;
    case 'struct':
    case 'union':
    case 'enum':
      return type.isLocal;
    case 'object':
      return type.decl.isLocal;
    case 'pointer':
      return isLocalType(type.target);
    case 'array':
    case 'vector':
      return isLocalType(type.element);
    case 'map':
      return isLocalType(type.key) || isLocalType(type.value);
    case 'tuple':
      return type.fields.some((field) => isLocalType(field.type));
    case 'sum':
      return type.members.some(isLocalType);
    case 'function':
    case 'delegate':
      return isLocalType(type.result) || type.params.some(isLocalType);
    case 'integer':
    case 'float':
    case 'bool':
    case 'void':
    case 'null':
    case 'bottom':
    case 'emptyArray':
    case 'symbol':
    case 'macro':
      return false;
  }
}
