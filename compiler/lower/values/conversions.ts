// Conversions that keep the bits, and the test of a condition.

import type { ExprOf } from '../../check/typed/tree.ts';
import { boolType, longType, type Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { lends } from '../analysis/outliving.ts';
import { isManaged, isReference } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { peek, spill, wrap, zeroValue } from '../emit/memory.ts';
import { makeValue, type Operand, type Value, valueWith } from '../emit/operands.ts';
import { inMemory, partTypes } from '../emit/shapes.ts';
import { lend } from '../ownership/lending.ts';
import { drop, protect } from '../ownership/ownership.ts';
import { convertNumeric } from './arithmetic.ts';
import { convertReference } from './objects.ts';

function sameParts(from: Type, to: Type): boolean {
  const [before, after] = [partTypes(from), partTypes(to)];
  if (inMemory(from) !== inMemory(to) || before.length !== after.length) return false;
  return before.every((part, index) => part === after[index]);
}

function retype(emitter: FunctionEmitter, value: Value, type: Type): Value {
  if (value.type.kind === 'object' && type.kind === 'object') {
    return valueWith(type, [convertReference(emitter, value, type)], value);
  }
  if (value.parts.length === 0) return zeroValue(emitter, type);
  // What is no longer counted, such as an array seen as a pointer, must stay alive.
  const kept = isManaged(type) ? value : protect(emitter, value, emitter.restOfScope());
  if (sameParts(value.type, type)) return valueWith(type, kept.parts, kept);
  return valueWith(type, peek(emitter, { ...spill(emitter, kept), type }).parts, kept);
}

/** A place stays a place when only its type's name changes, as for a type that a macro defines. */
export function locateRetype(
  emitter: FunctionEmitter,
  node: ExprOf<'retype' | 'toInterface'>,
  keep: boolean,
): Operand {
  const { operand, type } = node;
  if (type.kind !== 'macro' && operand.type.kind !== 'macro') {
    return retype(emitter, lends(node) ? lend(emitter, node) : emitter.evaluate(operand), type);
  }
  const located = emitter.locate(operand, keep);
  if (located.kind === 'place') return { ...located, type };
  return valueWith(type, located.parts, located);
}

export function lowerBitCast(emitter: FunctionEmitter, node: ExprOf<'bitCast'>): Value {
  const value = emitter.evaluate(node.operand);
  const { type } = node;
  if (value.parts.length === 0) return zeroValue(emitter, type);
  const isPointer = value.parts[0].type === 'ptr';
  if (partTypes(type)[0] !== 'ptr') {
    const number = isPointer
      ? makeValue(longType, [emitter.convert('ptrtoint', value.parts[0], 'i64')])
      : value;
    return convertNumeric(emitter, number, type);
  }
  const pointer = isPointer
    ? value.parts[0]
    : emitter.convert('inttoptr', convertNumeric(emitter, value, longType).parts[0], 'ptr');
  if (!isReference(type)) return makeValue(type, [pointer]);
  // A program that never gives up a reference has none to take back.
  const { survey, literalCounts, options } = emitter.lowering;
  const adopts =
    survey.facts.handsOutReferences ||
    literalCounts ||
    options.foreignCode ||
    survey.isLibrary(node.span.file);
  return makeValue(type, [pointer], adopts ? 'adoptable' : 'stable');
}

export function lowerWrap(emitter: FunctionEmitter, node: ExprOf<'wrap'>): Value {
  const value = emitter.evaluate(node.operand);
  if (node.type.kind !== 'sum') throw new Error(`a value is wrapped in a ${node.type.kind}`);
  // A plain member holds no count, though other members of the sum may.
  const member = isManaged(value.type) ? value : makeValue(value.type, value.parts);
  return wrap(emitter, node.type, node.member, member);
}

export function lowerTruth(emitter: FunctionEmitter, node: ExprOf<'truth'>): Value {
  const value = emitter.evaluate(node.operand);
  const { kind } = value.type;
  const part = value.parts[kind === 'array' || kind === 'delegate' ? 1 : 0];
  const truth = part.type === 'i1' ? part : emitter.compare('ne', part, ir.zero(part.type));
  drop(emitter, value);
  return makeValue(boolType, [truth]);
}
