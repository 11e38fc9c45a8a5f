// Where macros join the checker. A hook fails by throwing a `CompileError`.

import type { SourceFile, Span } from '../../source/file.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import type { ParsedModule } from '../../syntax/module.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Checked } from '../statements/blocks.ts';
import type { Expr } from '../typed/tree.ts';
import type { MacroType, Type } from '../typed/types.ts';
import type { Checker, Context } from './context.ts';
import type { Argument, Entity } from './entities.ts';

export interface KnownSource {
  readonly packageName: string;
  /** Absent while the file is being parsed, and for text that is no module. */
  readonly parsed?: ParsedModule;
  /** The latest `macro import` that has named it. */
  importedAs?: syntax.ModuleName;
}

export interface MacroHost {
  /** Macro code is checked apart from the program, but both use the same trees. */
  readonly sources: Map<SourceFile, KnownSource>;
  /** The syntax of a library module whose macros are part of the compiler. */
  builtIn(moduleName: string): readonly SyntaxMacro[] | undefined;
  /** Runs `macro(name);`, and gives the module's own macros from there on. */
  register(name: syntax.Name, above: syntax.Module): readonly SyntaxMacro[];
  /** Gives the macros to use where all of `macros` are on, at the end of `above`. */
  combine(macros: readonly SyntaxMacro[], above: syntax.Module): readonly SyntaxMacro[];
  /** Told of each checker before it parses a file. */
  attach(checker: Checker): void;
}

/** A macro that may replace calls, before their callee is resolved. */
export interface CallMacro extends SyntaxMacro {
  call(
    context: Context,
    callee: syntax.Expression,
    args: readonly syntax.Argument[],
    span: Span,
  ): Expr | undefined;
}

export function isCallMacro(macro: SyntaxMacro): macro is CallMacro {
  return 'call' in macro;
}

/** The payload of a `macroExpression`: it checks itself, and may call back in. */
export class ExpressionPayload implements syntax.MacroPayload {
  readonly macroName: string;
  readonly check: (context: Context, span: Span) => Entity;
  /** Takes over `node = value`, unless it declines. */
  readonly assign: ((context: Context, value: Expr) => Expr | undefined) | undefined;

  constructor(
    macroName: string,
    check: ExpressionPayload['check'],
    assign?: ExpressionPayload['assign'],
  ) {
    this.macroName = macroName;
    this.check = check;
    this.assign = assign;
  }
}

/** The payload of a `macroStatement`. */
export class StatementPayload implements syntax.MacroPayload {
  readonly macroName: string;
  readonly check: (context: Context, span: Span) => Checked;

  constructor(macroName: string, check: StatementPayload['check']) {
    this.macroName = macroName;
    this.check = check;
  }
}

export function macroExpression(
  macroName: string,
  span: Span,
  check: ExpressionPayload['check'],
): syntax.Expression {
  return { kind: 'macroExpression', span, payload: new ExpressionPayload(macroName, check) };
}

/** Syntax for something that is checked already. */
export function syntaxFor(entity: Entity, span: Span): syntax.Expression {
  return macroExpression('value', span, () => entity);
}

/** What a macro's type does. Each method declines with `undefined`; `base` is absent for `T.x`. */
export interface TypeBehaviour {
  member(context: Context, base: Expr | undefined, name: string, span: Span): Entity | undefined;
  callMember(
    context: Context,
    base: Expr | undefined,
    name: string,
    args: readonly syntax.Argument[],
    span: Span,
  ): Expr | undefined;
  assignMember(context: Context, base: Expr, name: string, value: Expr): Expr | undefined;
  convertTo(context: Context, value: Expr, target: Type): Expr | undefined;
  convertFrom(context: Context, value: Expr): Expr | undefined;
  truth(context: Context, value: Expr): Expr | undefined;
  index(context: Context, base: Expr, index: syntax.Expression, span: Span): Expr | undefined;
  assignIndex(
    context: Context,
    base: Expr,
    index: syntax.Expression,
    value: Expr,
  ): Expr | undefined;
  binary(context: Context, operator: string, left: Expr, right: Expr, span: Span): Expr | undefined;
  /** `T(args)` without a `callee`, else `callee(args)`. */
  call(
    context: Context,
    callee: Expr | undefined,
    args: readonly Argument[],
    span: Span,
  ): Expr | undefined;
}

export interface BehavingType extends MacroType {
  readonly behaviour: TypeBehaviour;
}

/** One that copies and ends its values itself is a struct: see types/counted-bits.ts. */
function behaves(type: Type): type is Type & Pick<BehavingType, 'behaviour'> {
  return (type.kind === 'macro' || type.kind === 'struct') && 'behaviour' in type;
}

export function behaviourOf(type: Type): TypeBehaviour | undefined {
  return behaves(type) ? type.behaviour : undefined;
}
