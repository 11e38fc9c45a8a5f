import type * as ir from '../../ir/index.ts';
import type { CodegenOptions } from '../options.ts';
import type { Unit } from '../units.ts';
import type { DebugTypes } from './debug.ts';
import type { Namesakes } from './namesakes.ts';
import type { Symbols } from './symbols.ts';
import { quote } from './symbols.ts';
import type { CTypes } from './types.ts';

export interface UnitContext {
  readonly unit: Unit;
  readonly options: CodegenOptions;
  readonly types: CTypes;
  readonly symbols: Symbols;
  readonly debugTypes: DebugTypes;
}

/** Longer expressions are cut up, to keep them readable and within GCC's nesting limits. */
const longestExpression = 160;

/** By the id of each register, its uses. One outside the block that computes it counts twice. */
function countUses(func: ir.Func): (number | undefined)[] {
  const counts = new Array<number | undefined>(func.nextId);
  const homes = new Array<ir.Block | undefined>(func.nextId);
  const use = (values: readonly ir.Value[], block: ir.Block): void => {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value.kind !== 'register') continue;
      counts[value.id] = (counts[value.id] ?? 0) + (homes[value.id] === block ? 1 : 2);
    }
  };
  func.blocks.forEach((block) => {
    const { instructions, terminator } = block;
    for (let index = 0; index < instructions.length; index++) {
      const { operands, results } = instructions[index];
      use(operands, block);
      if (results.length === 1) homes[results[0].id] = block;
    }
    use(terminator.operands, block);
    for (const { args } of terminator.edges) use(args, block);
  });
  return counts;
}

/**
 * The statements of one function. A value with one use waits to become part of that use's
 * expression, which spares GCC most temporaries. Every expression is safe as an operand.
 */
export class BodyWriter {
  readonly context: UnitContext;
  readonly types: CTypes;
  /** Set in a function that GCC may reassociate, for the blocks where it must not. */
  keepsFloatOrder = false;
  readonly pieces: string[] = [];
  /** The registers that need a C variable. */
  readonly variables: ir.Register[] = [];
  private readonly slotNames: ReadonlyMap<ir.Slot, string>;
  private readonly namesakes: Namesakes;
  /** The declarations of the copies in the block that is open, if one is. */
  private copies = '';
  private readonly uses: readonly (number | undefined)[];
  private readonly waiting = new Map<ir.Register, string>();
  /** Those of the waiting values that read memory, and so cannot pass a statement. */
  private readonly reading = new Set<ir.Register>();
  private tookReader = false;
  private position: ir.Position | undefined;
  private written: ir.Position | undefined;

  constructor(
    context: UnitContext,
    func: ir.Func,
    slotNames: ReadonlyMap<ir.Slot, string>,
    namesakes: Namesakes,
  ) {
    this.context = context;
    this.types = context.types;
    this.slotNames = slotNames;
    this.namesakes = namesakes;
    this.uses = countUses(func);
    this.written = context.options.debugInfo === 'none' ? undefined : func.debug?.position;
  }

  /** A read can fail, so it must not wait for an expression on another line. */
  moveTo(position: ir.Position | undefined): void {
    const leavesLine = this.written && position && position.line !== this.position?.line;
    if (leavesLine) for (const register of this.reading) this.settled(register);
    this.position = position;
  }

  /** The text of a value, which may be used only once. */
  value(value: ir.Value): string {
    if (value.kind === 'slot') {
      const name = this.slotNames.get(value);
      return name && !this.namesakes.canHide(name) ? `((ptr)&${name})` : `_s${value.id}`;
    }
    if (value.kind !== 'register') return this.context.symbols.constant(value);
    const text = this.waiting.get(value);
    if (text === undefined) return `_v${value.id}`;
    this.waiting.delete(value);
    if (this.reading.delete(value)) this.tookReader = true;
    return text;
  }

  /** The text of a value that is computed here and now, and may be repeated. */
  settled(value: ir.Value): string {
    if (value.kind === 'register' && this.waiting.has(value)) {
      const tookReader = this.tookReader;
      this.raw(`${this.variable(value)} = ${this.value(value)};`);
      this.tookReader = tookReader;
    }
    return this.value(value);
  }

  /** Gives the register a variable and returns its name. */
  variable(register: ir.Register): string {
    this.variables.push(register);
    return `_v${register.id}`;
  }

  /** Defines a register by an expression without side effects. */
  define(register: ir.Register, text: string, readsMemory = false): void {
    if (this.uses[register.id] === 1 && text.length < longestExpression) {
      this.waiting.set(register, text);
      if (readsMemory || this.tookReader) this.reading.add(register);
    } else this.raw(`${this.variable(register)} = ${text};`);
    this.tookReader = false;
  }

  /** Emits a statement that may write memory, after the reads that came before it. */
  statement(text: string): void {
    if (this.reading.size > 0) for (const register of this.reading) this.settled(register);
    this.raw(text);
    this.tookReader = false;
  }

  /** With debug information, all the code of a source line goes on one line of C. */
  raw(text: string): void {
    const { written } = this;
    if (!written) {
      this.pieces.push(`\n  ${text}`);
      return;
    }
    const position = this.position ?? written;
    const isSameFile = position.file === written.file;
    const startsLine = !isSameFile || position.line !== written.line;
    this.updateCopies(position, startsLine);
    if (startsLine) {
      const file = isSameFile ? '' : ` ${quote(position.file)}`;
      this.pieces.push(`\n#line ${position.line}${file}\n `);
      this.written = position;
    }
    this.pieces.push(` ${text}`);
  }

  /** Line 0 has no entry, so the copies are made by the time that a debugger stops at the line. */
  private updateCopies(position: ir.Position, startsLine: boolean): void {
    const copies = this.namesakes.copiesAt(position);
    if (copies.length === 0 && !this.copies) return;
    if (startsLine) this.pieces.push('\n#line 0\n');
    const declared = copies
      .map(({ copy, original }) => ` __typeof__(${original}) ${copy};`)
      .join('');
    if (declared !== this.copies) {
      this.closeCopies();
      if (declared) this.pieces.push(` {${declared}`);
      this.copies = declared;
    }
    for (const { copy, original } of copies) this.pieces.push(` ${copy} = ${original};`);
  }

  closeCopies(): void {
    if (this.copies) this.pieces.push(' }');
    this.copies = '';
  }

  label(block: ir.Block): void {
    this.pieces.push(this.written ? ` b${block.id}:;` : `\nb${block.id}:;`);
  }
}
