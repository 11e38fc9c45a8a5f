// What a C header declares, in C's own terms.

import type { ByteString } from '../../../source/bytes.ts';
import type { CHeaderHost } from '../host.ts';
import type { Define } from './tokens.ts';

export type System = CHeaderHost['system'];

/** Thrown for C that is malformed or beyond this importer. The declaration is then skipped. */
export class NotUnderstood {
  /** For the message of a program that uses the declaration. */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export function giveUp(reason = 'it is written in C that the importer does not understand'): never {
  throw new NotUnderstood(reason);
}

/** The result of `work`, or `undefined` if it gives up, in which case `note` is told why. */
export function unlessSkipped<Result>(
  work: () => Result,
  note?: (reason: string) => void,
): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    note?.(error.reason);
    return undefined;
  }
}

export interface Layout {
  readonly size: number;
  readonly align: number;
}

export interface IntegerType {
  readonly kind: 'integer';
  readonly size: number;
  readonly signed: boolean;
  /** `char`, as opposed to `signed char`. */
  readonly isPlainChar?: boolean;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly result: CType;
  readonly parameters: readonly { readonly name: string | undefined; readonly type: CType }[];
  readonly variadic: boolean;
}

export type CType = (
  | { readonly kind: 'void' | 'bool' | 'float' | 'double' | 'longDouble' }
  | IntegerType
  | FunctionType
  | { readonly kind: 'pointer'; readonly target: CType }
  | {
      readonly kind: 'array';
      readonly element: CType;
      readonly length: number | undefined;
      readonly layout: Layout;
    }
  | { readonly kind: 'record'; readonly record: CRecord }
  /** Complex numbers, 128-bit numbers and SIMD types: Neat can hold them but not use them. */
  | { readonly kind: 'opaque'; readonly layout: Layout }
) & {
  /** The typedef through which the type was named. */
  readonly typedef?: string;
  /** From an `aligned` attribute on that typedef. */
  readonly align?: number;
};

export interface PlacedField {
  readonly name: string;
  readonly type: CType;
  readonly bitOffset: number;
  /** Only for a bit-field. */
  readonly width: number | undefined;
}

export interface RecordBody extends Layout {
  /** Those of anonymous members too. */
  readonly fields: readonly PlacedField[];
  /** The offsets of the first bytes that hold bit-fields, unnamed ones too. */
  readonly bitFieldBytes: readonly number[];
  /** Whether it holds something that C passes in a way that Neat has no type for. */
  readonly holdsOpaque: boolean;
}

/** A struct or union. It is mentioned before it is complete, so it is filled in later. */
export interface CRecord {
  readonly isUnion: boolean;
  /** Its tag, or else a description such as `typedef div_t` that is equal in every header. */
  identity: string | undefined;
  body: RecordBody | undefined;
  /** Why there is no `body`, if the header has one. */
  failure?: string;
}

export type Constant =
  | { readonly kind: 'integer'; readonly value: bigint; readonly type: IntegerType }
  | { readonly kind: 'float' | 'double'; readonly value: number }
  | { readonly kind: 'string'; readonly bytes: ByteString };

/** What an ordinary identifier stands for. */
export type Entity =
  | { readonly kind: 'typedef'; readonly type: CType }
  | { readonly kind: 'enumerator'; readonly constant: Constant }
  /** A `static const` variable whose value is known, or a constant argument of a macro. */
  | { readonly kind: 'constant'; readonly constant: Constant; readonly type: CType }
  | {
      readonly kind: 'variable';
      readonly type: CType;
      readonly symbol: string;
      /** An argument of a macro that has no address. */
      readonly isValue?: boolean;
      /** `static` or thread-local, so that only C code can reach it. */
      readonly local: boolean;
    }
  | {
      readonly kind: 'function';
      readonly type: FunctionType;
      readonly symbol: string;
      /** `static`, so that no library has it. */
      readonly local: boolean;
      readonly defined: boolean;
      /** Only C code can call it: it may exist only inline, or has another calling convention. */
      readonly needsCaller: boolean;
    };

export interface Header {
  readonly system: System;
  readonly defines: Map<string, Define>;
  readonly entities: Map<string, Entity>;
  /** Structs, unions and enums. */
  readonly tags: Map<string, CType>;
  /** The names of the declarations that were skipped, each with the reason. */
  readonly skipped: Map<string, string>;
  /** While the body of a macro is read: what the placeholders of its arguments mean. */
  readonly arguments?: ReadonlyMap<string, Entity>;
}

export function entityOf(header: Header, name: string): Entity | undefined {
  return header.arguments?.get(name) ?? header.entities.get(name);
}

export function integerType(size: number, signed: boolean): IntegerType {
  return { kind: 'integer', size, signed };
}

export const intType = integerType(4, true);
export const plainCharType: IntegerType = { ...integerType(1, true), isPlainChar: true };
export const sizeType = integerType(8, false);

export function longSize(system: System): number {
  return system === 'windows' ? 4 : 8;
}
