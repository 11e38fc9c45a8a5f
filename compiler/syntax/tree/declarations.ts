import type { SourceFile, Span } from '../../source/file.ts';
import type { SyntaxMacro } from '../hooks.ts';
import type { Expression } from './expressions.ts';
import type { Name, Node } from './node.ts';
import type { Statement, StaticIf, Version } from './statements.ts';

export type Visibility = 'public' | 'protected' | 'private';

interface Declared<Kind extends string> extends Node<Kind> {
  readonly name: Name;
  /** As written; the default depends on where the declaration stands. */
  readonly visibility: Visibility | undefined;
  /** The comment before it, delimiters included; a run of `//` lines is one comment. */
  readonly doc: string | undefined;
}

export interface Parameter {
  /** Absent if unnamed. For `this.x` it is `x`. */
  readonly name: Name | undefined;
  /** Absent exactly for `this.x`. The parameter `super` has the node `super` here. */
  readonly type: Expression | undefined;
  readonly mutable: boolean;
  readonly defaultValue: Expression | undefined;
  readonly span: Span;
}

export type MethodModifier = 'static' | 'override' | 'abstract';

/** A function or a method. A constructor is named `this`, a destructor `~this`. */
export interface FunctionDeclaration extends Declared<'function'> {
  readonly role: 'function' | 'constructor' | 'destructor';
  readonly modifier: MethodModifier | undefined;
  /** Absent for `auto`, constructors and destructors. */
  readonly result: Expression | undefined;
  readonly parameters: readonly Parameter[];
  /** Absent for interface methods, and for abstract ones that end in `;`. */
  readonly body: Statement | undefined;
}

/**
 * The signedness that C gives an integer, which its Neat type may lack. For a pointer or an array it
 * is that of the elements, and for a function that of the result. A plain `char` is passed as a
 * signed one, but read as Neat's text.
 */
export type CSign = 'signed' | 'unsigned' | 'char';

export interface CSigns {
  readonly parameters: readonly (CSign | undefined)[];
  readonly result: CSign | undefined;
}

/** What is known of a value that comes from a C header. */
export interface COrigin {
  readonly sign: CSign | undefined;
  /** The width of its C type, for a constant or a macro, whose Neat type can have another. */
  readonly bits?: number;
  /** On the narrowing of a result that C would leave wider, as in `port * 2`. */
  readonly isPromoted?: boolean;
}

export interface ExternFunction extends Declared<'externFunction'> {
  readonly result: Expression;
  readonly parameters: readonly Parameter[];
  readonly variadic: boolean;
  /** Present if a C header declares it. */
  readonly cSigns?: CSigns;
  /** The symbol, where it differs from `name`. */
  readonly linkName?: string;
}

export interface ExternVariable extends Declared<'externVariable'> {
  readonly type: Expression;
  readonly cSign?: CSign | undefined;
  /** The symbol, where it differs from `name`. */
  readonly linkName?: string;
}

/** `width` bits that start `bitOffset` (0 to 7) bits above the low end of the field's first byte. */
export interface BitField {
  readonly bitOffset: number;
  readonly width: number;
  readonly signed: boolean;
}

/** One field; `int x, y;` is two that share their type node. */
export interface Field extends Declared<'field'> {
  readonly type: Expression;
  /** Written only in classes. */
  readonly mutable: boolean;
  readonly defaultValue: Expression | undefined;
  /** In bytes. Present on every field of a record that has a `layout`; such fields can overlap. */
  readonly offset?: number;
  readonly bits?: BitField;
  readonly cSign?: CSign | undefined;
  /** An array at the end of a C struct, whose length is no bound. */
  readonly isFlexible?: boolean;
}

/** What a C header fixes about a struct or union. */
interface ForeignRecord {
  readonly layout?: {
    readonly size: number;
    readonly align: number;
    /** The offsets of the bytes that hold bit-fields, unnamed ones too. */
    readonly bitFieldBytes?: readonly number[];
  };
  /** Why there is no `layout`, if the header does define the record. */
  readonly whyOpaque?: string | undefined;
  /** The fields and indexes that a macro such as `st_mtime` stands for. */
  readonly memberPath?: (name: string) => readonly (string | number)[] | undefined;
  /** Records with equal tags are one type. One without a `layout` is opaque in its header. */
  readonly cTag?: string;
}

export type StructEntry =
  Field | FunctionDeclaration | LocalDeclaration | Version<StructEntry> | StaticIf<StructEntry>;

export interface Struct extends Declared<'struct'>, ForeignRecord {
  readonly entries: readonly StructEntry[];
}

export interface Union extends Declared<'union'>, ForeignRecord {
  readonly fields: readonly Field[];
}

export type ClassEntry = Field | FunctionDeclaration | LocalDeclaration | Version<ClassEntry>;

export interface Class extends Declared<'class'> {
  readonly abstract: boolean;
  readonly final: boolean;
  readonly errorClass: boolean;
  readonly bases: readonly Expression[];
  readonly entries: readonly ClassEntry[];
}

export interface Interface extends Declared<'interface'> {
  readonly bases: readonly Expression[];
  readonly entries: readonly (FunctionDeclaration | LocalDeclaration)[];
}

export interface Enum extends Declared<'enum'> {
  readonly members: readonly Name[];
}

export interface Alias extends Declared<'alias'> {
  readonly target: Expression;
}

/** Also the short forms: `T f(T)(T a)` is a template `f` around a function `f`. */
export interface Template extends Declared<'template'> {
  readonly parameters: readonly Name[];
  readonly declaration: Definition;
}

/** `package(packageName).a.b` */
export interface ModuleName extends Node<'moduleName'> {
  readonly packageName: Name | undefined;
  /** With its dots. */
  readonly name: string;
}

/** A module that an import macro supplies. Its entries see only each other and the built-ins. */
export interface GeneratedModule extends Node<'generatedModule'> {
  /** Modules with equal keys are one module. */
  readonly key: string;
  /** For messages. */
  readonly name: string;
  /** Called only if the import is in an active branch. Throws a `CompileError` on failure. */
  readonly load: () => GeneratedContents;
}

export interface GeneratedContents {
  readonly entries: readonly ModuleEntry[];
  /**
   * Further public declarations, made when first asked for: a C header has tens of thousands, of
   * which a program uses a few. A name always gives the same node.
   */
  readonly lookup?: (name: string) => Definition | ExternFunction | ExternVariable | undefined;
  /** Whether a name that `lookup` has counts only where nothing else has that name. */
  readonly comesLast?: (name: string) => boolean;
  /** Why `lookup` lacks a name that its source has. */
  readonly whyAbsent?: (name: string) => string | undefined;
  /** Those that `lookup` may have. */
  readonly names?: () => Iterable<string>;
  /** Where its source declares `name`, which may be a field of `record`. Lines count from 1. */
  readonly locate?: (name: string, record?: string) => { path: string; line: number } | undefined;
}

export interface Import extends Node<'import'> {
  readonly visibility: Visibility | undefined;
  /** A `macro import`: the parser has switched on its syntax, and it imports no names. */
  readonly macro: boolean;
  readonly module: ModuleName | GeneratedModule;
  /** The list after `:`. */
  readonly symbols: readonly Name[] | undefined;
}

export interface Unittest extends Node<'unittest'> {
  readonly doc: string | undefined;
  readonly body: Statement;
}

export interface Pragma extends Node<'pragma'> {
  readonly name: Name;
  readonly args: readonly Expression[];
}

/** `macro(name);` */
export interface MacroRegistration extends Node<'macroRegistration'> {
  readonly name: Name;
}

/** What a function, struct, class or interface can hold besides functions and variables. */
export type LocalDeclaration =
  Import | Alias | Struct | Union | Template | Class | Interface | Enum;

export type Definition = LocalDeclaration | FunctionDeclaration;

export type ModuleEntry =
  | Definition
  | ExternFunction
  | ExternVariable
  | Unittest
  | Pragma
  | MacroRegistration
  | Version<ModuleEntry>;

export interface Module {
  readonly file: SourceFile;
  /** With its dots. */
  readonly name: Name;
  readonly doc: string | undefined;
  readonly entries: readonly ModuleEntry[];
  /** What its `macro(fn);` lines registered, which is what a `macro import` of it switches on. */
  readonly ownMacros: readonly SyntaxMacro[];
  /** All that are on at its end: its own, then the imported ones. */
  readonly activeMacros: readonly SyntaxMacro[];
}
