// What a checked program declares. Several properties are getters that resolve on first use.

import type { Span } from '../../source/file.ts';
import type { CSign, CSigns } from '../../syntax/tree.ts';
import type { Expr } from './tree.ts';
import type { LambdaType, Type } from './types.ts';

/** Where a bit-field lies, counted from the field's byte offset. */
export interface BitField {
  readonly bitOffset: number;
  readonly width: number;
  readonly signed: boolean;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  /** Given only for C structs, whose layout the header decides. */
  readonly offset?: number | undefined;
  readonly bits?: BitField | undefined;
  readonly cSign?: CSign | undefined;
  readonly isFlexible?: boolean | undefined;
}

export interface Layout {
  readonly size: number;
  readonly align: number;
}

export interface CLayout extends Layout {
  /** The offsets of the bytes that hold bit-fields, unnamed ones too. */
  readonly bitFieldBytes?: readonly number[];
}

interface Nominal {
  readonly name: string;
  /** With module and template arguments. Stable between builds, but not always unique. */
  readonly qualifiedName: string;
  /** It is declared inside a function, or is a template's instance for a type that is. */
  readonly isLocal: boolean;
  readonly span: Span;
}

export interface StructType extends Nominal {
  readonly kind: 'struct';
  readonly fields: readonly Field[];
  readonly cLayout: CLayout | undefined;
  readonly copyConstructor: Fn | undefined;
  readonly destructor: Fn | undefined;
}

export interface UnionType extends Nominal {
  readonly kind: 'union';
  readonly fields: readonly Field[];
  readonly cLayout: CLayout | undefined;
}

export interface EnumType extends Nominal {
  readonly kind: 'enum';
  readonly entries: readonly string[];
}

export interface ClassField {
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
  readonly owner: ClassDecl;
  readonly span: Span;
  /** The position in `owner.fields`. */
  readonly index: number;
}

/** A class or an interface. */
export interface ClassDecl extends Nominal {
  readonly isInterface: boolean;
  readonly isAbstract: boolean;
  readonly isFinal: boolean;
  readonly base: ClassDecl | undefined;
  /** The interfaces that it names itself. */
  readonly interfaces: readonly ClassDecl[];
  /** Each once: itself, the base classes, nearest first, and then the interfaces. */
  lineage(): readonly ClassDecl[];
  readonly isErrorClass: boolean;
  /** Its own fields, without inherited ones. */
  readonly fields: readonly ClassField[];
  /** The virtual methods that it declares, overrides included. */
  readonly methods: readonly Fn[];
  /**
   * For each virtual method of this class, its ancestors and its interfaces: the one that runs
   * on an object of this class. Their parameters and results have the same representation.
   */
  readonly implementations: ReadonlyMap<Fn, Fn>;
}

export interface Parameter {
  /** Empty if it has none. */
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
  /** The field that a `this.x` parameter is stored in. */
  readonly field?: Expr | undefined;
}

export interface Fn extends Nominal {
  readonly params: readonly Parameter[];
  readonly result: Type;
  /** The type of `this`: an object, or a struct, which is passed by address. */
  readonly receiver: Type | undefined;
  readonly isConstructor: boolean;
  /** The function that this one is nested in. It is called with the frame of that function. */
  readonly parent: Fn | undefined;
  /** Set for an instance of a lambda. */
  readonly lambda: LambdaType | undefined;
  /** Set for `extern(C)`, which has no body. */
  readonly external:
    | { readonly symbol: string; readonly variadic: boolean; readonly cSigns?: CSigns | undefined }
    | undefined;
}

/** A variable or parameter. Used from a function other than `owner`, it is a capture. */
export interface Local {
  /** Empty for an unnamed or hidden variable. */
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
  /** It names a place that is elsewhere: `this` in a struct, or the subject of `with`. */
  readonly byReference: boolean;
  readonly owner: Fn;
  readonly span: Span;
}
