// The state of lowering one program: its module, what is known of it, and the work still to do.

import type { ClassField, Fn, Local } from '../../check/typed/declarations.ts';
import type { Program } from '../../check/typed/program.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { Drops } from '../analysis/drops.ts';
import { Outliving } from '../analysis/outliving.ts';
import { Survey } from '../analysis/survey.ts';
import { holdsStruct } from '../analysis/traits.ts';
import { Writes } from '../analysis/writes.ts';
import type { LoweringOptimization, LowerOptions } from '../options.ts';
import type { Base } from '../patches/base.ts';
import { scalarsOf } from './shapes.ts';

const longestName = 160;

/** A 53-bit hash, to name a constant by its contents. */
export function digest(text: string): string {
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high + low, 0x9e3779b1) ^ (high >>> 15);
  }
  return ((high >>> 11) * 2 ** 32 + (low >>> 0)).toString(36);
}

function scalarTypesOf(type: Type): ir.Type[] {
  if (type.kind === 'vector') return scalarTypesOf(type.element);
  if (type.kind === 'struct' || type.kind === 'union' || type.kind === 'tuple') {
    return type.fields.flatMap((field) => scalarTypesOf(field.type));
  }
  return scalarsOf(type).map((leaf) => leaf.type);
}

export class Lowering {
  readonly module = ir.createModule();
  readonly program: Program;
  readonly options: LowerOptions;
  /** The earlier builds, if this is only a patch to them. */
  readonly base: Base | undefined;
  readonly survey: Survey;
  readonly writes: Writes;
  readonly drops: Drops;
  readonly outliving: Outliving;
  /** Whether counts are atomic. */
  readonly threaded: boolean;
  /** Whether the program reads counts, so that each must be exactly as the language says. */
  readonly literalCounts: boolean;
  /** Whether every borrowed value gets a count that no program can see, needed or not. */
  readonly countsEveryBorrow: boolean;
  /** Whether small blocks come from the runtime's free lists. */
  readonly pooled: boolean;
  /** The symbol of each function that is referred to. It grows as functions are lowered. */
  readonly functions = new Map<Fn, string>();
  /** The routines still to be written. */
  readonly pending: (() => void)[] = [];
  /** The symbols at which C calls functions, without those of earlier builds. */
  readonly pointers = new Map<Fn, string>();
  /** The symbol of the list of classes for a debugger, if this build has one. */
  classList: string | undefined;

  private readonly symbols = new Map<string, Map<unknown, string>>();
  private readonly nameUses = new Map<string, number>();
  /** The scalars that a cast lets the program see as another type. */
  private readonly reinterpreted = new Set<ir.Type>();

  constructor(program: Program, options: LowerOptions, base?: Base) {
    this.program = program;
    this.options = options;
    const main = options.entry === 'main' && program.main ? [program.main] : [];
    const roots = [...(base?.roots ?? program.unittests), ...main];
    this.base = base;
    this.module.isPatch = base !== undefined;
    this.survey = new Survey(program, roots, base);
    const threads = this.survey.mayStartThreads(options.foreignCode);
    this.threaded = threads || !this.allows('non-atomic-counts');
    this.literalCounts = this.survey.observesCounts(options.foreignCode);
    const needsMalloc = options.sanitize || this.survey.freesBlocks;
    this.pooled = !needsMalloc && this.allows('pool-allocator');
    this.countsEveryBorrow = options.plain === true && !this.literalCounts;
    this.drops = new Drops(this.survey);
    this.writes = new Writes(this.survey, threads);
    this.outliving = new Outliving(this.survey);
    if (this.optimizes('alias-classes')) this.findReinterpreted();
  }

  allows(optimization: LoweringOptimization): boolean {
    return !this.options.plain && !this.options.disabled?.has(optimization);
  }

  /** For the optimizations that a debug build goes without. */
  optimizes(optimization: LoweringOptimization): boolean {
    return this.options.optimize && this.allows(optimization);
  }

  /** Whether a variable lives in a box on the heap, since it may be in use after its scope. */
  isBoxed(local: Local): boolean {
    return (
      !local.byReference && (this.writes.isSharedWithHeap(local) || this.outliving.isKept(local))
    );
  }

  /** Whether copying or ending such a value may run code of the program, which may do anything. */
  mayRunHooks(type: Type): boolean {
    return this.countsEveryBorrow || this.survey.endIsObservable(type);
  }

  /** The alias of a variable or field. A struct is treated alike wherever it lies. */
  aliasOf(storage: Local | ClassField, own: string): string {
    if (this.writes.isExposed(storage)) return 'any';
    return holdsStruct(storage.type) ? 'element' : own;
  }

  aliasClass(alias: string, part: ir.Type, isLength = false): string {
    if (alias === 'any' || !this.optimizes('alias-classes')) return 'any';
    if (alias !== 'element') return alias;
    const scalar = part === 'i1' ? 'i32' : ir.elementOf(part);
    return this.reinterpreted.has(scalar) ? 'any' : `element.${isLength ? 'length' : scalar}`;
  }

  functionSymbol(fn: Fn): ir.SymbolAddress {
    let name = this.functions.get(fn);
    if (name === undefined) {
      name = this.base?.known(fn)?.symbol ?? this.uniqueName(fn.qualifiedName);
      if (!this.base && fn.span.file.id >= 0) this.module.shownNames.set(name, fn.qualifiedName);
      if (this.base?.defines(fn)) this.module.imports.add(name);
      else this.functions.set(fn, name);
    }
    return ir.symbol(name);
  }

  /** A function that an earlier build defines. */
  earlierSymbol(name: string): ir.SymbolAddress {
    this.module.imports.add(name);
    return ir.symbol(name);
  }

  /** The blocks that the program runs, in order. */
  unittests(): ir.SymbolAddress[] {
    const { base, program } = this;
    if (!base) return program.unittests.map((test) => this.functionSymbol(test));
    return base.revision.unittests.map((test) =>
      typeof test === 'string'
        ? this.earlierSymbol(base.symbolOf(test))
        : this.functionSymbol(test),
    );
  }

  /** The one symbol for `key` among those of its `kind`. The first request calls `define`. */
  symbol(kind: string, key: unknown, label: () => string, define?: (name: string) => void): string {
    let known = this.symbols.get(kind);
    if (!known) {
      known = new Map();
      this.symbols.set(kind, known);
    }
    let name = known.get(key);
    if (name === undefined) {
      name = this.uniqueName(`${kind}.${label()}`);
      known.set(key, name);
      define?.(name);
    }
    return name;
  }

  /** Constant bytes, one for each character, with a NUL after them. */
  bytes(text: string): ir.SymbolAddress {
    const define = (name: string): void => {
      const bytes = new Uint8Array(text.length + 1);
      for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
      const data = [{ kind: 'bytes', bytes } as const];
      this.module.globals.set(name, { name, align: 1, constant: true, data });
    };
    return ir.symbol(this.symbol('text', text, () => digest(text), define));
  }

  /** A C string in UTF-8. */
  text(text: string): ir.SymbolAddress {
    return this.bytes(/^[ -~]*$/.test(text) ? text : utf8Bytes(text));
  }

  table(kind: string, key: unknown, label: () => string, data: () => ir.Datum[]): ir.SymbolAddress {
    const define = (name: string): void => {
      this.module.globals.set(name, { name, align: 8, constant: true, data: data() });
    };
    return ir.symbol(this.symbol(kind, key, label, define));
  }

  /** Zeroed memory. With `perThread`, each thread has its own. */
  variable(
    kind: string,
    key: unknown,
    label: string,
    size: number,
    perThread: boolean,
  ): ir.Constant {
    const define = (name: string): void => {
      const threadLocal = perThread && this.threaded;
      const data = [{ kind: 'zeros', size } as const];
      this.module.globals.set(name, { name, align: 8, threadLocal, data });
    };
    return ir.symbol(this.symbol(kind, key, () => label, define));
  }

  /** Zeroed memory for each thread, which a build has in common with all its patches. */
  commonVariable(name: string, size: number): ir.Constant {
    this.module.globals.set(name, {
      name,
      align: 8,
      threadLocal: this.threaded,
      data: [{ kind: 'zeros', size }],
      exported: true,
      replaceable: true,
    });
    return ir.symbol(name);
  }

  /** A variable that C defines. */
  external(name: string, threadLocal = false): ir.Value {
    const { globals } = this.module;
    if (!globals.has(name)) globals.set(name, { name, align: 1, threadLocal });
    return ir.symbol(name);
  }

  private uniqueName(wanted: string): string {
    let name = wanted.includes('.') ? wanted : `neat.${wanted}`;
    if (name.length > longestName) name = `${name.slice(0, longestName)}~${digest(name)}`;
    const uses = this.nameUses.get(name) ?? 0;
    this.nameUses.set(name, uses + 1);
    if (uses > 0) return this.uniqueName(`${name}#${uses + 1}`);
    if (this.base) name += `@${this.base.summary.generation}`;
    this.module.shownNames.set(name, name);
    return name;
  }

  private findReinterpreted(): void {
    for (const [from, to] of this.survey.reinterpretations) {
      const seen = scalarTypesOf(to);
      const isMixed = from.kind === 'void' || new Set([...scalarTypesOf(from), ...seen]).size > 1;
      if (isMixed) for (const scalar of seen) this.reinterpreted.add(scalar);
    }
  }
}

/** The UTF-8 form of a text, with one character for each byte. */
export function utf8Bytes(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}

/** State that one part of lowering keeps for each program. */
export function perProgram<State>(
  create: (lowering: Lowering) => State,
): (lowering: Lowering) => State {
  const states = new WeakMap<Lowering, State>();
  return (lowering) => {
    let state = states.get(lowering);
    if (state === undefined) {
      state = create(lowering);
      states.set(lowering, state);
    }
    return state;
  };
}
