import type * as ir from '../ir/index.ts';

export interface LowerOptions {
  readonly optimize: boolean;
  readonly boundsChecks: boolean;
  /** Keeps every named variable in memory and describes it to the debugger. */
  readonly debugVariables: boolean;
  /** Every block comes from `malloc`, where a sanitizer can watch it. */
  readonly sanitize: boolean;
  /** Lists the objects that are still alive when `main` returns. */
  readonly checkLeaks: boolean;
  /** Other object files are linked in, which may start threads or read counts. */
  readonly foreignCode: boolean;
  /** The target's C compiler only emulates thread-local variables, so the runtime has none. */
  readonly emulatesThreadLocals?: boolean;
  /** With `one-unittest`, the program's argument is the index of the only block to run. */
  readonly entry: 'main' | 'no-main' | 'one-unittest';
  /** A later build may replace its functions, and use all of its symbols. */
  readonly patchable?: boolean;
  /** Leaves out every optimization and counts every borrow, as a reference for other builds. */
  readonly plain?: boolean;
  /** Names of optimizations to leave out. */
  readonly disabled?: ReadonlySet<string> | undefined;
  /** Called with `lower`, and then with the name of each pass that has run. */
  readonly afterPass?: ((name: string, module: ir.Module) => void) | undefined;
}

/** The optimizations that need the typed tree, and so happen while it is lowered. */
export const loweringOptimizations = [
  'devirtualize',
  'non-atomic-counts',
  'sharing',
  'borrow',
  'cursors',
  'move',
  'single-lookup',
  'direct-entries',
  'reuse-tail',
  'pool-allocator',
  'alias-classes',
] as const;

export type LoweringOptimization = (typeof loweringOptimizations)[number];
