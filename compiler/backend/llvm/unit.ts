/** One unit as textual LLVM IR, in the syntax that LLVM 15 to 19 all accept. */
import type * as ir from '../../ir/index.ts';
import { shapeOfFunction } from '../abi.ts';
import type { CodegenOptions } from '../options.ts';
import { targetTriples } from '../options.ts';
import type { Unit } from '../units.ts';
import { printFunction } from './function.ts';
import { parameterText, quote, resultsText, typeText } from './syntax.ts';
import { UnitWriter } from './writer.ts';

function datumText(writer: UnitWriter, datum: ir.Datum): [type: string, value: string] {
  if (datum.kind === 'bytes') return [`[${datum.bytes.length} x i8]`, `c${quote(datum.bytes)}`];
  if (datum.kind === 'zeros') return [`[${datum.size} x i8]`, 'zeroinitializer'];
  return [datum.type === 'i1' ? 'i8' : typeText(datum.type), writer.value(datum)];
}

function printGlobal(writer: UnitWriter, global: ir.Global): string {
  const pieces = (global.data ?? []).map((datum) => datumText(writer, datum));
  const type = `<{ ${pieces.map(([each]) => each).join(', ')} }>`;
  const value = `<{ ${pieces.map((piece) => piece.join(' ')).join(', ')} }>`;
  const linkage = global.exported || writer.unit.isShared ? 'dso_local' : 'internal';
  const kind = `${global.threadLocal ? 'thread_local ' : ''}${global.constant ? 'constant' : 'global'}`;
  return `${writer.symbol(global.name)} = ${linkage} ${kind} ${type} ${value}, align ${global.align}\n`;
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
  const shape = func ? shapeOfFunction(func) : writer.calls.get(name);
  if (!shape) return `declare void ${symbol}() nounwind\n`;
  const parameters = shape.parameters.slice(0, shape.fixed).map((_, i) => parameterText(shape, i));
  if (shape.fixed !== undefined) parameters.push('...');
  const head = `${func ? 'dso_local ' : ''}${resultsText(shape.results)} ${symbol}`;
  return `declare ${head}(${parameters.join(', ')}) nounwind\n`;
}

function commonAttributes({ optimize, sanitize, target }: CodegenOptions): string {
  const attributes = ['nounwind', 'uwtable'];
  if (sanitize) attributes.push(`sanitize_${sanitize}`);
  if (sanitize || !optimize) attributes.push('"frame-pointer"="all"');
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
    declarations.join('') + [...writer.intrinsics].join(''),
    `attributes #0 = { ${commonAttributes(options)} }\n`,
    writer.debug.print() + writer.metadata.print(),
  ].join('\n');
}
