import type * as ir from '../../ir/index.ts';
import { shapeOfCall, shapeOfFunction } from '../abi.ts';
import { builtins, pureFunctions } from '../builtins.ts';
import type { CodegenOptions } from '../options.ts';
import { targetTriples } from '../options.ts';
import type { UnitHead } from '../units.ts';
import { printFunction } from './function.ts';
import { parameterText, quote, resultsText, typeText } from './syntax.ts';
import { UnitWriter } from './writer.ts';

function datumType(datum: ir.Datum): string {
  if (datum.kind === 'bytes') return `[${datum.bytes.length} x i8]`;
  if (datum.kind === 'zeros') return `[${datum.size} x i8]`;
  return datum.type === 'i1' ? 'i8' : typeText(datum.type);
}

function datumText(writer: UnitWriter, datum: ir.Datum): string {
  const type = datumType(datum);
  if (datum.kind === 'bytes') return `${type} c${quote(datum.bytes)}`;
  return `${type} ${datum.kind === 'zeros' ? 'zeroinitializer' : writer.constant(datum)}`;
}

function dataText(writer: UnitWriter, data: readonly ir.Datum[]): string {
  if (data.length === 1) return datumText(writer, data[0]);
  const values = data.map((datum) => datumText(writer, datum));
  return `<{ ${data.map(datumType).join(', ')} }> <{ ${values.join(', ')} }>`;
}

/** A thread-local variable is ours or the runtime's, so its offset is fixed at the link. */
const ownThreadLocal = 'thread_local(localexec) ';

const runtimeVariables: ReadonlySet<string> = new Set(['neat_main_cache', 'neat_is_alone']);

function printGlobal(writer: UnitWriter, global: ir.Global): string {
  const data = dataText(writer, global.data ?? []);
  const visible = global.replaceable ? 'weak dso_local' : 'dso_local';
  const isShared = global.exported || writer.unit.linkageOf(global.name) === 'shared';
  const linkage = isShared ? visible : 'internal';
  const kind = `${global.threadLocal ? ownThreadLocal : ''}${global.constant ? 'constant' : 'global'}`;
  const { name, align, debugType } = global;
  const debug = debugType ? `, !dbg ${writer.debug.global(name, debugType)}` : '';
  return `${writer.symbol(name)} = ${linkage} ${kind} ${data}, align ${align}${debug}\n`;
}

/** Calls carry their own types, so any one signature serves to declare a function. */
function printDeclaration(writer: UnitWriter, name: string): string {
  const { module } = writer.unit;
  const symbol = writer.symbol(name);
  const global = module.globals.get(name);
  if (global) {
    const place = global.threadLocal ? ownThreadLocal : '';
    // The runtime is linked statically, so its variables need no table of addresses.
    const isLinkedIn = global.data !== undefined || runtimeVariables.has(name);
    return `${symbol} = external ${isLinkedIn ? 'dso_local ' : ''}${place}global [0 x i8]\n`;
  }
  const func = module.functions.get(name);
  const call = writer.calls.get(name);
  const shape = func ? shapeOfFunction(func) : call && shapeOfCall(call);
  const isOurs = func !== undefined || module.shownNames.has(name);
  const declare = isOurs ? 'declare dso_local' : 'declare';
  if (!shape) return `${declare} void ${symbol}() nounwind\n`;
  const parameters = shape.parameters.slice(0, shape.fixed).map((_, i) => parameterText(shape, i));
  if (shape.fixed !== undefined) parameters.push('...');
  const { optimize, fastMath } = writer.options;
  const isOpaque = optimize && !fastMath && !isOurs && !builtins.has(name);
  const purity = optimize && !isOurs && pureFunctions.has(name) ? ' readonly willreturn' : '';
  const attributes = (isOpaque ? 'nounwind nobuiltin' : 'nounwind') + purity;
  return `${declare} ${resultsText(shape.results)} ${symbol}(${parameters.join(', ')}) ${attributes}\n`;
}

function commonAttributes({ optimize, debugInfo, sanitize, target }: CodegenOptions): string {
  const attributes = ['nounwind', 'uwtable'];
  if (sanitize) attributes.push(`sanitize_${sanitize}`);
  // Backtraces go by the unwind tables, and a frame pointer adds 3% to the time that LLVM takes.
  if (sanitize || (!optimize && debugInfo === 'full')) attributes.push('"frame-pointer"="all"');
  // An access through a null pointer must stay, to stop the program there.
  if (optimize) attributes.push('null_pointer_is_valid');
  // A large frame must touch the guard page, or an overflow would go unnoticed.
  if (target === 'linux') attributes.push('"probe-stack"="inline-asm"');
  return attributes.join(' ');
}

/** Prints each function as it is given, and keeps only the text. */
export class LlvmUnitPrinter {
  readonly name: string;
  private readonly writer: UnitWriter;
  private readonly globals: string[] = [];
  private readonly functions: string[] = [];

  constructor(unit: UnitHead, options: CodegenOptions) {
    this.name = unit.name;
    this.writer = new UnitWriter(unit, options);
  }

  get isEmpty(): boolean {
    return this.functions.length === 0;
  }

  addFunction(func: ir.Func): void {
    const { writer } = this;
    writer.defined.add(func.name);
    writer.calls.delete(func.name);
    this.functions.push(printFunction(writer, func));
  }

  /** Takes from `unplaced` the globals that the unit reaches, or else all of them. */
  addGlobals(unplaced: Map<string, ir.Global>, takesAll: boolean): void {
    const { writer } = this;
    for (const name of (takesAll ? unplaced : writer.symbols).keys()) {
      const global = unplaced.get(name);
      if (!global) continue;
      unplaced.delete(name);
      writer.defined.add(name);
      this.globals.push(printGlobal(writer, global));
    }
  }

  print(): string {
    const { writer } = this;
    const { options } = writer;
    const declarations = [...writer.symbols.keys()]
      .filter((name) => !writer.defined.has(name))
      .map((name) => printDeclaration(writer, name));
    const head = `source_filename = "${this.name}"\ntarget triple = "${targetTriples[options.target]}"\n`;
    return [
      head,
      this.globals.join(''),
      declarations.join('') + [...writer.intrinsics.values()].join(''),
      ...this.functions,
      `attributes #0 = { ${commonAttributes(options)} }\n`,
      writer.debug.print() + writer.metadata.take(),
    ].join('\n');
  }
}
