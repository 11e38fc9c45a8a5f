import * as ir from '../../ir/index.ts';
import { shapeOfFunction } from '../abi.ts';
import { hintedLoops, reorderedBlocks } from '../loops.ts';
import { prologue } from '../prologue.ts';
import { FunctionDebugInfo } from './debug.ts';
import { writeInstruction } from './instructions.ts';
import { definedParameterText, definedResultText, resultsText, typeText } from './syntax.ts';
import type { UnitWriter } from './writer.ts';
import { BodyWriter } from './writer.ts';

function promises(attributes: ir.ParameterAttributes | undefined): string {
  if (!attributes) return '';
  const { dereferenceable } = attributes;
  const flags = (['noalias', 'nonnull', 'readonly'] as const).filter((name) => attributes[name]);
  const size = dereferenceable ? ` dereferenceable(${dereferenceable})` : '';
  return flags.map((name) => ` ${name}`).join('') + size;
}

const inlineAttributes = { always: ' alwaysinline', hint: ' inlinehint', never: ' noinline' };

function header(out: BodyWriter, func: ir.Func): string {
  const { unit } = out;
  const { attributes } = func;
  const { optimize } = unit.options;
  const shape = shapeOfFunction(func);
  const parameters = func.blocks[0].parameters.map((parameter, index) => {
    const known = optimize && parameter.type === 'ptr' ? attributes.parameters?.[index] : undefined;
    return `${definedParameterText(shape, index)}${promises(known)} ${out.define(parameter)}`;
  });
  const visible = attributes.replaceable ? 'weak dso_local' : 'dso_local';
  const linkages = {
    private: 'internal',
    shared: visible,
    borrowed: 'available_externally dso_local',
  };
  const linkage = attributes.exported ? visible : linkages[unit.unit.linkageOf(func.name)];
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
  if (values.length === 1) return `ret ${out.typed(values[0])}`;
  const type = resultsText(values.map((value) => value.type));
  const insert = (into: string, value: ir.Value, index: number) =>
    out.assign(`insertvalue ${type} ${into}, ${out.typed(value)}, ${index}`);
  return `ret ${type} ${values.reduce(insert, 'poison')}`;
}

function labelText(out: BodyWriter, { target }: ir.Edge): string {
  return `label ${out.nameOf(target)}`;
}

function switchText(out: BodyWriter, terminator: ir.Terminator & { op: 'switch' }): string {
  const [operand] = terminator.operands;
  const labels = terminator.edges.map((edge) => labelText(out, edge));
  const bits = ir.bitsOf(operand.type);
  const cases = terminator.cases.map(
    (key, index) => `${operand.type} ${BigInt.asIntN(bits, key)}, ${labels[index]}`,
  );
  return `switch ${out.typed(operand)}, ${labels.at(-1)} [ ${cases.join(' ')} ]`;
}

function terminatorText(out: BodyWriter, terminator: ir.Terminator): string {
  const { unit } = out;
  const { edges, operands } = terminator;
  switch (terminator.op) {
    case 'jump':
      return `br ${labelText(out, edges[0])}`;
    case 'branch': {
      const { likely } = terminator;
      const text = `br i1 ${out.value(operands[0])}, ${labelText(out, edges[0])}, ${labelText(out, edges[1])}`;
      if (likely === undefined || !unit.options.optimize) return text;
      return `${text}, !prof ${unit.metadata.branchWeights(likely)}`;
    }
    case 'switch':
      return switchText(out, terminator);
    case 'return':
      return returnText(out, operands);
    case 'unreachable':
      return 'unreachable';
  }
}

function writeSlots(out: BodyWriter, func: ir.Func): void {
  func.slots.forEach((slot) => {
    out.assign(`alloca [${Math.max(1, slot.size)} x i8], align ${slot.align}`, slot);
  });
  if (!out.debug || out.unit.options.debugInfo !== 'full') return;
  for (const slot of func.slots) {
    if (!slot.variable) continue;
    const [node, location] = out.debug.variable(slot.variable);
    const args = [`metadata ${out.typed(slot)}`, `metadata ${node}`, 'metadata !DIExpression()'];
    out.line(`${out.intrinsic('dbg.declare', 'void', args)}, !dbg ${location}`);
  }
}

/** For each parameter of a block, its value from each predecessor. */
function incomingTexts(out: BodyWriter, { blocks }: ir.Func): Map<ir.Register, string> {
  const incoming = new Map<ir.Register, string>();
  for (let at = 0; at < blocks.length; at++) {
    const { edges } = blocks[at].terminator;
    for (let edge = 0; edge < edges.length; edge++) {
      const { target, args } = edges[edge];
      for (let index = 0; index < args.length; index++) {
        const pair = `[ ${out.value(args[index])}, ${out.nameOf(blocks[at])} ]`;
        const earlier = incoming.get(target.parameters[index]);
        incoming.set(target.parameters[index], earlier ? `${earlier}, ${pair}` : pair);
      }
    }
  }
  return incoming;
}

/** What the hinted loops add to the text of their blocks. */
interface LoopNotes {
  readonly reordered: ReadonlySet<ir.Block>;
  /** The attachment for the terminator of each block that has a back edge. */
  readonly backEdges: ReadonlyMap<ir.Block, string>;
}

function loopNotes(unit: UnitWriter, func: ir.Func): LoopNotes {
  const loops = hintedLoops(func);
  const backEdges = new Map<ir.Block, string>();
  for (const [header, body] of loops) {
    const attachment = `, !llvm.loop ${unit.metadata.loop(header.loop ?? {})}`;
    for (const block of body) {
      const leadsBack = block.terminator.edges.some(({ target }) => target === header);
      if (leadsBack) backEdges.set(block, attachment);
    }
  }
  return { reordered: reorderedBlocks(loops), backEdges };
}

function writeTerminator(out: BodyWriter, { terminator }: ir.Block, attachment = ''): void {
  if (terminator.op === 'unreachable') out.moveTo(terminator.position);
  else out.passBy(terminator.position);
  out.line(terminatorText(out, terminator) + attachment);
}

/** Numbers all that the block defines, and gives its text apart from the phis and the jump. */
function blockBody(out: BodyWriter, func: ir.Func, block: ir.Block): string {
  const { parameters, instructions } = block;
  out.define(block);
  if (block === func.blocks[0]) writeSlots(out, func);
  else for (let index = 0; index < parameters.length; index++) out.define(parameters[index]);
  for (let index = 0; index < instructions.length; index++) {
    writeInstruction(out, instructions[index]);
  }
  if (block.terminator.edges.length === 0) writeTerminator(out, block);
  return out.take();
}

/** The function, after the metadata that it is the first to use. */
export function printFunction(unit: UnitWriter, func: ir.Func): string {
  const { debugInfo, fastMath, optimize } = unit.options;
  const described = debugInfo === 'none' ? undefined : func.debug;
  const debug = described && new FunctionDebugInfo(unit.debug, described, func.slots);
  const out = new BodyWriter(unit, func, debug);
  let text = `${header(out, func)}${debug ? ` !dbg ${debug.subprogram}` : ''} {\n`;
  for (const instruction of prologue(func)) instruction.position = undefined;
  const loops = optimize ? loopNotes(unit, func) : undefined;
  const bodies = func.blocks.map((block) => {
    if (fastMath) out.floatFlags = ' reassoc nsz arcp contract';
    else out.floatFlags = loops?.reordered.has(block) ? ' reassoc' : '';
    return blockBody(out, func, block);
  });
  // Phis and jumps look ahead, so they are written once everything has its number.
  const incoming = incomingTexts(out, func);
  const phiText = (parameter: ir.Register): string =>
    `  ${out.nameOf(parameter)} = phi ${typeText(parameter.type)} ${incoming.get(parameter)}\n`;
  func.blocks.forEach((block, index) => {
    text += `${out.nameOf(block).slice(1)}:\n`;
    if (index > 0 && block.parameters.length > 0) text += block.parameters.map(phiText).join('');
    if (block.terminator.edges.length > 0) writeTerminator(out, block, loops?.backEdges.get(block));
    text += bodies[index] + out.take();
  });
  // Joining copies the text into one piece, so that its many small ones are garbage at once.
  return [unit.metadata.take(), text, '}\n'].join('');
}
