/** One unit as textual LLVM IR, in the syntax that LLVM 15 to 19 all accept. */
import type * as ir from '../../ir/index.ts';
import { shapeOfCall, shapeOfFunction } from '../abi.ts';
import type { CodegenOptions } from '../options.ts';
import { targetTriples } from '../options.ts';
import type { Unit } from '../units.ts';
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

function printGlobal(writer: UnitWriter, global: ir.Global): string {
  const data = dataText(writer, global.data ?? []);
  const linkage = global.exported || writer.unit.isShared ? 'dso_local' : 'internal';
  const kind = `${global.threadLocal ? 'thread_local ' : ''}${global.constant ? 'constant' : 'global'}`;
  return `${writer.symbol(global.name)} = ${linkage} ${kind} ${data}, align ${global.align}\n`;
}

/** Calls carry their own types, so any one signature serves to declare a function. */
function printDeclaration(writer: UnitWriter, name: string): string {
  const { module } = writer.unit;
  const symbol = writer.symbol(name);
  const global = module.globals.get(name);
  if (global) {
    const place = global.threadLocal ? 'thread_local ' : '';
    return `${symbol} = external ${global.data ? 'dso_local ' : ''}${place}global [0 x i8]\n`;
  }
  const func = module.functions.get(name);
  const call = writer.calls.get(name);
  const shape = func ? shapeOfFunction(func) : call && shapeOfCall(call);
  if (!shape) return `declare void ${symbol}() nounwind\n`;
  const parameters = shape.parameters.slice(0, shape.fixed).map((_, i) => parameterText(shape, i));
  if (shape.fixed !== undefined) parameters.push('...');
  const head = `${func ? 'dso_local ' : ''}${resultsText(shape.results)} ${symbol}`;
  return `declare ${head}(${parameters.join(', ')}) nounwind\n`;
}

function commonAttributes({ optimize, debugInfo, sanitize, target }: CodegenOptions): string {
  const attributes = ['nounwind', 'uwtable'];
  if (sanitize) attributes.push(`sanitize_${sanitize}`);
  // Backtraces go by the unwind tables, and a frame pointer adds 3% to the time that LLVM takes.
  if (sanitize || (!optimize && debugInfo === 'full')) attributes.push('"frame-pointer"="all"');
  // A large frame must touch the guard page, or an overflow would go unnoticed.
  if (target === 'linux') attributes.push('"probe-stack"="inline-asm"');
  return attributes.join(' ');
}

export function printLlvmUnit(unit: Unit, options: CodegenOptions): string {
  const writer = new UnitWriter(unit, options);
  const globals = unit.globals.map((global) => printGlobal(writer, global));
  const functions = unit.functions.map((func) => printFunction(writer, func));
  const defined = new Set([...unit.globals, ...unit.functions].map(({ name }) => name));
  const declarations = [...writer.symbols.keys()]
    .filter((name) => !defined.has(name))
    .map((name) => printDeclaration(writer, name));
  return [
    `source_filename = "${unit.name}"\ntarget triple = "${targetTriples[options.target]}"\n`,
    globals.join(''),
    functions.join('\n'),
    declarations.join('') + [...writer.intrinsics.values()].join(''),
    `attributes #0 = { ${commonAttributes(options)} }\n`,
    writer.debug.print() + writer.metadata.take(),
  ].join('\n');
}
