/** The types of a generated program. Each exists once, so that `===` compares them. */
import { isFloat, type ScalarType } from '../tables/scalars.ts';

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly mutable?: boolean;
}

type Shape =
  | { readonly kind: 'scalar'; readonly name: ScalarType }
  | { readonly kind: 'string' | 'symbol' | 'delegate' }
  | { readonly kind: 'tuple'; readonly fields: readonly Field[] }
  | { readonly kind: 'struct'; readonly fields: readonly Field[]; readonly announced: boolean }
  | { readonly kind: 'class'; readonly fields: Field[]; readonly base?: TypeOf<'class'> }
  | { readonly kind: 'nullable'; readonly target: TypeOf<'class'> }
  | { readonly kind: 'array'; readonly element: Type; readonly mutable: boolean }
  | { readonly kind: 'map'; readonly key: Type; readonly value: Type }
  | { readonly kind: 'sum'; readonly members: readonly Type[] };

export type Type = Shape & {
  readonly name: string;
  /** Whether copying or destroying such a value can print something. */
  readonly traced: boolean;
};

export type TypeOf<Kind> = Type & { readonly kind: Kind };

const scalar = (name: ScalarType): TypeOf<'scalar'> => ({ kind: 'scalar', name, traced: false });

export const int = scalar('int');
export const long = scalar('long');
export const bool = scalar('bool');
export const numbers = [int, long, ...(['short', 'ubyte', 'float', 'double'] as const).map(scalar)];
export const string: Type = { kind: 'string', name: 'string', traced: false };
export const closure: Type = { kind: 'delegate', name: 'Closure', traced: true };

/** The struct that prints a line for each copy and for its end. */
export const token: TypeOf<'struct'> = {
  kind: 'struct',
  name: 'Token',
  fields: [
    { name: 'id', type: int },
    { name: 'generation', type: int },
  ],
  announced: true,
  traced: true,
};

export function symbol(name: string): Type {
  return { kind: 'symbol', name: `:${name}`, traced: false };
}

export const absent = symbol('else');

/** Whether a format string shows the value in the same way everywhere. */
export function printable(type: Type): boolean {
  switch (type.kind) {
    case 'scalar':
      return !isFloat(type.name);
    case 'array':
      return printable(type.element);
    case 'tuple':
      return type.fields.every((field) => printable(field.type));
    case 'sum':
      return type.members.every(printable);
    default:
      return type.kind === 'string' || type.kind === 'symbol';
  }
}
