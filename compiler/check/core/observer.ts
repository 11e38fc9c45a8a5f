// How an editor learns what each name means. A plain check has no observer.

import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Declarable, Declaration } from '../declarations/declarations.ts';
import type { FunctionSymbol } from '../declarations/functions.ts';
import type { LambdaType, Type } from '../typed/types.ts';
import type { Checker, Context, Variable } from './context.ts';
import type { Doors } from './doors.ts';
import type { Entity } from './entities.ts';

/**
 * It hears of the names that a program writes, and not of those that the checker tries on its own,
 * such as `toString`. A method that takes `resolve` gives its result.
 */
export interface Observer {
  /** The doors to check with. They may go on where the plain ones fail. */
  doors(plain: Doors): Doors;
  /** Called last. It may check more, and `settle` then does what has become pending. */
  finish(checker: Checker, settle: () => void): void;

  /** Gives the declaration to use in its place. */
  definition(context: Context, node: Declarable, declaration: Declaration): Declaration;
  function(
    context: Context,
    node: syntax.FunctionDeclaration | syntax.ExternFunction,
    fn: FunctionSymbol,
  ): void;
  field(context: Context, node: syntax.Field, field: { readonly type: Type }): void;
  variable(context: Context, variable: Variable): void;
  /** The type of `variable` is not written. */
  inferred(variable: Variable): void;
  lambda(type: LambdaType): void;
  /** The names of a tuple's fields, in a type or a literal. */
  tuple(context: Context, node: syntax.TupleType | syntax.TupleLiteral, type: Type): void;

  /** A name without a dot. */
  identifier(context: Context, node: syntax.Identifier, resolve: () => Entity): Entity;
  /** `span` is that of the whole `base.name`. There is no `base` after `super`. */
  member(
    context: Context,
    base: Entity | undefined,
    name: syntax.Name,
    span: Span,
    resolve: () => Entity,
  ): Entity;
  /** Lookup has come to an alias in a struct. */
  memberAlias(declared: Context, node: syntax.Alias, resolve: () => Entity): Entity;
  /** Lookup has come to a parameter of a template. */
  typeParameter(name: syntax.Name, entity: Entity): void;
  /** Before the arguments are checked. For `new`, `target` is the type. */
  call(context: Context, node: syntax.Call | syntax.New, target: Entity): void;
  /** The call at `span` is one of `fn`. */
  chosen(span: Span, fn: FunctionSymbol): void;

  /** Before the statements of a body, a branch or an arm. */
  block(context: Context, node: syntax.Statement): void;
  /** Gives the type as which a value of `type` is taken apart. */
  pattern(node: syntax.TuplePattern, type: Type): Type;
  /** Gives whether to take the first branch. */
  condition(
    node: syntax.Version<unknown> | syntax.StaticIf<unknown>,
    resolve: () => boolean,
  ): boolean;
}
