import * as ir from '../../ir/index.ts';
import { shapeOfFunction } from '../abi.ts';
import { hintedLoops, reorderedBlocks } from '../loops.ts';
import { prologue } from '../prologue.ts';
import { type NamedParameter, nameParameters, nameVariables } from './debug.ts';
import { writeInstruction } from './instructions.ts';
import { Namesakes } from './namesakes.ts';
import { intText, quote } from './symbols.ts';
import type { UnitContext } from './writer.ts';
import { BodyWriter } from './writer.ts';

/** The arguments are all read before any parameter is assigned, since they may swap. */
function edgeText(out: BodyWriter, { target, args }: ir.Edge, next?: ir.Block): string {
  const jump = target === next ? '' : `goto b${target.id};`;
  if (args.length === 0) return jump;
  const moves = target.parameters
    .map((parameter, index) => ({ parameter, arg: args[index] }))
    .filter(({ parameter, arg }) => parameter !== arg);
  if (moves.length === 0) return jump;
  if (moves.length === 1)
    return `{ _v${moves[0].parameter.id} = ${out.value(moves[0].arg)}; ${jump} }`;
  const reads = moves.map(
    ({ arg }, i) => `${out.types.value(arg.type)} _t${i} = ${out.value(arg)};`,
  );
  const writes = moves.map(({ parameter }, i) => `_v${parameter.id} = _t${i};`);
  return `{ ${[...reads, ...writes, jump].join(' ')} }`;
}

function unrollPragma({ unroll }: ir.LoopHints): string | undefined {
  if (unroll === undefined) return undefined;
  const count = typeof unroll === 'number' ? unroll : (unroll && 8) || 1;
  return `_Pragma("GCC unroll ${count}")`;
}

function terminatorText(out: BodyWriter, block: ir.Block, next: ir.Block | undefined): string {
  const { terminator } = block;
  const { operands, edges } = terminator;
  const first = operands.length === 1 ? out.value(operands[0]) : '';
  switch (terminator.op) {
    case 'jump':
      return edgeText(out, edges[0], next);
    case 'branch': {
      const { likely } = terminator;
      const isHinted = likely !== undefined && out.context.options.optimize;
      const test = (text: string, expected: boolean | undefined) =>
        isHinted ? `__builtin_expect(${text}, ${Number(expected)})` : text;
      // GCC takes the pragma only before a loop statement, and then finds the real loop by itself.
      const pragma = block.loop && unrollPragma(block.loop);
      const keyword = pragma ? `${pragma} while` : 'if';
      const isInverted = edges[0].target === next && !pragma;
      const [taken, other] = isInverted ? [edges[1], edges[0]] : edges;
      const condition = isInverted ? test(`!${first}`, !likely) : test(first, likely);
      return `${keyword} (${condition}) ${edgeText(out, taken)} ${edgeText(out, other, next)}`;
    }
    case 'switch': {
      const type = operands[0].type as ir.IntType;
      const labels = terminator.cases.map((key) => `case ${intText(ir.int(type, key))}`);
      const arms = edges.map((edge, i) => `${labels[i] ?? 'default'}: ${edgeText(out, edge)}`);
      return `switch (${first}) { ${arms.join(' ')} }`;
    }
    case 'return': {
      if (operands.length < 2) return first ? `return ${first};` : 'return;';
      const type = out.types.results(operands.map((operand) => operand.type));
      return `return (${type}){${operands.map((operand) => out.value(operand)).join(', ')}};`;
    }
    case 'unreachable':
      return '__builtin_unreachable();';
  }
}

function localsText(
  out: BodyWriter,
  func: ir.Func,
  names: Map<ir.Slot, string>,
  named: readonly NamedParameter[] = [],
): string[] {
  const passed = new Set(named.flatMap(({ slot }) => (slot ? [names.get(slot)] : [])));
  const slots = func.slots
    .filter((slot) => !passed.has(names.get(slot)))
    .map((slot) => {
      const name = names.get(slot);
      const aligned = `__attribute__((aligned(${slot.align})))`;
      if (!name || !slot.variable)
        return `char _s${slot.id}[${Math.max(1, slot.size)}] ${aligned};`;
      return `${out.context.debugTypes.name(slot.variable.type)} ${name} ${aligned};`;
    });
  const byType = new Map<ir.Type, string[]>();
  const parameters = func.blocks.slice(1).flatMap((block) => block.parameters);
  for (const { type, id } of parameters.concat(out.variables)) {
    const known = byType.get(type);
    if (known) known.push(`_v${id}`);
    else byType.set(type, [`_v${id}`]);
  }
  const registers = [...byType].map(([type, ids]) => `${out.types.value(type)} ${ids.join(', ')};`);
  return [...new Set(slots), ...registers];
}

function writeBlocks(out: BodyWriter, func: ir.Func): void {
  const reordered = reorderedBlocks(hintedLoops(func));
  func.blocks.forEach((block, index) => {
    if (index > 0) out.label(block);
    out.keepsFloatOrder = reordered.size > 0 && !reordered.has(block);
    for (const instruction of block.instructions) writeInstruction(out, instruction);
    out.moveTo(block.terminator.position);
    const text = terminatorText(out, block, func.blocks[index + 1]);
    if (text) out.statement(text);
  });
  out.closeCopies();
}

/** Adds to `locals` the registers of the parameters that C passes in another form. */
function plainHead({ types, symbols }: UnitContext, func: ir.Func, locals: string[]): string {
  const shape = shapeOfFunction(func);
  const parameters = func.blocks[0].parameters.map(({ id, type }, index) => {
    const declared = types.parameter(shape, index);
    if (declared === types.value(type)) {
      const isAlone = type === 'ptr' && func.attributes.parameters?.[index]?.noalias;
      return `${isAlone ? ' restrict' : ''} _v${id}`;
    }
    const isAggregate = shape.parameters[index].kind === 'aggregate';
    locals.push(`${type} _v${id} = ${isAggregate ? '(ptr)&' : ''}_s${id};`);
    return ` _s${id}`;
  });
  return types.signature(shape, symbols.identifier(func.name), parameters);
}

/**
 * Defines the function's symbol under a second C name, whose parameters have the names and types
 * of the source. They travel as those of the prototype do, which callers go on using.
 */
function describedHead(
  { types, symbols, debugTypes }: UnitContext,
  func: ir.Func,
  named: readonly NamedParameter[],
): string {
  const parameters = func.blocks[0].parameters.map(({ type }, index) => {
    const { name, slot } = named[index];
    return `${slot?.variable ? debugTypes.name(slot.variable.type) : types.value(type)} ${name}`;
  });
  const declarator = `d_${symbols.identifier(func.name)}(${parameters.join(', ') || 'void'})`;
  const head = `${types.results(func.results)} ${declarator}`;
  const linkage = func.attributes.replaceable ? ' __attribute__((weak))' : '';
  return `${head} ${symbols.label(func.name)}${linkage}; ${head}`;
}

function readParameters(out: BodyWriter, func: ir.Func, named: readonly NamedParameter[]): void {
  for (const [index, register] of func.blocks[0].parameters.entries()) {
    const type = out.types.value(register.type);
    out.raw(`${out.variable(register)} = *(${type} *)&${named[index].name};`);
  }
}

export function printFunction(context: UnitContext, func: ir.Func): string {
  const { options } = context;
  const isDescribed = options.debugInfo === 'full';
  const names = nameVariables(isDescribed ? func.slots : [], !options.optimize);
  const namesakes = new Namesakes(options.optimize ? new Map() : names);
  const out = new BodyWriter(context, func, names, namesakes);
  // GCC gives line 0 no entry of its own, so a debugger stops after the prologue.
  const nowhere = func.debug && { ...func.debug.position, line: 0 };
  if (isDescribed) for (const instruction of prologue(func)) instruction.position = nowhere;
  const named = isDescribed && !options.optimize ? nameParameters(func, names) : undefined;
  if (named) {
    out.moveTo(nowhere);
    readParameters(out, func, named);
  }
  writeBlocks(out, func);
  const locals = localsText(out, func, names, named);
  for (const [{ id }, name] of names) {
    if (namesakes.canHide(name)) locals.push(`ptr _s${id} = (ptr)&${name};`);
  }
  const head = named ? describedHead(context, func, named) : plainHead(context, func, locals);
  const body = out.pieces.join('');
  const start = options.debugInfo === 'none' ? undefined : func.debug?.position;
  if (!start) return `${head} {${locals.map((line) => `\n  ${line}`).join('')}${body}\n}\n`;
  const line = `#line ${Math.max(1, start.line)} ${quote(start.file)}`;
  return `${line}\n${head} { ${locals.join(' ')}${body} }\n`;
}
