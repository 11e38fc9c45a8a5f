/**
 * The C conventions of System V and Windows on x86-64. After this pass a C signature holds only
 * scalars and aggregates that are copied to the stack, and its result no longer counts: the
 * registers that come back, up to two, are the results of the call or function.
 */
import * as ir from '../ir/index.ts';
import type { Target } from './options.ts';
import { prependToEntry, rewriteReturns } from './rewrite.ts';

/** The part of an aggregate that travels in one register. */
interface Piece {
  readonly offset: number;
  readonly type: ir.ScalarType;
}

/** In registers (at most one for each eight bytes), on the stack, or as the address of a copy. */
type Passing = readonly Piece[] | 'stack' | 'address';

const pointer: ir.CScalar = { kind: 'scalar', type: 'ptr' };
const integerOfSize: Partial<Record<number, ir.IntType>> = {
  1: 'i8',
  2: 'i16',
  4: 'i32',
  8: 'i64',
};

function typesOf(pieces: readonly Piece[]): ir.ScalarType[] {
  return pieces.map(({ type }) => type);
}

function classify({ size, fields }: ir.CAggregate, target: Target, isVariadic = false): Passing {
  if (target === 'windows') {
    const type = integerOfSize[size];
    return type ? [{ offset: 0, type }] : 'address';
  }
  const misaligned = ({ offset, type }: ir.CAggregate['fields'][number]) =>
    offset % ir.sizeOf(ir.elementOf(type)) !== 0;
  if (size > 16 || fields.some(misaligned)) return 'stack';
  return [0, 8].flatMap((offset): Piece[] => {
    const inside = fields.filter(
      (field) => field.offset < offset + 8 && field.offset + ir.sizeOf(field.type) > offset,
    );
    // Eight bytes of padding take no register.
    if (inside.length === 0) return [];
    const isShort = size - offset <= 4;
    const isFloat = inside.every(({ type }) => ir.isFloat(type));
    if (!isFloat) return [{ offset, type: isShort ? 'i32' : 'i64' }];
    // After a `...`, a C compiler would convert an `f32` to a double instead of passing its bits.
    return [{ offset, type: isShort && !isVariadic ? 'f32' : 'f64' }];
  });
}

interface Plan {
  /** For each parameter of the flattened signature; nothing where it is passed as it is. */
  readonly parameters: ({ type: ir.CAggregate; passing: Passing } | undefined)[];
  /** The registers of an aggregate result. Without them its address is the first argument. */
  readonly resultPieces?: readonly Piece[];
  readonly signature: ir.CSignature;
}

function plan({ parameters, result, fixed }: ir.CSignature, target: Target): Plan {
  const returned = result?.kind === 'aggregate' ? classify(result, target) : undefined;
  const isHidden = typeof returned === 'string';
  const reduced: ir.CType[] = isHidden ? [pointer] : [];
  let reducedFixed = fixed === undefined ? undefined : reduced.length;
  const free = { integers: 6 - reduced.length, floats: 8 };
  const claim = (types: readonly ir.Type[]): boolean => {
    const floats = types.filter((type) => ir.isFloat(type) || ir.isVector(type)).length;
    const integers = types.length - floats;
    if (floats > free.floats || integers > free.integers) return false;
    free.floats -= floats;
    free.integers -= integers;
    return true;
  };
  const place = (type: ir.CType) => {
    if (type.kind === 'scalar') {
      claim([type.type]);
      reduced.push(type);
      return undefined;
    }
    let passing = classify(type, target, fixed !== undefined);
    // System V never splits an aggregate between registers and the stack.
    if (target === 'linux' && typeof passing !== 'string' && !claim(typesOf(passing))) {
      passing = 'stack';
    }
    if (passing === 'stack') reduced.push(padded(type));
    else if (passing === 'address') reduced.push(pointer);
    else reduced.push(...typesOf(passing).map(ir.cScalar));
    return { type, passing };
  };
  const placed = parameters.map((type, index) => {
    const placement = place(type);
    if (fixed !== undefined && index < fixed) reducedFixed = reduced.length;
    return placement;
  });
  return {
    parameters: returned ? [undefined, ...placed] : placed,
    resultPieces: isHidden ? undefined : returned,
    signature: { parameters: reduced, fixed: reducedFixed },
  };
}

function padded(type: ir.CAggregate): ir.CAggregate {
  const size = Math.max(8, Math.ceil(type.size / 8) * 8);
  return { ...type, size, align: Math.max(8, type.align) };
}

/** Whole registers may be read from and written to this, which the aggregate itself can't offer. */
function paddedSlot(builder: ir.Builder, type: ir.CAggregate): ir.Slot {
  const { size, align } = padded(type);
  return builder.slot(size, Math.max(16, align));
}

function loadPieces(builder: ir.Builder, from: ir.Value, pieces: readonly Piece[]): ir.Value[] {
  return pieces.map(({ type, offset }) => builder.load(type, from, offset));
}

function storePieces(
  builder: ir.Builder,
  to: ir.Value,
  pieces: readonly Piece[],
  values: readonly ir.Value[],
): void {
  for (const [index, { offset }] of pieces.entries()) builder.store(to, values[index], offset);
}

export function hasAggregate({ parameters, result }: ir.CSignature): boolean {
  return result?.kind === 'aggregate' || parameters.some(({ kind }) => kind === 'aggregate');
}

export function expandCCall(
  builder: ir.Builder,
  call: ir.InstructionOf<'callC'>,
  target: Target,
): readonly ir.Value[] {
  const { parameters, resultPieces, signature } = plan(call.signature, target);
  const [callee, ...args] = call.operands;
  const passed = args.flatMap((arg, index) => {
    const placement = parameters[index];
    if (!placement) return index === 0 && resultPieces ? [] : [arg];
    const copy = paddedSlot(builder, placement.type);
    builder.copy(copy, arg, placement.type.size);
    if (typeof placement.passing === 'string') return [copy];
    return loadPieces(builder, copy, placement.passing);
  });
  const results = builder.emit(
    { op: 'callC', signature, noReturn: call.noReturn, freshResult: call.freshResult },
    [callee, ...passed],
    resultPieces ? typesOf(resultPieces) : ir.typesOf(call.results),
  );
  const { result } = call.signature;
  if (!resultPieces || result?.kind !== 'aggregate') return results;
  const buffer = paddedSlot(builder, result);
  storePieces(builder, buffer, resultPieces, results);
  builder.copy(args[0], buffer, result.size);
  return [];
}

export function expandCDefinition(func: ir.Func, target: Target): void {
  const original = func.cSignature;
  if (!original || !hasAggregate(original)) return;
  const { parameters, resultPieces, signature } = plan(original, target);
  const [entry] = func.blocks;
  const replacements = new Map<ir.Value, ir.Value>();
  let destination: ir.Value = entry.parameters[0];
  prependToEntry(func, (builder) => {
    entry.parameters = entry.parameters.flatMap((parameter, index) => {
      if (index === 0 && resultPieces && original.result?.kind === 'aggregate') {
        destination = paddedSlot(builder, original.result);
        replacements.set(parameter, destination);
        return [];
      }
      const placement = parameters[index];
      if (!placement || typeof placement.passing === 'string') return [parameter];
      const registers = ir.newRegisters(func, typesOf(placement.passing));
      const copy = paddedSlot(builder, placement.type);
      storePieces(builder, copy, placement.passing, registers);
      replacements.set(parameter, copy);
      return registers;
    });
  });
  if (original.result?.kind === 'aggregate') {
    // Both conventions hand the address of a result in memory back to the caller.
    func.results = resultPieces ? typesOf(resultPieces) : ['ptr'];
    rewriteReturns(func, (builder) =>
      resultPieces ? loadPieces(builder, destination, resultPieces) : [destination],
    );
  }
  ir.replaceUses(func, replacements);
  func.cSignature = signature;
  func.attributes = { ...func.attributes, parameters: undefined };
}

/** How a call or a function passes its values, once the aggregates are expanded. */
export interface CallShape {
  readonly parameters: readonly ir.CType[];
  readonly results: readonly ir.Type[];
  readonly fixed?: number;
  /** Whether integers narrower than 32 bits are widened, as C compilers expect. */
  readonly isC: boolean;
  readonly signedResult?: boolean;
}

function ownShape(values: readonly ir.Value[], results: readonly ir.Type[]): CallShape {
  const parameters = values.map(({ type }) => ir.cScalar(type));
  return { parameters, results, fixed: undefined, isC: false, signedResult: false };
}

function cShape(
  { parameters, result, fixed }: ir.CSignature,
  results: readonly ir.Type[],
): CallShape {
  const signedResult = result?.kind === 'scalar' && result.signed;
  return { parameters, results, fixed, isC: true, signedResult };
}

export function shapeOfCall(call: ir.InstructionOf<'call' | 'callC'>): CallShape {
  const results = ir.typesOf(call.results);
  if (call.op === 'callC') return cShape(call.signature, results);
  return ownShape(call.operands.slice(1), results);
}

export function shapeOfFunction(func: ir.Func): CallShape {
  const { cSignature, blocks, results } = func;
  return cSignature ? cShape(cSignature, results) : ownShape(blocks[0].parameters, results);
}
