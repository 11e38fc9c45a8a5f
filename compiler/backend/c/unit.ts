/** One unit as GNU C. It includes no header, so the program's declarations meet no others. */
import type * as ir from '../../ir/index.ts';
import { shapeOfFunction } from '../abi.ts';
import type { CodegenOptions } from '../options.ts';
import type { Unit } from '../units.ts';
import { DebugTypes } from './debug.ts';
import { printFunction } from './function.ts';
import { quote, Symbols } from './symbols.ts';
import { CTypes } from './types.ts';
import type { UnitContext } from './writer.ts';

function directCallees(module: ir.Module, func: ir.Func): ir.Func[] {
  return func.blocks.flatMap(({ instructions }) =>
    instructions.flatMap(({ op, operands: [callee] }) => {
      const isDirect = (op === 'call' || op === 'callC') && callee.kind === 'symbol';
      return (isDirect && module.functions.get(callee.name)) || [];
    }),
  );
}

/** GCC refuses a program in which `always_inline` functions call each other in a circle. */
function canForceInline(module: ir.Module, func: ir.Func): boolean {
  const reached = new Set(directCallees(module, func));
  for (const callee of reached) {
    if (callee.attributes.inline !== 'always') continue;
    for (const next of directCallees(module, callee)) reached.add(next);
  }
  return !reached.has(func);
}

function optimizationAttributes({ unit }: UnitContext, func: ir.Func): string[] {
  const { cold, inline, freshResult, parameters = [] } = func.attributes;
  const attributes: string[] = [];
  if (cold) attributes.push('cold');
  if (freshResult && func.results.join() === 'ptr') attributes.push('malloc');
  if (inline === 'never') attributes.push('noinline');
  if (inline === 'always' && canForceInline(unit.module, func)) attributes.push('always_inline');
  const nonnull = func.blocks[0].parameters.flatMap(({ type }, index) =>
    type === 'ptr' && parameters[index]?.nonnull ? [index + 1] : [],
  );
  if (nonnull.length > 0) attributes.push(`nonnull(${nonnull.join(', ')})`);
  if (func.blocks.some(({ loop }) => loop?.reorder)) {
    attributes.push('optimize("associative-math", "no-signed-zeros", "no-trapping-math")');
  }
  return attributes;
}

function prototype(context: UnitContext, func: ir.Func): string {
  const { options, symbols, types, unit } = context;
  const { exported, inline, noReturn, replaceable } = func.attributes;
  const attributes = options.optimize ? optimizationAttributes(context, func) : [];
  if (noReturn) attributes.push('noreturn');
  if (replaceable) attributes.push('weak');
  // Debuggers and backtraces show the symbol, which is the Neat name, only if it is external.
  const isNamed = options.debugInfo !== 'none' && !options.optimize;
  const isStatic = !exported && unit.linkageOf(func.name) === 'private' && !isNamed;
  const isInline = isStatic && options.optimize && (inline === 'always' || inline === 'hint');
  return (
    (isStatic ? 'static ' : '') +
    (isInline ? 'inline ' : '') +
    `${types.signature(shapeOfFunction(func), symbols.identifier(func.name))} ` +
    symbols.label(func.name) +
    (attributes.length > 0 ? ` __attribute__((${attributes.join(', ')}));\n` : ';\n')
  );
}

function field(context: UnitContext, datum: ir.Datum, name: string): [string, string] {
  if (datum.kind === 'bytes') return [`char ${name}[${datum.bytes.length}];`, quote(datum.bytes)];
  if (datum.kind === 'zeros') return [`char ${name}[${datum.size}];`, '{}'];
  return [`${context.types.value(datum.type)} ${name};`, context.symbols.constant(datum)];
}

/** Globals may refer to each other, so all are declared before any is defined. */
function printGlobal(context: UnitContext, global: ir.Global): [string, string] {
  const { symbols, unit } = context;
  const name = symbols.identifier(global.name);
  const fields = (global.data ?? []).map((datum, index) => field(context, datum, `f${index}`));
  const members = fields.map(([member]) => member).join(' ');
  const isStatic = !global.exported && unit.linkageOf(global.name) === 'private';
  const kind = `${global.threadLocal ? '__thread ' : ''}${global.constant ? 'const ' : ''}`;
  const type = global.debugType ? context.debugTypes.name(global.debugType) : `struct g_${name}`;
  const weak = global.replaceable ? ' __attribute__((weak))' : '';
  const variable = `${kind}${type} ${name}`;
  const values = fields.map(([, value]) => (global.debugType ? `(void *)${value}` : value));
  return [
    `struct __attribute__((packed, aligned(${global.align}))) g_${name} { ${members} };\n` +
      `${isStatic ? 'static' : 'extern'} ${variable} ${symbols.label(global.name)}${weak};\n`,
    `${isStatic ? 'static ' : ''}${variable} = {${values.join(', ')}};\n`,
  ];
}

const barrierFallback = `#if !__has_builtin(__builtin_assoc_barrier)
#define __builtin_assoc_barrier(x) (x)
#endif
`;

export function printCUnit(unit: Unit, options: CodegenOptions): string {
  const types = new CTypes();
  const symbols = new Symbols(unit, types);
  const context = { unit, options, types, symbols, debugTypes: new DebugTypes() };
  const prototypes = unit.functions.map((func) => prototype(context, func));
  const globals = unit.globals.map((global) => printGlobal(context, global));
  // Functions without a position come first, where no `#line` has yet claimed them for a source.
  const functions = unit.functions
    .toSorted((a, b) => Number(a.debug !== undefined) - Number(b.debug !== undefined))
    .map((func) => printFunction(context, func));
  return [
    barrierFallback + types.print() + context.debugTypes.print(),
    symbols.declarations + prototypes.join(''),
    globals.map(([declaration]) => declaration).join(''),
    globals.map(([, definition]) => definition).join(''),
    functions.join('\n'),
  ].join('\n');
}
