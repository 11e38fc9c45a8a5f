// `==` by value, through arrays, maps, tuples, structs and sums. Objects are compared by identity.

import type { ExprOf } from '../../check/typed/tree.ts';
import { boolType, type Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isInterface, objectOrNull } from '../emit/class-layout.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { entryPart, forEachEntry, searchIndex, sizeOfMap } from '../emit/map-layout.ts';
import { elementAt, fieldOf, fieldsOf, forMember, memberOf, peek, tagOf } from '../emit/memory.ts';
import { makeValue, type Value } from '../emit/operands.ts';
import { inMemory, partTypes, sizeOf } from '../emit/shapes.ts';
import { routineFor } from '../ownership/copies.ts';
import { keep, protect } from '../ownership/ownership.ts';
import { everyLane } from './arithmetic.ts';

export function lowerEquals(emitter: FunctionEmitter, node: ExprOf<'equals'>): Value {
  return emitter.enclosed(() => {
    const left = protect(emitter, emitter.evaluate(node.left), emitter.during([node.right]));
    return makeValue(boolType, [equal(emitter, left, keep(emitter, emitter.evaluate(node.right)))]);
  });
}

/** Whether two values of the type are equal exactly when their bytes are. */
export function comparesByBytes(type: Type): boolean {
  if (type.kind === 'object') return !isInterface(type);
  return ['integer', 'enum', 'pointer', 'function'].includes(type.kind);
}

function isZero(part: ir.Value): boolean {
  return part.kind === 'zero' || (part.kind === 'int' && part.value === 0n);
}

function equalParts(
  emitter: Emitter,
  left: readonly ir.Value[],
  right: readonly ir.Value[],
): ir.Value {
  const tests = left.map((part, index) => {
    if (part.type === 'i1') return emitter.not(emitter.binary('xor', part, right[index]));
    return emitter.compare(ir.isFloat(part.type) ? 'feq' : 'eq', part, right[index]);
  });
  return tests.length === 0
    ? ir.bool(true)
    : tests.reduce((all, it) => emitter.binary('and', all, it));
}

/** The member that a sum is known to hold, if that has no data to compare. */
function holdsUnit(sum: Value): boolean {
  const [tag] = sum.parts;
  if (sum.type.kind !== 'sum' || tag.kind !== 'int' || tag.value === 0n) return false;
  return sizeOf(sum.type.members[Number(tag.value) - 1]) === 0;
}

export function equal(emitter: Emitter, left: Value, right: Value): ir.Value {
  const { type } = left;
  const [a, b] = [left.parts[0], right.parts[0]];
  switch (type.kind) {
    case 'macro': {
      const [x, y] = [left, right].map((it) => makeValue(type.representation, it.parts));
      return equal(emitter, x, y);
    }
    case 'vector':
      return everyLane(emitter, left, right, (x, y) => equal(emitter, x, y));
    case 'object':
      if (isZero(a) || isZero(b)) return emitter.compare('eq', a, b);
      return emitter.compare(
        'eq',
        objectOrNull(emitter, type, a),
        objectOrNull(emitter, right.type, b),
      );
    case 'array':
      return isZero(a) || isZero(b) ? emitter.compare('eq', a, b) : callEqual(emitter, left, right);
    case 'sum':
      return holdsUnit(left) || holdsUnit(right)
        ? emitter.compare('eq', a, b)
        : callEqual(emitter, left, right);
    case 'map':
    case 'tuple':
    case 'struct':
      return callEqual(emitter, left, right);
    case 'union':
      return equalBytes(emitter, a, b, word(sizeOf(type)));
    default:
      return equalParts(emitter, left.parts, right.parts);
  }
}

function equalBytes(emitter: Emitter, left: ir.Value, right: ir.Value, size: ir.Value): ir.Value {
  return emitter.compare(
    'eq',
    emitter.runtime('memcmp', [left, right, size], 'i32'),
    ir.int('i32', 0),
  );
}

function callEqual(emitter: Emitter, left: Value, right: Value): ir.Value {
  const { type } = left;
  const parts = partTypes(type);
  const described = {
    ...routineFor('equal', type, [...parts, ...parts]),
    results: ['i1'],
    attributes: { inline: inMemory(type) ? undefined : 'hint' },
  } as const;
  const name = routine(emitter.lowering, described, (inner, both) => {
    const [a, b] = [both.slice(0, parts.length), both.slice(parts.length)];
    returnIfDifferent(inner, makeValue(type, a, 'stable'), makeValue(type, b, 'stable'));
    return [ir.bool(true)];
  });
  return emitter.call(name, [...left.parts, ...right.parts], ['i1'])[0];
}

function returnIfDifferent(emitter: Emitter, left: Value, right: Value): void {
  const { type } = left;
  const demand = (same: ir.Value): void =>
    emitter.when(emitter.not(same), () => emitter.return([ir.bool(false)]));
  if (type.kind === 'array') {
    const [length] = left.parts;
    demand(emitter.compare('eq', length, right.parts[0]));
    if (comparesByBytes(type.element)) {
      // An empty array's pointer may be null, which `memcmp` does not allow.
      emitter.when(emitter.compare('ne', length, word(0)), () => {
        const size = emitter.binary('mul', length, word(sizeOf(type.element)));
        emitter.return([equalBytes(emitter, left.parts[1], right.parts[1], size)]);
      });
      return;
    }
    emitter.repeat(length, (index) => {
      const [a, b] = [left, right].map((array) =>
        peek(emitter, elementAt(emitter, type.element, array.parts[1], index, 'element')),
      );
      demand(equal(emitter, a, b));
    });
  } else if (type.kind === 'map') {
    const [a, b] = [left.parts[0], right.parts[0]];
    const size = sizeOfMap(emitter, a);
    demand(emitter.compare('eq', size, sizeOfMap(emitter, b)));
    emitter.when(emitter.compare('eq', size, word(0)), () => emitter.return([ir.bool(true)]));
    forEachEntry(emitter, type, a, (entry, hash) => {
      const key = peek(emitter, entryPart(type, entry, 'key'));
      const twin = searchIndex(emitter, type, b, hash, (other) => equal(emitter, other, key));
      demand(emitter.notNull(twin));
      const [x, y] = [entry, twin].map((it) => peek(emitter, entryPart(type, it, 'value')));
      demand(equal(emitter, x, y));
    });
  } else if (type.kind === 'sum') {
    demand(emitter.compare('eq', tagOf(emitter, left), tagOf(emitter, right)));
    forMember(
      emitter,
      left,
      (member) => sizeOf(member) > 0,
      (member, index) => demand(equal(emitter, member, memberOf(emitter, right, index))),
    );
  }
  for (const index of fieldsOf(type).keys()) {
    demand(
      equal(emitter, peek(emitter, fieldOf(left, index)), peek(emitter, fieldOf(right, index))),
    );
  }
}
