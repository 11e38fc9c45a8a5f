// Writes the IR of one Neat function. Each feature lowers its operands through this class, so
// that the features need not import one another.

import type { Fn, Local } from '../../check/typed/declarations.ts';
import type { Expr, Hole, Label } from '../../check/typed/tree.ts';
import type * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import type { Region, Source } from '../analysis/locations.ts';
import type { Kept } from '../analysis/outliving.ts';
import { type Cleanup, Emitter, type Exit } from './emitter.ts';
import type { Lowering } from './lowering.ts';
import type { Operand, Place, Value } from './operands.ts';

/** The statements of a scope, for asking what can still happen in it. */
interface Scope {
  readonly statements: readonly (Expr | undefined)[];
  readonly span: Span;
  /** The index of the statement being lowered. */
  at: number;
  lastWriterOf?: (location: Source) => number;
}

/** A hidden variable that keeps something alive beyond its scope: see ownership/lending.ts. */
export interface Keeper {
  readonly place: Place;
  /** In a loop, what earlier rounds have kept stays as well. */
  readonly accumulates: boolean;
}

export type Jumps = Partial<Record<'break' | 'continue' | 'else', Exit>>;

export abstract class FunctionEmitter extends Emitter {
  readonly fn: Fn;
  readonly variables = new Map<Local, Operand>();
  /** The cleanup that destroys each variable that owns its value. */
  readonly variableCleanups = new Map<Local, Cleanup>();
  readonly holes = new Map<Hole, Value>();
  /** The map lookups whose result is known already. */
  readonly foundEntries = new Map<Expr, { key: Value; entry: ir.Value }>();
  /** What must outlive the scopes inside each expression. Absent if there is nothing. */
  readonly kept: ReadonlyMap<Expr, Kept> | undefined;
  /** Where each of those things is kept, while such an expression is lowered. */
  readonly keepers = new Map<Expr | Local, Keeper>();
  /** The box that keeps alive what a variable is, or stands for. */
  readonly homes = new Map<Local, ir.Value>();
  readonly jumps = new Map<Label, Jumps>();
  readonly exit: Exit = { block: undefined, cleanups: undefined, reached: false };
  scope: Scope;
  /** Whether code of the program, such as an `onExit`, may be among the cleanups. */
  hasDeferred = false;
  /** Where a result that is in memory goes. */
  resultAddress: ir.Value | undefined;
  /** The frame of the nearest function around this one that has a frame. */
  outerFrame: ir.Value | undefined;
  /** Holds the variables that nested functions use. */
  frame: ir.Value | undefined;

  constructor(lowering: Lowering, func: ir.Func, fn: Fn, code: Expr) {
    super(lowering, func);
    this.fn = fn;
    this.kept = lowering.outliving.keptIn(fn);
    this.scope = { statements: [code], span: code.span, at: 0 };
  }

  /** The value of `node`. It diverges if there is none. */
  abstract evaluate(node: Expr): Value;

  /** As `evaluate`, for what a part is about to be read from. */
  abstract evaluateBase(node: Expr): Value;

  /**
   * Like `evaluate`, but it leaves what has an address unread. With `keep`, a temporary that the
   * place lies in lasts until the enclosing operation ends; otherwise the part is copied out of it.
   */
  abstract locate(node: Expr, keep: boolean): Operand;

  /** The address of `node`, or else of a copy of its bytes. */
  abstract place(node: Expr): Place;

  /** Evaluates `node` for its effects. */
  abstract discard(node: Expr): void;

  /** The first part of a value that needs no management. */
  scalar(node: Expr): ir.Value {
    return this.evaluate(node).parts[0];
  }

  during(nodes: readonly (Expr | undefined)[], start = 0): Region {
    return this.lowering.writes.during(nodes, start);
  }

  /** Runs `body` in a new scope of `statements`, and then destroys the scope's variables. */
  scoped<Result>(
    statements: readonly (Expr | undefined)[],
    span: Span,
    body: () => Result,
  ): Result {
    const outer = this.scope;
    const mark = this.cleanups;
    this.scope = { statements, span, at: 0 };
    try {
      const result = body();
      this.unwind(mark);
      return result;
    } finally {
      this.scope = outer;
    }
  }

  /** From the current statement to the end of the innermost scope. */
  restOfScope(): Region {
    const { scope } = this;
    return (location) => {
      scope.lastWriterOf ??= this.lowering.writes.lastWriterAmong(scope.statements);
      return scope.lastWriterOf(location) >= scope.at;
    };
  }
}
