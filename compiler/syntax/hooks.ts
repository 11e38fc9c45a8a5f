// Where macros join the grammar. A hook declines by returning `undefined`, after which the parser
// goes back to where it was, and fails by throwing a `CompileError`. It may be asked more than once
// at one place.

import type { Span } from '../source/file.ts';
import type { Parser } from './parser.ts';
import type { SoundBodies } from './sound-bodies.ts';
import type { Expression, GeneratedModule, Module, ModuleName, Name, Statement } from './tree.ts';

export interface SyntaxMacro {
  /**
   * Given by a macro that has no state and no hook but `expression`. It is asked only at this word
   * or punctuation character.
   */
  readonly firstToken?: string;
  /** Before a primary expression. */
  expression?(parser: Parser): Expression | undefined;
  /** Before each suffix of `left`; the result replaces it. */
  property?(parser: Parser, left: Expression): Expression | undefined;
  /** Before an assignment or an expression statement. It consumes its own `;`. */
  statement?(parser: Parser): Statement | undefined;
  /** Where a type starts, after any `nullable`. */
  type?(parser: Parser): Expression | undefined;
  /** After the word `import`, in place of the module name. */
  import?(parser: Parser, toplevel: boolean): GeneratedModule | undefined;
}

/**
 * What becomes of function bodies. A `releasable` one is a `DeferredBlock` that is parsed at once.
 * A `deferred` one is parsed on demand, which suits a file that is known to be free of errors.
 */
export type BodyTreatment = 'kept' | 'releasable' | 'deferred';

/**
 * Supplies the macros that a file switches on. `above` is the part of the file read so far. A
 * `CompileError` from either method is reported and ends the parse, since the grammar is unknown.
 */
export interface ParseHost {
  /** `kept` if absent. */
  readonly bodies?: BodyTreatment;
  /** Of the `releasable` bodies, those that can be deferred. It learns the others. */
  readonly soundBodies?: SoundBodies | undefined;
  /** The macros that `macro import module;` switches on. */
  importMacros(module: ModuleName, above: Module): readonly SyntaxMacro[];
  /** Runs `macro(name);`, and gives the module's own macros from here on, earlier ones included. */
  registerMacros(name: Name, above: Module): readonly SyntaxMacro[];
  /** May replace `macros`, all that are on after `above`, by ones that work together. */
  combineMacros?(macros: readonly SyntaxMacro[], above: Module): readonly SyntaxMacro[];
}

/** Stands in for the splices of a quasiquote. Each `name` is the word after the `$`. */
export interface Splicer {
  /** `$name` as an expression or a type. */
  symbol(name: Name, span: Span): Expression;
  /** `$name` where a name is declared, or after a `.`. */
  identifier(name: Name, span: Span): Name;
  /** `$stmt name;` */
  statement(name: Name, span: Span): Statement;
}
