import * as ir from '../../ir/index.ts';
import type { CallShape } from '../abi.ts';
import type { CodegenOptions } from '../options.ts';
import type { Unit } from '../units.ts';
import type { FunctionDebugInfo } from './debug.ts';
import { DebugInfo } from './debug.ts';
import { Metadata } from './metadata.ts';
import { floatText, globalName, resultsText, typeText } from './syntax.ts';

/** What the functions of one unit share, and what they have referred to so far. */
export class UnitWriter {
  readonly unit: Unit;
  readonly options: CodegenOptions;
  readonly metadata = new Metadata();
  readonly debug: DebugInfo;
  /** The spelling of each symbol in use. */
  readonly symbols = new Map<string, string>();
  /** The first direct call of each C function, which its declaration follows. */
  readonly calls = new Map<string, CallShape>();
  readonly intrinsics = new Set<string>();

  constructor(unit: Unit, options: CodegenOptions) {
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

  value(value: ir.Value): string {
    switch (value.kind) {
      case 'register':
      case 'slot':
        return `%v${value.id}`;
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

  typed(value: ir.Value): string {
    return `${typeText(value.type)} ${this.value(value)}`;
  }
}

/** The text of one function body. */
export class BodyWriter {
  readonly unit: UnitWriter;
  readonly debug: FunctionDebugInfo | undefined;
  /** Joined once, so that the pieces of each line are garbage as soon as the function ends. */
  readonly lines: string[] = [];
  /** The flags of float arithmetic in the current block, each after a space. */
  floatFlags = '';
  private location = '';
  private temporaries = 0;

  constructor(unit: UnitWriter, debug: FunctionDebugInfo | undefined) {
    this.unit = unit;
    this.debug = debug;
  }

  /** Code without a position counts as prologue, but LLVM insists on one for a call. */
  moveTo(position: ir.Position | undefined, isCall = false): void {
    const node = (position || isCall) && this.debug?.location(position);
    this.location = node ? `, !dbg ${node}` : '';
  }

  line(text: string): void {
    this.lines.push(`  ${text}${this.location}`);
  }

  /** Emits an instruction into the given register, or into a new one, and returns its name. */
  assign(text: string, register?: ir.Register): string {
    const name = register ? `%v${register.id}` : `%t${this.temporaries++}`;
    this.line(`${name} = ${text}`);
    return name;
  }

  /** Emits an instruction that yields nothing, one value, or a struct of several. */
  assignAll(text: string, results: readonly ir.Register[]): void {
    if (results.length === 0) this.line(text);
    else if (results.length === 1) this.assign(text, results[0]);
    else {
      const all = `${resultsText(results.map(({ type }) => type))} ${this.assign(text)}`;
      results.map((result, index) => this.assign(`extractvalue ${all}, ${index}`, result));
    }
  }

  /** Declares an intrinsic and returns the text of a call. A string argument is `TYPE VALUE`. */
  intrinsic(name: string, result: string, args: readonly (ir.Value | string)[]): string {
    const types = args.map((arg) =>
      typeof arg === 'string' ? arg.slice(0, arg.indexOf(' ')) : typeText(arg.type),
    );
    this.unit.intrinsics.add(`declare ${result} @llvm.${name}(${types.join(', ')})\n`);
    const texts = args.map((arg) => (typeof arg === 'string' ? arg : this.unit.typed(arg)));
    return `call ${result} @llvm.${name}(${texts.join(', ')})`;
  }

  /** The pointer `offset` bytes after `base`. */
  displace(base: ir.Value, offset: number): string {
    if (base.kind === 'symbol') return this.unit.value(ir.symbol(base.name, base.offset + offset));
    const text = this.unit.value(base);
    return offset ? this.assign(`getelementptr inbounds i8, ptr ${text}, i64 ${offset}`) : text;
  }
}
