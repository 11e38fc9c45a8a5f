// The syntax tree. Parentheses leave no node, and an absent part is `undefined`.
//
// The parser bounds nesting, but not the length of a chain: `binary.left`, `conditional.otherwise`,
// `else.fallback` and `if.otherwise` can be many thousands of nodes deep, so walk those in a loop.

import type { ByteString } from '../source/bytes.ts';
import type { SourceFile, Span } from '../source/file.ts';
import type { SyntaxMacro } from './hooks.ts';

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** A word with its place. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

// ---- Types and expressions

/** A type or an expression: which one a name, `a[b]` or `:a` is, only the checker can tell. */
export type Expression =
  | Identifier
  | IntegerLiteral
  | FloatLiteral
  | CharLiteral
  | StringLiteral
  | FormatString
  | SymbolLiteral
  | KeywordExpression
  | ArrayLiteral
  | TupleLiteral
  | Unary
  | Increment
  | Binary
  | Range
  | Conditional
  | Else
  | Propagate
  | Call
  | Member
  | ParenProperty
  | Index
  | Slice
  | Instantiation
  | InstanceOf
  | CaseExpression
  | Cast
  | New
  | NewClosure
  | SizeOf
  | Traits
  | Ownership
  | Lambda
  | FunctionLiteral
  | Return
  | StatementExpression
  | MacroExpression
  | TypeSyntax;

/** The forms that only the grammar of types produces. */
export type TypeSyntax =
  | PointerType
  | ArrayType
  | MapType
  | TupleType
  | SumType
  | FunctionType
  | NullableType
  | VectorType
  | TypeOf;

/** Also `int`, `true`, `null` and `this`. `moduleLevel` is the form `.name`. */
export interface Identifier extends Node<'identifier'> {
  readonly name: string;
  readonly moduleLevel: boolean;
}

/**
 * From source, `value` is never negative: below 2^63 in decimal (2^63 itself only directly under a
 * `-`), below 2^64 when `prefixed` with `0x` or `0b`. Generated literals can be negative.
 */
export interface IntegerLiteral extends Node<'integer'> {
  readonly value: bigint;
  readonly prefixed: boolean;
}

/** `-1.5` is one literal. A `float` has its value rounded to single precision already. */
export interface FloatLiteral extends Node<'float'> {
  readonly value: number;
  readonly type: 'float' | 'double';
}

export interface CharLiteral extends Node<'char'> {
  /** 0 to 255 */
  readonly value: number;
}

export interface StringLiteral extends Node<'string'> {
  readonly bytes: ByteString;
}

/** Text between interpolations is a string literal; `$(e =)` is the parts `"e = "` and `e`. */
export interface FormatString extends Node<'formatString'> {
  readonly parts: readonly Expression[];
}

/** `:name`, as a type or as its value. */
export interface SymbolLiteral extends Node<'symbol'> {
  readonly name: string;
}

/**
 * `dollar` is the length inside `[ ]`, `sourceRange` is `__RANGE__` and `callerRange` `__CALLER__`.
 * `void` is the value of type `void`, which has no spelling: macros make it, and `()` is a `tuple`.
 */
export type KeywordExpression =
  | Node<'void'>
  | Node<'dollar'>
  | Node<'super'>
  | Node<'sourceRange'>
  | Node<'callerRange'>
  | Node<'break'>
  | Node<'continue'>
  | Node<'breakelse'>;

export interface ArrayLiteral extends Node<'array'> {
  readonly elements: readonly Expression[];
}

/** An argument of a call, or a field of a tuple: `value` or `name=value`. */
export interface Argument {
  readonly name: Name | undefined;
  readonly value: Expression;
}

export interface TupleLiteral extends Node<'tuple'> {
  readonly items: readonly Argument[];
}

/** `a != b` is `!` over `a == b`, and `a !is b` is `!` over `a is b`; both nodes have one span. */
export interface Unary extends Node<'unary'> {
  readonly operator: '!' | '-' | '*' | '&';
  readonly operand: Expression;
}

export interface Increment extends Node<'increment'> {
  readonly operator: '++' | '--';
  readonly prefix: boolean;
  readonly operand: Expression;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '~';
export type BitOperator = '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type ComparisonOperator = '==' | '<' | '<=' | '>' | '>=' | 'is';
export type LogicalOperator = '&&' | '||';
export type BinaryOperator =
  ArithmeticOperator | BitOperator | ComparisonOperator | LogicalOperator;

export interface Binary extends Node<'binary'> {
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

/** `from .. to` */
export interface Range extends Node<'range'> {
  readonly from: Expression;
  readonly to: Expression;
}

/** `consequent if condition else otherwise` */
export interface Conditional extends Node<'conditional'> {
  readonly condition: Expression;
  readonly consequent: Expression;
  readonly otherwise: Expression;
}

/** `value else fallback` */
export interface Else extends Node<'else'> {
  readonly value: Expression;
  readonly fallback: Expression;
}

/** `operand?` */
export interface Propagate extends Node<'propagate'> {
  readonly operand: Expression;
}

export interface Call extends Node<'call'> {
  readonly callee: Expression;
  readonly args: readonly Argument[];
}

export interface Member extends Node<'member'> {
  readonly base: Expression;
  readonly name: Name;
}

/** `base.(body)`. With no item, several or a named one, `body` is a tuple. */
export interface ParenProperty extends Node<'parenProperty'> {
  readonly base: Expression;
  readonly body: Expression;
}

export interface Index extends Node<'index'> {
  readonly base: Expression;
  readonly index: Expression;
}

/** `base[from .. to]` */
export interface Slice extends Node<'slice'> {
  readonly base: Expression;
  readonly from: Expression;
  readonly to: Expression;
}

/** `template!(args)` */
export interface Instantiation extends Node<'instantiation'> {
  readonly template: Expression;
  readonly args: readonly Expression[];
}

export interface InstanceOf extends Node<'instanceOf'> {
  readonly value: Expression;
  readonly type: Expression;
}

/** `pattern binding: value`. The pattern is a type or, without a binding, maybe a value. */
export interface CaseExpressionArm {
  readonly pattern: Expression;
  readonly binding: Name | undefined;
  readonly value: Expression;
  /** Of the label. */
  readonly span: Span;
}

export interface CaseExpression extends Node<'caseExpression'> {
  readonly subject: Expression;
  readonly arms: readonly CaseExpressionArm[];
}

export interface Cast extends Node<'cast'> {
  readonly type: Expression;
  readonly value: Expression;
}

/** `new Foo` has no `args`, `new Foo()` has empty ones. */
export interface New extends Node<'new'> {
  readonly type: Expression;
  readonly args: readonly Argument[] | undefined;
}

/** `new &f`, where `target` is the identifier `f`, or `new` and a lambda or function literal. */
export interface NewClosure extends Node<'newClosure'> {
  readonly target: Identifier | Lambda | FunctionLiteral;
}

export interface SizeOf extends Node<'sizeof'> {
  readonly operand: Expression;
}

export interface Traits extends Node<'traits'> {
  readonly name: Name;
  readonly args: readonly Expression[];
}

/** `__borrow(operand)` and its siblings. */
export interface Ownership extends Node<'ownership'> {
  readonly operation: 'borrow' | 'take' | 'leak' | 'destroy';
  readonly operand: Expression;
}

/** Untyped parameters. Like every `=> e`, that body is the statement `return e;`. */
export interface Lambda extends Node<'lambda'> {
  readonly parameters: readonly Name[];
  readonly body: Statement;
}

/** Typed parameters and an inferred result. */
export interface FunctionLiteral extends Node<'functionLiteral'> {
  readonly parameters: readonly Parameter[];
  readonly body: Statement;
}

export interface Return extends Node<'return'> {
  readonly value: Expression | undefined;
}

/** `({ statements result; })` */
export interface StatementExpression extends Node<'statementExpression'> {
  readonly statements: readonly Statement[];
  readonly result: Expression;
}

/** What a macro keeps in the tree. The checker knows how to ask it to compile itself. */
export interface MacroPayload {
  /** Names the macro in messages and printed trees. */
  readonly macroName: string;
}

export interface MacroExpression extends Node<'macroExpression'> {
  readonly payload: MacroPayload;
}

export interface PointerType extends Node<'pointerType'> {
  readonly target: Expression;
}

/** `element[]` or `element mut[]` */
export interface ArrayType extends Node<'arrayType'> {
  readonly element: Expression;
  readonly mutable: boolean;
}

/** `value[key]` */
export interface MapType extends Node<'mapType'> {
  readonly value: Expression;
  readonly key: Expression;
}

export interface TupleTypeMember {
  readonly type: Expression;
  readonly name: Name | undefined;
}

export interface TupleType extends Node<'tupleType'> {
  readonly members: readonly TupleTypeMember[];
}

export interface SumType extends Node<'sumType'> {
  readonly members: readonly Expression[];
}

/** `delegate!` is the noncopyable delegate. */
export interface FunctionType extends Node<'functionType'> {
  readonly flavour: 'function' | 'delegate' | 'delegate!';
  readonly result: Expression;
  readonly parameters: readonly Expression[];
}

/** `nullable target`, or `nonnullable target` if `nullable` is false. */
export interface NullableType extends Node<'nullableType'> {
  readonly target: Expression;
  readonly nullable: boolean;
}

export interface VectorType extends Node<'vectorType'> {
  readonly element: Expression;
  readonly length: Expression;
}

export interface TypeOf extends Node<'typeof'> {
  readonly operand: Expression;
}

// ---- Statements

export type Statement =
  | ExpressionStatement
  | Assignment
  | Variable
  | Block
  | Sequence
  | If
  | While
  | For
  | ForIn
  | With
  | CaseStatement
  | Version<Statement>
  | StaticIf<Statement>
  | DeclarationStatement
  | NestedFunctions
  | MacroStatement;

export interface ExpressionStatement extends Node<'expression'> {
  readonly expression: Expression;
}

export type CompoundOperator = ArithmeticOperator | '&' | '|' | '^' | LogicalOperator;

export interface Assignment extends Node<'assignment'> {
  readonly target: Expression;
  /** `+` for `+=`; absent for `=`. */
  readonly operator: CompoundOperator | undefined;
  readonly value: Expression;
}

/** One variable; `int a, b;` is a `sequence` of two that share their type node. */
export interface Variable extends Node<'variable'> {
  /** Its text is empty in `auto = value;`. */
  readonly name: Name;
  readonly mutable: boolean;
  readonly uninitialized: boolean;
  /** Absent for `auto`. */
  readonly type: Expression | undefined;
  readonly initializer: Expression | undefined;
}

export interface Block extends Node<'block'> {
  readonly statements: readonly Statement[];
}

/** Statements that open no scope. */
export interface Sequence extends Node<'sequence'> {
  readonly statements: readonly Statement[];
}

export interface If extends Node<'if'> {
  /** `if let`, whose condition is always a variable. */
  readonly isLet: boolean;
  readonly condition: Expression | Variable;
  readonly consequent: Statement;
  readonly otherwise: Statement | undefined;
}

/** From `pragma(loop, vectorize, unroll(4), reorder)` before a loop. */
export interface LoopHints {
  readonly vectorize: boolean;
  /** `true` leaves the count to the optimizer. */
  readonly unroll: number | boolean;
  /** Floating-point reductions may be reassociated. */
  readonly reorder: boolean;
}

export interface While extends Node<'while'> {
  readonly condition: Expression;
  readonly body: Statement;
  readonly hints?: LoopHints;
}

export interface For extends Node<'for'> {
  /** A `variable`, unless a macro built the loop. */
  readonly initializer: Statement;
  readonly condition: Expression;
  readonly step: Statement;
  readonly body: Statement;
  readonly hints?: LoopHints;
}

export interface LoopVariable {
  readonly name: Name;
  /** Absent for `auto x` and a bare `x`. */
  readonly type: Expression | undefined;
}

/** `for (index, element in source) body` */
export interface ForIn extends Node<'forIn'> {
  readonly index: LoopVariable | undefined;
  readonly element: LoopVariable;
  readonly source: Expression;
  readonly body: Statement;
  readonly hints?: LoopHints;
}

export interface With extends Node<'with'> {
  readonly subject: Expression;
  readonly body: Statement;
}

export interface CaseStatementArm {
  /** Absent for `default`, which can stand anywhere among the arms. */
  readonly pattern: Expression | undefined;
  readonly binding: Name | undefined;
  readonly body: Block;
  /** Of the label. */
  readonly span: Span;
}

export interface CaseStatement extends Node<'caseStatement'> {
  readonly subject: Expression;
  readonly arms: readonly CaseStatementArm[];
}

/** Its branches open no scope. */
export interface Version<Entry> extends Node<'version'> {
  readonly name: Name;
  readonly consequent: readonly Entry[];
  readonly otherwise: readonly Entry[];
}

/** Its branches open no scope. */
export interface StaticIf<Entry> extends Node<'staticIf'> {
  readonly condition: Expression;
  readonly consequent: readonly Entry[];
  readonly otherwise: readonly Entry[];
}

export interface DeclarationStatement extends Node<'declaration'> {
  readonly declaration: LocalDeclaration;
}

/** Neighbouring nested functions, which see each other. Each template wraps a function. */
export interface NestedFunctions extends Node<'functions'> {
  readonly functions: readonly (FunctionDeclaration | Template)[];
}

export interface MacroStatement extends Node<'macroStatement'> {
  readonly payload: MacroPayload;
}

// ---- Declarations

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

export interface ExternFunction extends Declared<'externFunction'> {
  readonly result: Expression;
  readonly parameters: readonly Parameter[];
  readonly variadic: boolean;
  /** The symbol, where it differs from `name`. */
  readonly linkName?: string;
}

export interface ExternVariable extends Declared<'externVariable'> {
  readonly type: Expression;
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
}

/** What a C header fixes about a struct or union. */
interface ForeignRecord {
  readonly layout?: { readonly size: number; readonly align: number };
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
