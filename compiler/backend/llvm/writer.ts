import * as ir from '../../ir/index.ts';
import type { CodegenOptions } from '../options.ts';
import type { UnitHead } from '../units.ts';
import type { FunctionDebugInfo } from './debug.ts';
import { DebugInfo } from './debug.ts';
import { Metadata } from './metadata.ts';
import { floatText, globalName, resultsText, typeText } from './syntax.ts';

/** What the functions of one unit share, and what they have referred to so far. */
export class UnitWriter {
  readonly unit: UnitHead;
  readonly options: CodegenOptions;
  readonly metadata = new Metadata();
  readonly debug: DebugInfo;
  /** The spelling of each symbol in use. */
  readonly symbols = new Map<string, string>();
  /** The first direct call of each function not yet defined, which a declaration can follow. */
  readonly calls = new Map<string, ir.InstructionOf<'call' | 'callC'>>();
  readonly defined = new Set<string>();
  /** The declaration of each intrinsic in use, by its name. */
  readonly intrinsics = new Map<string, string>();

  constructor(unit: UnitHead, options: CodegenOptions) {
    this.unit = unit;
    this.options = options;
    this.debug = new DebugInfo(this.metadata, options);
  }

  symbol(name: string): string {
    let text = this.symbols.get(name);
    if (!text) {
      text = globalName(this.unit.linkName(name));
      this.symbols.set(name, text);
    }
    return text;
  }

  constant(value: ir.Constant): string {
    switch (value.kind) {
      case 'int':
        return `${value.value}`;
      case 'float':
        return floatText(value.value);
      case 'zero':
        return value.type === 'ptr' ? 'null' : 'zeroinitializer';
      case 'symbol': {
        const base = this.symbol(value.name);
        return value.offset ? `getelementptr (i8, ptr ${base}, i64 ${value.offset})` : base;
      }
    }
  }
}

const numbers: string[] = [];

function numbered(index: number): string {
  numbers[index] ??= `%${index}`;
  return numbers[index];
}

/** Whatever has an id in a function. */
type Local = ir.Register | ir.Slot | ir.Block;

/**
 * The text of one function body. Values and blocks get numbers, which cost LLVM less than names
 * but must count up in the order of their definitions.
 */
export class BodyWriter {
  readonly unit: UnitWriter;
  readonly debug: FunctionDebugInfo | undefined;
  /** The flags of float arithmetic in the current block, each after a space. */
  floatFlags = '';
  private text = '';
  private position: ir.Position | undefined;
  /** What follows each instruction: its location, if it has one, and the line break. */
  private ending = '\n';
  private readonly names: (string | undefined)[];
  private count = 0;
  /** Locations serve only to say where a program has failed, and each costs LLVM time. */
  private readonly locatesOnlyFailures: boolean;
  private hasLocation = false;

  constructor(unit: UnitWriter, func: ir.Func, debug: FunctionDebugInfo | undefined) {
    this.unit = unit;
    this.debug = debug;
    this.names = new Array(func.nextId);
    const { debugInfo, optimize, sanitize } = unit.options;
    this.locatesOnlyFailures = debugInfo === 'lines' && !optimize && !sanitize;
  }

  /** Gives `local` the next number, unless an earlier use has given it a name. */
  define(local: Local): string {
    const name = this.names[local.id] ?? numbered(this.count++);
    this.names[local.id] = name;
    return name;
  }

  nameOf(local: Local): string {
    const name = this.names[local.id] ?? `%v${local.id}`;
    this.names[local.id] = name;
    return name;
  }

  value(value: ir.Value): string {
    const isLocal = value.kind === 'register' || value.kind === 'slot';
    return isLocal ? (this.names[value.id] ?? this.nameOf(value)) : this.unit.constant(value);
  }

  typed(value: ir.Value): string {
    return `${typeText(value.type)} ${this.value(value)}`;
  }

  /** As `moveTo`, for code that cannot fail. A function needs one row to have any in the table. */
  passBy(position: ir.Position | undefined): void {
    this.moveTo(this.locatesOnlyFailures && this.hasLocation ? undefined : position);
  }

  /** Code without a position counts as prologue, but LLVM insists on one for a call. */
  moveTo(position: ir.Position | undefined, isCall = false): void {
    if (!this.debug || (position && position === this.position)) return;
    this.position = position;
    if (position) this.hasLocation = true;
    this.ending = position || isCall ? `, !dbg ${this.debug.location(position)}\n` : '\n';
  }

  line(text: string): void {
    this.text += `  ${text}${this.ending}`;
  }

  /** The lines since the last call. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  /** Emits an instruction into the given register, or into a new one, and returns its name. */
  assign(text: string, register?: ir.Register | ir.Slot): string {
    const name = register ? this.define(register) : numbered(this.count++);
    this.text += `  ${name} = ${text}${this.ending}`;
    return name;
  }

  /** Emits an instruction that yields nothing, one value, or a struct of several. */
  assignAll(text: string, results: readonly ir.Register[]): void {
    if (results.length === 0) this.line(text);
    else if (results.length === 1) this.assign(text, results[0]);
    else this.unpack(this.assign(text), results);
  }

  private unpack(struct: string, results: readonly ir.Register[]): void {
    const all = `${resultsText(results.map(({ type }) => type))} ${struct}`;
    results.map((result, index) => this.assign(`extractvalue ${all}, ${index}`, result));
  }

  /** Declares an intrinsic and returns the text of a call. A string argument is `TYPE VALUE`. */
  intrinsic(name: string, result: string, args: readonly (ir.Value | string)[]): string {
    const { intrinsics } = this.unit;
    if (!intrinsics.has(name)) {
      const types = args.map((arg) =>
        typeof arg === 'string' ? arg.slice(0, arg.indexOf(' ')) : typeText(arg.type),
      );
      intrinsics.set(name, `declare ${result} @llvm.${name}(${types.join(', ')})\n`);
    }
    const texts = args.map((arg) => (typeof arg === 'string' ? arg : this.typed(arg)));
    return `call ${result} @llvm.${name}(${texts.join(', ')})`;
  }

  /** The pointer `offset` bytes after `base`, for the load or store that follows. */
  displace(base: ir.Value, offset: number): string {
    if (offset === 0) return this.value(base);
    if (base.kind === 'symbol') return this.value(ir.symbol(base.name, base.offset + offset));
    // It becomes part of that instruction, so it needs no location.
    const name = numbered(this.count++);
    this.text += `  ${name} = getelementptr inbounds i8, ptr ${this.value(base)}, i64 ${offset}\n`;
    return name;
  }
}
