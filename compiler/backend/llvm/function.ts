import * as ir from '../../ir/index.ts';
import { shapeOfFunction } from '../abi.ts';
import { hintedLoops, reorderedBlocks } from '../loops.ts';
import { prologue } from '../prologue.ts';
import { FunctionDebugInfo } from './debug.ts';
import { writeInstruction } from './instructions.ts';
import { definedResultText, parameterText, resultsText, typeText } from './syntax.ts';
import type { UnitWriter } from './writer.ts';
import { BodyWriter } from './writer.ts';

function promises(attributes: ir.ParameterAttributes = {}): string {
  const { dereferenceable } = attributes;
  const flags = (['noalias', 'nonnull', 'readonly'] as const).filter((name) => attributes[name]);
  const size = dereferenceable ? ` dereferenceable(${dereferenceable})` : '';
  return flags.map((name) => ` ${name}`).join('') + size;
}

const inlineAttributes = { always: ' alwaysinline', hint: ' inlinehint', never: ' noinline' };

function header(unit: UnitWriter, func: ir.Func): string {
  const { attributes } = func;
  const { optimize } = unit.options;
  const shape = shapeOfFunction(func);
  const parameters = func.blocks[0].parameters.map((parameter, index) => {
    const known = optimize && parameter.type === 'ptr' ? attributes.parameters?.[index] : undefined;
    return `${parameterText(shape, index)}${promises(known)} ${unit.value(parameter)}`;
  });
  const visible = attributes.replaceable ? 'weak dso_local' : 'dso_local';
  const linkage = attributes.exported || unit.unit.isShared ? visible : 'internal';
  const fresh = attributes.freshResult && func.results.join() === 'ptr' ? 'noalias ' : '';
  return (
    `define ${linkage} ${fresh}${definedResultText(shape)} ` +
    `${unit.symbol(func.name)}(${parameters.join(', ')})` +
    (attributes.noReturn ? ' noreturn' : '') +
    (attributes.cold ? ' cold' : '') +
    (optimize && attributes.inline ? inlineAttributes[attributes.inline] : '') +
    ' #0'
  );
}

function returnText(out: BodyWriter, values: readonly ir.Value[]): string {
  if (values.length === 0) return 'ret void';
  if (values.length === 1) return `ret ${out.unit.typed(values[0])}`;
  const type = resultsText(values.map((value) => value.type));
  const insert = (into: string, value: ir.Value, index: number) =>
    out.assign(`insertvalue ${type} ${into}, ${out.unit.typed(value)}, ${index}`);
  return `ret ${type} ${values.reduce(insert, 'poison')}`;
}

function terminatorText(out: BodyWriter, terminator: ir.Terminator): string {
  const { unit } = out;
  const labels = terminator.edges.map(({ target }) => `label %b${target.id}`);
  const [operand] = terminator.operands;
  switch (terminator.op) {
    case 'jump':
      return `br ${labels[0]}`;
    case 'branch': {
      const { likely } = terminator;
      const text = `br ${unit.typed(operand)}, ${labels[0]}, ${labels[1]}`;
      if (likely === undefined || !unit.options.optimize) return text;
      return `${text}, !prof ${unit.metadata.branchWeights(likely)}`;
    }
    case 'switch': {
      const bits = ir.bitsOf(operand.type);
      const cases = terminator.cases.map(
        (key, index) => `${operand.type} ${BigInt.asIntN(bits, key)}, ${labels[index]}`,
      );
      return `switch ${unit.typed(operand)}, ${labels.at(-1)} [ ${cases.join(' ')} ]`;
    }
    case 'return':
      return returnText(out, terminator.operands);
    case 'unreachable':
      return 'unreachable';
  }
}

function writeSlots(out: BodyWriter, func: ir.Func): void {
  for (const { id, size, align } of func.slots) {
    out.line(`%v${id} = alloca [${Math.max(1, size)} x i8], align ${align}`);
  }
  if (!out.debug || out.unit.options.debugInfo !== 'full') return;
  for (const { id, variable } of func.slots) {
    if (!variable) continue;
    const [node, location] = out.debug.variable(variable);
    const args = [`metadata ptr %v${id}`, `metadata ${node}`, 'metadata !DIExpression()'];
    out.line(`${out.intrinsic('dbg.declare', 'void', args)}, !dbg ${location}`);
  }
}

/** For each block with parameters, the arguments that each predecessor gives it. */
function incomingArguments(func: ir.Func): Map<ir.Block, [ir.Block, ir.Value[]][]> {
  const incoming = new Map<ir.Block, [ir.Block, ir.Value[]][]>();
  for (const block of func.blocks) {
    for (const { target, args } of block.terminator.edges) {
      if (args.length === 0) continue;
      const known = incoming.get(target);
      if (known) known.push([block, args]);
      else incoming.set(target, [[block, args]]);
    }
  }
  return incoming;
}

function writePhis(out: BodyWriter, block: ir.Block, sources: [ir.Block, ir.Value[]][]): void {
  out.moveTo(undefined);
  for (const [index, parameter] of block.parameters.entries()) {
    const pairs = sources.map(([from, args]) => `[ ${out.unit.value(args[index])}, %b${from.id} ]`);
    out.assign(`phi ${typeText(parameter.type)} ${pairs.join(', ')}`, parameter);
  }
}

export function printFunction(unit: UnitWriter, func: ir.Func): string {
  const { debugInfo, fastMath } = unit.options;
  const described = debugInfo === 'none' ? undefined : func.debug;
  const debug = described && new FunctionDebugInfo(unit.debug, described, func.slots);
  const out = new BodyWriter(unit, debug);
  out.lines.push(`${header(unit, func)}${debug ? ` !dbg ${debug.subprogram}` : ''} {`);
  for (const instruction of prologue(func)) instruction.position = undefined;
  const incoming = incomingArguments(func);
  const loops = hintedLoops(func);
  const loopNodes = new Map([...loops.keys()].map((h) => [h, unit.metadata.loop(h.loop ?? {})]));
  const reordered = reorderedBlocks(loops);
  for (const block of func.blocks) {
    out.lines.push(`b${block.id}:`);
    if (block === func.blocks[0]) writeSlots(out, func);
    else writePhis(out, block, incoming.get(block) ?? []);
    if (fastMath) out.floatFlags = ' reassoc nsz arcp contract';
    else out.floatFlags = reordered.has(block) ? ' reassoc' : '';
    for (const instruction of block.instructions) writeInstruction(out, instruction);
    const { terminator } = block;
    out.moveTo(terminator.position);
    const back = terminator.edges.find(({ target }) => loops.get(target)?.has(block));
    const loop = back ? `, !llvm.loop ${loopNodes.get(back.target)}` : '';
    out.line(terminatorText(out, terminator) + loop);
  }
  out.lines.push('}\n');
  return out.lines.join('\n');
}
