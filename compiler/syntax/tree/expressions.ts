import type { ByteString } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';
import type { COrigin, CSigns, Parameter } from './declarations.ts';
import type { Name, Node } from './node.ts';
import type { Assignment, Statement } from './statements.ts';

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
  | MapLiteral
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
  | AssignmentBody
  | MacroExpression
  | Missing
  | TypeSyntax;

/**
 * An expression or a type that was not written, or could not be read. Only a file with a syntax
 * error has one. Its span is the gap in which it belongs, or the text that was skipped.
 */
export interface Missing extends Node<'missing'> {
  /** What could be read of it. */
  readonly start?: Expression;
}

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
  /** For a constant of a C header. */
  readonly cOrigin?: COrigin;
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

export interface MapEntry {
  readonly key: Expression;
  readonly value: Expression;
}

/** `[key: value, ...]`, or `[:]` */
export interface MapLiteral extends Node<'map'> {
  readonly entries: readonly MapEntry[];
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

/** If its `)` is not written, its last argument is `missing`. */
export interface Call extends Node<'call'> {
  readonly callee: Expression;
  readonly args: readonly Argument[];
}

export interface Member extends Node<'member'> {
  readonly base: Expression;
  /** Its text is empty if nothing follows the dot, and its span is then the gap behind the dot. */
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

/** `pattern binding: value`. The pattern is a type or, without a binding, a value or `default`. */
export interface CaseExpressionArm {
  readonly pattern: Expression;
  /** The further patterns of a label such as `1, 2, 3:`, which has no binding. */
  readonly alternatives?: readonly Expression[];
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

/** The assignment after a `=>` or the label of an arm. Its value is `void`. */
export interface AssignmentBody extends Node<'assignmentBody'> {
  readonly assignment: Assignment;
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
  /** Present if a C header declares it. */
  readonly cSigns?: CSigns;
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
