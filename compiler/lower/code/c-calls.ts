// Crossing between Neat and C: calls of `extern(C)` functions and function pointers, and the
// thunks through which C calls Neat.

import { headerCallbacks } from '../../check/typed/c-callbacks.ts';
import type { Fn } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { memoized } from '../analysis/traits.ts';
import { Emitter } from '../emit/emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { peek, spill, temporary, widenBool, write } from '../emit/memory.ts';
import { makeValue, owned, placeAt, type Value } from '../emit/operands.ts';
import { inMemory, partTypes, resultTypes, scalarsOf, sizeOf } from '../emit/shapes.ts';

/** No convention looks at the fields of a larger aggregate. */
const largestInRegisters = 64;

function isAggregate(type: Type): boolean {
  if (type.kind === 'macro') return isAggregate(type.representation);
  return ['struct', 'union', 'tuple', 'sum', 'delegate', 'vector', 'array'].includes(type.kind);
}

function cTypeOf(type: Type): ir.CType | undefined {
  const { size, align } = layoutOf(type);
  if (size === 0) return undefined;
  if (isAggregate(type)) {
    const fields = size > largestInRegisters ? [] : scalarsOf(type);
    return { kind: 'aggregate', size, align, fields };
  }
  const [part] = partTypes(type);
  const signed = type.kind === 'integer' && type.signed;
  return { kind: 'scalar', type: part === 'i1' ? 'i32' : part, signed };
}

/** An array is passed as its three parts. */
const cParameters = memoized((type: Type): readonly ir.CType[] => {
  if (type.kind === 'array') return partTypes(type).map(ir.cScalar);
  const cType = cTypeOf(type);
  return cType ? [cType] : [];
});

function toC(emitter: Emitter, value: Value): readonly ir.Value[] {
  const { type, parts } = value;
  if (sizeOf(type) === 0) return [];
  if (type.kind !== 'array' && isAggregate(type)) {
    return inMemory(type) ? parts : [spill(emitter, value).address];
  }
  return parts.map((part) => (part.type === 'i1' ? widenBool(emitter, part) : part));
}

function fromC(emitter: Emitter, type: Type, given: readonly ir.Value[]): Value {
  if (sizeOf(type) === 0)
    return makeValue(type, inMemory(type) ? [temporary(emitter, type).address] : []);
  if (type.kind !== 'array' && isAggregate(type)) return peek(emitter, placeAt(type, given[0]));
  if (partTypes(type)[0] !== 'i1') return makeValue(type, given);
  return makeValue(type, [emitter.compare('ne', given[0], ir.int('i32', 0))]);
}

/** `fixed` is the number of arguments before the `...` of a variadic function. */
export function callC(
  emitter: Emitter,
  callee: ir.Value,
  args: readonly Value[],
  result: Type,
  fixed?: number,
): Value {
  const parameters: ir.CType[] = [];
  const operands: ir.Value[] = [];
  let fixedParts = fixed === undefined ? undefined : 0;
  args.forEach((arg, index) => {
    parameters.push(...cParameters(arg.type));
    operands.push(...toC(emitter, arg));
    if (index + 1 === fixed) fixedParts = parameters.length;
  });
  const signature = { parameters, result: cTypeOf(result), fixed: fixedParts };
  if (signature.result?.kind !== 'aggregate') {
    return owned(result, fromC(emitter, result, emitter.callC(callee, signature, operands)).parts);
  }
  const place = temporary(emitter, result);
  emitter.callC(callee, signature, [place.address, ...operands]);
  return owned(result, peek(emitter, place).parts);
}

/** Calls a Neat function, whose result belongs to the caller. */
export function callNeat(
  emitter: Emitter,
  callee: ir.Value,
  args: readonly ir.Value[],
  result: Type,
): Value {
  if (!inMemory(result)) return owned(result, emitter.call(callee, args, resultTypes(result)));
  const { address } = temporary(emitter, result);
  emitter.call(callee, [address, ...args]);
  return owned(result, [address]);
}

function defineThunk(lowering: Lowering, name: string, fn: Fn): void {
  const signature = {
    parameters: fn.params.flatMap(({ type }) => cParameters(type)),
    result: cTypeOf(fn.result),
  };
  const func = ir.addFunction(lowering.module, name, ir.flattenCSignature(signature));
  func.cSignature = signature;
  const emitter = new Emitter(lowering, func);
  const given = [...emitter.parameters];
  const resultAddress = signature.result?.kind === 'aggregate' ? given.shift() : undefined;
  const args = fn.params.flatMap(({ type }) => {
    const parts = given.splice(0, cParameters(type).length);
    const isByte = type.kind === 'bool' && headerCallbacks.has(fn);
    return fromC(
      emitter,
      type,
      isByte ? [emitter.binary('and', parts[0], ir.int('i32', 255))] : parts,
    ).parts;
  });
  const result = callNeat(emitter, lowering.functionSymbol(fn), args, fn.result);
  if (resultAddress) write(emitter, placeAt(fn.result, resultAddress), result);
  emitter.return(resultAddress ? [] : toC(emitter, result));
  emitter.finish();
}

/** The address at which C can call `fn`. */
export function functionPointer(lowering: Lowering, fn: Fn): ir.Value {
  if (fn.external) return ir.symbol(fn.external.symbol);
  const define = (name: string): void => {
    lowering.pending.push(() => defineThunk(lowering, name, fn));
  };
  const earlier = lowering.base?.known(fn)?.pointer;
  if (earlier !== undefined) return lowering.earlierSymbol(earlier);
  const name = lowering.symbol('from-c', fn, () => fn.qualifiedName, define);
  lowering.pointers.set(fn, name);
  return ir.symbol(name);
}
