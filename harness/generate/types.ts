/** The types of a generated program. Each exists once, so that `===` compares them. */
import { isFloat, type ScalarType } from '../tables/scalars.ts';

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly mutable?: boolean;
}

interface Struct {
  readonly kind: 'struct';
  readonly fields: readonly Field[];
  /** Whether it has a destructor, which prints its first field. */
  readonly announced?: boolean;
  /** Whether that destructor then calls the hub in its second field. */
  readonly callsBack?: boolean;
  /** Whether constructors take the place of `S(a, b)`. */
  readonly constructed?: boolean;
  /** Whether it has `onEnter` and `onExit`. */
  readonly guard?: boolean;
}

interface Class {
  readonly kind: 'class';
  /** Those of the base come first. */
  readonly fields: Field[];
  readonly base?: TypeOf<'class'>;
  readonly interfaces: string[];
  /** How many unused strings come before the fields, to make the object large. */
  readonly ballast?: number;
  /** How a subclass calls its base: by a `super` parameter, or after storing its fields itself. */
  readonly forwards?: 'super' | 'twice' | false;
}

interface Sequence {
  readonly kind: 'array';
  readonly element: Type;
  readonly mutable: boolean;
  /** Whether the elements can be overwritten, if only through a view that is not frozen. */
  readonly changing: boolean;
}

type Shape =
  | Struct
  | Class
  | Sequence
  | { readonly kind: 'scalar'; readonly name: ScalarType }
  | { readonly kind: 'string' | 'symbol' | 'delegate' | 'step' }
  | { readonly kind: 'tuple'; readonly fields: readonly Field[] }
  | { readonly kind: 'union'; readonly fields: readonly Field[] }
  | { readonly kind: 'interface'; readonly classes: readonly TypeOf<'class'>[] }
  | { readonly kind: 'nullable'; readonly target: TypeOf<'class'> }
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

/** Whether a copy can be told from a borrowed value. That of a reference only adds to a count. */
export function copyShows({ kind, traced }: Type): boolean {
  return traced && (kind === 'struct' || kind === 'tuple' || kind === 'sum');
}

export function ordered(type: Type): boolean {
  if (type.kind === 'array') return ordered(type.element);
  if (type.kind === 'tuple') return type.fields.every((field) => ordered(field.type));
  return type.kind === 'string' || (type.kind === 'scalar' && !isFloat(type.name));
}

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
