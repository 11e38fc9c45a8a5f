// The typed tree. Names, overloads, templates and conversions are settled; copies, drops and
// closures are left to lowering. Statements are expressions of type `void`.
//
// Any operand may have type `bottom`, or jump away while it is evaluated. A tree may stand in
// several places, so a local can be declared more than once in a function.

import type { Span } from '../../source/file.ts';
import type { COrigin } from '../../syntax/tree.ts';
import type { ClassDecl, ClassField, Fn, Local } from './declarations.ts';
import type { Type } from './types.ts';

export type { COrigin };

/** `cOrigin` matters only to the checker: see `types/c-values.ts`. */
type Node<Kind extends string, Parts = unknown> = Readonly<
  { kind: Kind; type: Type; span: Span; cOrigin?: COrigin | undefined } & Parts
>;

type Unary<Kind extends string, Parts = unknown> = Node<Kind, { operand: Expr } & Parts>;

/** Stands, by identity, for a value that an enclosing node of the same function supplies. */
export type Hole = Node<'hole'>;

/** Identifies the target of a jump. */
export interface Label {
  /** Whether any jump goes there. */
  used: boolean;
}

export type ArithmeticOperator =
  '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>';
export type OrderOperator = '<' | '<=' | '>' | '>=';

export type Constant =
  /** An integer, `bool` or enum value, in the range of its type. */
  | Node<'integer', { value: bigint; literal: boolean }>
  /** Already rounded, if the type is `float`. */
  | Node<'float', { value: number; literal: boolean }>
  /** One character for each byte. The type is `string` or `char*`. */
  | Node<'string', { bytes: string }>
  /** All zero bits, of any type: `null`, `[]`, a symbol, `void`, a variable's first value. */
  | Node<'zero'>;

/** What may have an address. Whether it is assignable is checked already. */
export type Access =
  | Node<'local', { local: Local }>
  | Node<'externalVariable', { symbol: string }>
  /** Of a struct, tuple or union. */
  | Node<'field', { base: Expr; index: number }>
  /** The type of `base` is `field.owner` or a subclass. */
  | Node<'objectField', { base: Expr; field: ClassField }>
  | Unary<'dereference'>
  /** Of an array (`length` is its `$`), a vector or a pointer. Indexes are `long`. */
  | Node<'index', { base: Expr; index: Expr; length?: Hole | undefined }>
  /** Reads a copy. As the target of `assign` or `modify`, or what that lies in, it is a place. */
  | Node<'mapIndex', { map: Expr; key: Expr }>;

export type Construction =
  /** A tuple, fieldwise struct, vector or array, which takes each item. */
  | Node<'aggregate', { items: readonly Expr[] }>
  /** A vector with `operand` in every lane. */
  | Unary<'splat'>
  | Node<'newArray', { length: Expr }>
  /** Runs a constructor on a new zeroed object or struct. */
  | Node<'construct', { fn: Fn; args: readonly Expr[] }>
  /**
   * A new string. A part is a `char` array, number, `char` (in quotes), `bool`, enum or pointer.
   * Each part's text is fixed when its turn comes.
   */
  | Node<'format', { parts: readonly Expr[] }>;

export type Conversion =
  /** Between numbers, `bool` (as a source) and enums, by value; lane by lane for vectors. */
  | Unary<'numeric'>
  /**
   * The same bits and the same class of lifetime: `freeze`, trivial array conversions, between
   * classes, a change of nullability, pointer to pointer, `delegate` to `delegate!`, and from
   * or to a macro's type.
   */
  | Unary<'retype'>
  /**
   * `cast` between one-word values of which at most one is counted: pointer, integer, object,
   * function pointer, map or lambda. An owned operand leaks; a counted result is not retained.
   */
  | Unary<'bitCast'>
  /** To an interface that the operand's type implements or extends. Null stays null. */
  | Unary<'toInterface'>
  | Unary<'instanceOf', { target: ClassDecl }>
  /** Between arrays, rescaling the length. */
  | Unary<'arrayCast'>
  | Unary<'wrap', { member: number }>
  /**
   * Converts a sum, and is `?`. It has one arm for each member, or for a nullable reference one
   * for the object and one for null. An arm's `hole` is the member, in the operand's class of
   * lifetime, and is used at most once. The result keeps that class, unless an arm is owned.
   */
  | Unary<'dispatch', { arms: readonly { readonly hole: Hole; readonly value: Expr }[] }>
  /**
   * Evaluates `operand` once, then `body`, which is taken; then destroys an owned operand.
   * `hole` is the operand, as a volatile value.
   */
  | Unary<'inspect', { hole: Hole; body: Expr }>
  /** The test of a condition: an integer, pointer, object, array or callable is not zero. */
  | Unary<'truth'>;

export type Operation =
  /** Both sides have the result's type: a number, `bool` (for `& | ^`) or a vector. */
  | Node<'arithmetic', { operator: ArithmeticOperator; left: Expr; right: Expr }>
  /** Both sides have one type. It holds for vectors if it holds for every lane. */
  | Node<'order', { operator: OrderOperator; left: Expr; right: Expr }>
  /** Both sides have one type. By value, through aggregates; objects by identity. */
  | Node<'equals', { left: Expr; right: Expr }>
  | Unary<'not'>
  | Node<'logical', { operator: '&&' | '||'; left: Expr; right: Expr }>
  | Unary<'addressOf'>
  | Unary<'hash'>
  | Unary<'swizzle', { lanes: readonly number[] }>
  /** `isHidden`: the compiler reads the address for itself, and the program never sees it. */
  | Unary<'arrayProperty', { property: 'length' | 'ptr' | 'base' | 'dup'; isHidden?: true }>
  /** Of an array (`length` is its `$`) or a pointer. */
  | Node<'slice', { base: Expr; from: Expr; to: Expr; length?: Hole | undefined }>
  /** `left ~ right`, where `right` is one element or an array of the same elements. */
  | Node<'concat', { left: Expr; right: Expr; single: boolean }>
  /**
   * `get` and `require` have a key and a lazy default, `has` and `remove` a key, `resize` a
   * size. `count` is `keys.length`. For `require`, `map` is a place.
   */
  | Node<'mapOperation', { operation: MapOperation; map: Expr; args: readonly Expr[] }>
  | Node<'newMap', { slots: Expr }>
  /** An operation of the machine or of `std.weak`, which only the library may name. */
  | Node<'intrinsic', { name: string; args: readonly Expr[] }>;

/**
 * A loop finds entries by their *serial*, a `long` that counts the insertions into the table.
 * `nextSerial` is the one that a new entry would get. `seek` gives the first from its argument on
 * whose entry is still there, or else `nextSerial`. `entry` copies that entry, as a tuple.
 */
export type MapOperation =
  | 'has'
  | 'get'
  | 'require'
  | 'remove'
  | 'clear'
  | 'keys'
  | 'values'
  | 'count'
  | 'resize'
  | 'nextSerial'
  | 'seek'
  | 'entry';

/** How a method gets its `this`, or the instance of a lambda its frame. */
export interface Receiver {
  /** An object (of the method's class or interface, maybe nullable), a struct or a lambda. */
  readonly value: Expr;
  /** For an object: dispatch on its dynamic class. */
  readonly virtual: boolean;
  /** For a struct: the method works on this place. Otherwise its writes must not show. */
  readonly inPlace: boolean;
}

export type Invocation =
  /** Defaults are filled in and variadic arguments promoted. `super(...)` is such a call too. */
  | Node<'call', { fn: Fn; receiver?: Receiver | undefined; args: readonly Expr[] }>
  /** Of a function pointer or a delegate. */
  | Node<'callIndirect', { callee: Expr; args: readonly Expr[] }>
  | Node<'functionPointer', { fn: Fn }>
  /** A delegate for a method or a lambda's instance or, with no receiver, a nested function. */
  | Node<'delegate', { fn: Fn; receiver?: Receiver | undefined }>
  /**
   * A value of a lambda type. The owner is the current function or one around it. A heap lambda
   * copies `inScope` (the current function's variables, last declared first), and whatever else
   * its instances use.
   */
  | Node<'lambda', { inScope: readonly Local[] }>
  /** `new &fn`, which copies as a heap lambda does. */
  | Node<'closure', { fn: Fn; inScope: readonly Local[] }>;

export type Mutation =
  | Node<'assign', { target: Expr; value: Expr }>
  /**
   * `op=`, `++` and `--`: finds the target once, and assigns `value`, in which `old` is the
   * target's value as read before the rest is evaluated.
   */
  | Node<'modify', { target: Expr; old: Hole; value: Expr; yields: 'void' | 'old' | 'new' }>
  /** `~=` on an array that is a place. */
  | Node<'append', { target: Expr; value: Expr; single: boolean }>
  /** Stores without destroying the old contents: takes `value`, or only moves its bits. */
  | Node<'emplace', { target: Expr; value: Expr; copy: boolean }>
  /** `__destroy`, `__borrow`, `__take` and `__leak`; `copy` is a new owned copy. */
  | Unary<'lifetime', { action: 'destroy' | 'borrow' | 'take' | 'leak' | 'copy' }>;

export interface MatchArm {
  /** Indexes into the sum; for a nullable reference, 0 is the object and 1 is null. */
  readonly members: readonly number[];
  /** Only where there is one member. */
  readonly binding: Local | undefined;
  readonly body: Expr;
}

interface LoopParts {
  body: Expr;
  /** Identifies the loop to `break` and `continue`. */
  label: Label;
}

/** The branches, arms and loop bodies are scopes. An expression in a block is discarded. */
export type Control =
  /** Takes `result`, then leaves the scope. */
  | Node<'block', { body: readonly Expr[]; result?: Expr | undefined }>
  /** Statements without a scope of their own. */
  | Node<'sequence', { body: readonly Expr[] }>
  /** Lasts to the end of the innermost scope. For a `byReference` local, `value` is a place. */
  | Node<'let', { local: Local; value: Expr }>
  /** Runs on every way out of the innermost scope, in turn with the variables' destruction. */
  | Node<'defer', { action: Expr }>
  /**
   * Statement and ternary. `setup` (a `let`), `condition` and `consequent` share one scope, which
   * ends before `alternative`. A `breakelse` to `label` comes from any of the three. The branch
   * that runs is taken, but if `alternative` is `bottom`, `consequent` keeps its class.
   */
  | Node<
      'if',
      {
        setup?: Expr | undefined;
        condition: Expr;
        consequent: Expr;
        alternative: Expr | undefined;
        label: Label;
      }
    >
  /**
   * `case`. Every member has exactly one arm, whose value is taken. A sum that was never assigned
   * stops the program, unless it is the statement, which `mayRunNone`.
   */
  | Node<'match', { subject: Expr; arms: readonly MatchArm[]; mayRunNone?: boolean }>
  | Node<'loop', { condition: Expr; step?: Expr | undefined } & LoopParts>
  /** `index` is a `long`. Both variables are immutable. */
  | Node<'forArray', { array: Expr; element: Local; index: Local | undefined } & LoopParts>
  | Node<'jump', { to: 'break' | 'continue' | 'else'; label: Label }>
  | Node<'return', { value: Expr }>
  /** One thread-local slot for each `site`. */
  | Node<'once', { site: object; value: Expr }>
  /** Ends the program. `message`, a string, is first printed as a line of standard output. */
  | Node<'fail', { reason: Failure; message?: Expr | undefined }>;

export type Failure =
  'addedMember' | 'assertion' | 'unhandledCase' | 'unreachable' | 'missingReturn' | 'missingElse';

export type Expr =
  | Hole
  | Constant
  | Access
  | Construction
  | Conversion
  | Operation
  | Invocation
  | Mutation
  | Control;

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

export interface Body {
  readonly self: Local | undefined;
  readonly params: readonly Local[];
  /** A block that ends in `return` or `fail`. It holds the stores of `this.x` parameters. */
  readonly code: Expr;
}
