// The calls that the compiler makes into a macro's process, and the kinds of messages.
// std/neat/api/ has the other side of each method.

import type { Entity } from '../../check/core/entities.ts';
import type { Scope } from '../../check/names/scopes.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { ModuleDraft } from '../api/modules.ts';
import type { MacroObject } from './hooks.ts';

/** The letter that a message starts with. */
export const messageKinds = {
  /** To the macro: run a method. */
  call: 'Q',
  /** In both directions: the result of the latest call or request. */
  result: 'R',
  /** From the macro: a request whose error ends the macro. */
  request: 'A',
  /** From the macro: a request whose error is given to it as a value. */
  fallibleRequest: 'F',
  /** From the macro: a request for a new object, which gets a handle of its own. */
  construction: 'C',
  /** From the macro: a request that is not answered. */
  notice: 'P',
  /** From the supervisor: the process has ended. */
  ended: 'X',
} as const;

export type MessageKind = (typeof messageKinds)[keyof typeof messageKinds];

/** What each hook of a `Macro` gives when it does not decline. */
export interface ParseResults {
  expression: syntax.Expression;
  property: syntax.Expression;
  type: syntax.Expression;
  statement: syntax.Statement;
  import: ModuleDraft;
}

/** The result of each method of a macro's `Type`. `undefined` declines. */
export interface TypeResults {
  accessMember: Entity | undefined;
  callMember: Expr | undefined;
  assignMember: Expr | undefined;
  implicitConvertTo: Expr | undefined;
  implicitConvertFrom: Expr | undefined;
  truthy: Expr | undefined;
  index: Expr | undefined;
  indexAssignment: Expr | undefined;
  binaryOp: Expr | undefined;
  call: Expr | undefined;
  copy: Expr;
  endLifetime: Expr | undefined;
}

/** The result of every method that the compiler calls. */
export type Results = TypeResults & {
  [Hook in keyof ParseResults]: ParseResults[Hook] | undefined;
} & {
  install: MacroObject[];
  compileSymbol: Entity;
  compileStatement: [code: Expr, scope: Scope];
  assign: Expr | undefined;
  lookup: Entity | undefined;
  move: undefined;
  resolve: [setup: Expr | undefined, target: Expr, first: Expr, teardown: Expr | undefined];
};
