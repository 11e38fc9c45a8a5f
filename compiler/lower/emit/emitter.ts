// Writes one IR function, and keeps track of what must be destroyed on each way out of it.

import * as ir from '../../ir/index.ts';
import { positionAt, type Span } from '../../source/file.ts';
import { none } from '../../source/lists.ts';
import type { Lowering } from './lowering.ts';

/** Something to do when a scope or an operation is left. They form a stack. */
export interface Cleanup {
  readonly run: () => void;
  readonly outer: Cleanup | undefined;
  readonly depth: number;
  /** For each exit that was taken through here, the block that later jumps can share. */
  taken?: Map<Exit, ir.Block | undefined>;
}

/** Where a jump leads. Without a block, it returns from the function. */
export interface Exit {
  readonly block: ir.Block | undefined;
  readonly cleanups: Cleanup | undefined;
  reached: boolean;
}

export interface Target extends Exit {
  readonly block: ir.Block;
}

/** Thrown where an operand never yields a value, to skip the rest of the operation. */
const deadEnd = { deadEnd: true };

/** Shorter runs of cleanups are cheaper to repeat than to jump to. */
const leastShared = 3;

export const word = (value: number | bigint): ir.IntConstant => ir.int('i64', value);

export function positionOf(span: Span): ir.Position {
  const { line, column } = positionAt(span.file, span.start);
  return { file: span.file.path, line, column };
}

export class Emitter extends ir.Builder {
  readonly lowering: Lowering;
  cleanups: Cleanup | undefined;
  /** Pointers that are never null. */
  readonly neverNull = new Set<ir.Value>();
  /** Pointers that were checked on the straight path to here. */
  readonly checked = new Set<ir.Value>();

  private span: Span | undefined;

  constructor(lowering: Lowering, func: ir.Func) {
    super(func);
    this.lowering = lowering;
  }

  override enter(block: ir.Block): readonly ir.Register[] {
    if (this.checked.size > 0) this.checked.clear();
    return super.enter(block);
  }

  /** Attributes what follows to `span`. */
  at(span: Span): void {
    const { file, start } = span;
    if (file.id < 0 || !this.func.debug) return;
    if (start !== this.span?.start || file !== this.span.file) this.position = positionOf(span);
    this.span = span;
  }

  /** Only the optimizer gains from telling these from other calls. */
  changeCount(change: 'retain' | 'release', routine: string, parts: readonly ir.Value[]): void {
    if (this.lowering.options.optimize) this[change](routine, parts);
    else this.call(routine, parts);
  }

  /** Calls a C function of the runtime. */
  runtime(name: string, args: readonly ir.Value[], result?: ir.Type): ir.Value {
    return this.callC(name, scalarSignature(args, result), args)[0];
  }

  /** Calls a C function of the runtime that ends the program. */
  abort(name: string, args: readonly ir.Value[]): void {
    this.callC(name, scalarSignature(args), args, { noReturn: true });
    this.unreachable();
  }

  /** Goes on only if `condition` holds. `fail` must not return. */
  require(condition: ir.Value, fail: () => void): void {
    const [failed, passed] = [this.block(), this.block()];
    this.branch(condition, passed, failed, true);
    super.enter(failed);
    fail();
    super.enter(passed);
  }

  isNull(pointer: ir.Value): ir.Value {
    return this.compare('eq', pointer, ir.nullPointer);
  }

  notNull(pointer: ir.Value): ir.Value {
    return this.compare('ne', pointer, ir.nullPointer);
  }

  when(condition: ir.Value, body: () => void, likely?: boolean): void {
    const [then, after] = [this.block(), this.block()];
    this.branch(condition, then, after, likely);
    this.enter(then);
    body();
    this.enter(after);
  }

  /** The values of `compute` if `condition` holds, and else `otherwise`. */
  either(
    condition: ir.Value,
    compute: () => readonly ir.Value[],
    otherwise: readonly ir.Value[],
    likely?: boolean,
  ): readonly ir.Value[] {
    const [then, after] = [this.block(), this.block(otherwise.map((value) => value.type))];
    this.branch(condition, then, { target: after, args: [...otherwise] }, likely);
    this.enter(then);
    this.jump(after, compute());
    return this.enter(after);
  }

  /** Runs `body` for each index below `count`, handing its results from each round to the next. */
  fold(
    count: ir.Value,
    initial: readonly ir.Value[],
    body: (index: ir.Value, carried: readonly ir.Value[]) => readonly ir.Value[],
  ): ir.Value[] {
    const first = [word(0), ...initial];
    const header = this.block(ir.typesOf(first));
    const [round, after] = [this.block(), this.block()];
    this.jump(header, first);
    const index = this.enter(header)[0];
    const carried = header.parameters.slice(1);
    this.branch(this.compare('slt', index, count), round, after);
    this.enter(round);
    const next = body(index, carried);
    this.jump(header, [this.binary('add', index, word(1), true), ...next]);
    this.enter(after);
    return carried;
  }

  repeat(count: ir.Value, body: (index: ir.Value) => void): void {
    const round = (index: ir.Value): ir.Value[] => {
      body(index);
      return [];
    };
    this.fold(count, [], round);
  }

  /** A place to jump to, with the cleanups of this moment still pending. */
  target(parameters: readonly ir.Type[] = none): Target {
    return { block: this.block(parameters), cleanups: this.cleanups, reached: false };
  }

  /** Continues at `target`, if anything leads there. */
  arrive(target: Target): readonly ir.Value[] | undefined {
    return target.reached ? this.enter(target.block) : undefined;
  }

  defer(run: () => void): Cleanup {
    const outer = this.cleanups;
    this.cleanups = { run, outer, depth: (outer?.depth ?? 0) + 1 };
    return this.cleanups;
  }

  /** Drops a cleanup without running it, because its value has moved on. */
  forget(cleanup: Cleanup | undefined): void {
    if (!cleanup) return;
    if (cleanup.run === this.cleanups?.run) {
      this.cleanups = this.cleanups.outer;
      return;
    }
    const later: Cleanup[] = [];
    for (let at = this.cleanups; at && at.run !== cleanup.run; at = at.outer) later.push(at);
    this.cleanups = (later.at(-1)?.outer ?? this.cleanups)?.outer;
    for (const { run } of later.reverse()) this.defer(run);
  }

  /** Runs and drops the cleanups that came after `mark`, latest first. */
  unwind(mark: Cleanup | undefined): void {
    for (let top = this.cleanups; top && top !== mark; top = this.cleanups) {
      this.cleanups = top.outer;
      if (this.current) top.run();
    }
  }

  /** Runs `body`, then the cleanups that it has left. */
  enclosed<Result>(body: () => Result): Result {
    const mark = this.cleanups;
    const result = body();
    this.unwind(mark);
    return result;
  }

  /** Jumps to `exit`, by way of the cleanups in between, apart from `skipped`. */
  leave(exit: Exit, values: readonly ir.Value[] = none, skipped?: Cleanup): void {
    const pending = this.cleanups;
    const floor = exit.cleanups?.depth ?? 0;
    let args = values;
    for (let at = pending; at && at.depth > floor && this.current; at = at.outer) {
      if (at === skipped) continue;
      if (at.depth - floor >= leastShared && !(skipped && skipped.depth < at.depth)) {
        args = this.share(at, exit, args);
      }
      this.cleanups = at.outer;
      if (this.current) at.run();
    }
    this.cleanups = pending;
    if (!this.current) return;
    exit.reached = true;
    if (exit.block) this.jump(exit.block, args);
    else this.return(args);
  }

  /** From the second jump on, all that pass `cleanup` for `exit` use one copy of the code. */
  private share(cleanup: Cleanup, exit: Exit, args: readonly ir.Value[]): readonly ir.Value[] {
    cleanup.taken ??= new Map();
    if (!cleanup.taken.has(exit)) {
      cleanup.taken.set(exit, undefined);
      return args;
    }
    const written = cleanup.taken.get(exit);
    const block = written ?? this.block(args.map((value) => value.type));
    cleanup.taken.set(exit, block);
    this.jump(block, args);
    return written ? args : this.enter(block);
  }

  /** Abandons the operation being lowered, as control cannot come here. */
  diverge(): never {
    this.unreachable();
    throw deadEnd;
  }

  /** Lowers one branch of the program, which may end early by `diverge`. */
  attempt(body: () => void): void {
    const mark = this.cleanups;
    try {
      body();
    } catch (thrown) {
      if (thrown !== deadEnd) throw thrown;
    }
    this.cleanups = mark;
  }
}

function scalarSignature(args: readonly ir.Value[], result?: ir.Type): ir.CSignature {
  const parameters = args.map(({ type }) => ir.cScalar(type));
  return { parameters, result: result && ir.cScalar(result), fixed: undefined };
}

export interface Routine {
  /** Routines of one kind are told apart by `key`, and named after `label`. */
  readonly kind: string;
  readonly key: unknown;
  readonly label: () => string;
  readonly parameters: readonly ir.Type[];
  readonly results?: readonly ir.Type[];
  readonly attributes?: ir.FunctionAttributes;
}

type Writer<Result> = (emitter: Emitter, parameters: readonly ir.Value[]) => Result;

/** The name of a support function, which `write` fills in once. It returns what `write` does. */
export function routine(
  lowering: Lowering,
  described: Routine,
  write: Writer<readonly ir.Value[]> | Writer<void>,
): string {
  return lowering.symbol(described.kind, described.key, described.label, (name) => {
    lowering.pending.push(() => {
      const { parameters, results = none, attributes } = described;
      const func = ir.addFunction(
        lowering.module,
        name,
        { parameters, results },
        { ...attributes },
      );
      const emitter = new Emitter(lowering, func);
      emitter.return(write(emitter, emitter.parameters) ?? none);
      emitter.finish();
    });
  });
}
