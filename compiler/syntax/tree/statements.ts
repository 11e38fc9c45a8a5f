import type { Span } from '../../source/file.ts';
import type { FunctionDeclaration, LocalDeclaration, Template } from './declarations.ts';
import type {
  ArithmeticOperator,
  Expression,
  LogicalOperator,
  MacroPayload,
} from './expressions.ts';
import type { Name, Node } from './node.ts';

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

/** `(a, (b, c))`: a name or a further pattern for each field of a tuple. */
export interface TuplePattern extends Node<'tuplePattern'> {
  readonly items: readonly (Name | TuplePattern)[];
}

/** One variable; `int a, b;` is a `sequence` of two that share their type node. */
export interface Variable extends Node<'variable'> {
  /** Its text is empty in `auto = value;`, and if there is a `pattern`. */
  readonly name: Name;
  readonly pattern?: TuplePattern;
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

export interface While extends Node<'while'> {
  /** `while let`, whose condition is always a variable. */
  readonly isLet?: true;
  readonly condition: Expression | Variable;
  readonly body: Statement;
}

export interface For extends Node<'for'> {
  /** A `variable`, unless a macro built the loop. */
  readonly initializer: Statement;
  readonly condition: Expression;
  readonly step: Statement;
  readonly body: Statement;
}

export interface LoopVariable {
  /** Its text is empty if there is a `pattern`. */
  readonly name: Name;
  readonly pattern?: TuplePattern;
  /** Absent for `auto x` and a bare `x`. */
  readonly type: Expression | undefined;
}

/** `for (index, element in source) body` */
export interface ForIn extends Node<'forIn'> {
  readonly index: LoopVariable | undefined;
  readonly element: LoopVariable;
  readonly source: Expression;
  readonly body: Statement;
}

export interface With extends Node<'with'> {
  readonly subject: Expression;
  readonly body: Statement;
}

export interface CaseStatementArm {
  /** Absent for `default`, which can stand anywhere among the arms. */
  readonly pattern: Expression | undefined;
  /** The further patterns of a label such as `1, 2, 3:`, which has no binding. */
  readonly alternatives?: readonly Expression[];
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
