// `==` by value, through arrays, tuples, structs and sums. Objects are compared by identity.

import type { ExprOf } from '../../check/typed/tree.ts';
import { boolType, type Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isInterface, objectOrNull } from '../emit/class-layout.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { elementAt, fieldOf, fieldsOf, forMember, memberOf, peek, tagOf } from '../emit/memory.ts';
import { makeValue, type Value } from '../emit/operands.ts';
import { inMemory, partTypes, sizeOf } from '../emit/shapes.ts';
import { routineFor } from '../ownership/copies.ts';
import { keep, protect } from '../ownership/ownership.ts';
import { everyLane } from './arithmetic.ts';

export function lowerEquals(f: FunctionEmitter, node: ExprOf<'equals'>): Value {
  return f.enclosed(() => {
    const left = protect(f, f.evaluate(node.left), f.during([node.right]));
    return makeValue(boolType, [equal(f, left, keep(f, f.evaluate(node.right)))]);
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

function equalParts(f: Emitter, left: readonly ir.Value[], right: readonly ir.Value[]): ir.Value {
  const tests = left.map((part, index) => {
    if (part.type === 'i1') return f.not(f.binary('xor', part, right[index]));
    return f.compare(ir.isFloat(part.type) ? 'feq' : 'eq', part, right[index]);
  });
  return tests.length === 0 ? ir.bool(true) : tests.reduce((all, it) => f.binary('and', all, it));
}

/** The member that a sum is known to hold, if that has no data to compare. */
function holdsUnit(sum: Value): boolean {
  const [tag] = sum.parts;
  if (sum.type.kind !== 'sum' || tag.kind !== 'int' || tag.value === 0n) return false;
  return sizeOf(sum.type.members[Number(tag.value) - 1]) === 0;
}

export function equal(f: Emitter, left: Value, right: Value): ir.Value {
  const { type } = left;
  const [a, b] = [left.parts[0], right.parts[0]];
  switch (type.kind) {
    case 'macro': {
      const [x, y] = [left, right].map((it) => makeValue(type.representation, it.parts));
      return equal(f, x, y);
    }
    case 'vector':
      return everyLane(f, left, right, (x, y) => equal(f, x, y));
    case 'object':
      if (isZero(a) || isZero(b)) return f.compare('eq', a, b);
      return f.compare('eq', objectOrNull(f, type, a), objectOrNull(f, right.type, b));
    case 'array':
      return isZero(a) || isZero(b) ? f.compare('eq', a, b) : callEqual(f, left, right);
    case 'sum':
      return holdsUnit(left) || holdsUnit(right)
        ? f.compare('eq', a, b)
        : callEqual(f, left, right);
    case 'tuple':
    case 'struct':
      return callEqual(f, left, right);
    case 'union':
      return equalBytes(f, a, b, word(sizeOf(type)));
    default:
      return equalParts(f, left.parts, right.parts);
  }
}

function equalBytes(f: Emitter, left: ir.Value, right: ir.Value, size: ir.Value): ir.Value {
  return f.compare('eq', f.runtime('memcmp', [left, right, size], 'i32'), ir.int('i32', 0));
}

function callEqual(f: Emitter, left: Value, right: Value): ir.Value {
  const { type } = left;
  const parts = partTypes(type);
  const described = {
    ...routineFor('equal', type, [...parts, ...parts]),
    results: ['i1'],
    attributes: { inline: inMemory(type) ? undefined : 'hint' },
  } as const;
  const name = routine(f.unit, described, (g, both) => {
    const [a, b] = [both.slice(0, parts.length), both.slice(parts.length)];
    returnIfDifferent(g, makeValue(type, a, 'stable'), makeValue(type, b, 'stable'));
    return [ir.bool(true)];
  });
  return f.call(name, [...left.parts, ...right.parts], ['i1'])[0];
}

function returnIfDifferent(f: Emitter, left: Value, right: Value): void {
  const { type } = left;
  const demand = (same: ir.Value): void => f.when(f.not(same), () => f.return([ir.bool(false)]));
  if (type.kind === 'array') {
    const [length] = left.parts;
    demand(f.compare('eq', length, right.parts[0]));
    if (comparesByBytes(type.element)) {
      // An empty array's pointer may be null, which `memcmp` does not allow.
      f.when(f.compare('ne', length, word(0)), () => {
        const size = f.binary('mul', length, word(sizeOf(type.element)));
        f.return([equalBytes(f, left.parts[1], right.parts[1], size)]);
      });
      return;
    }
    f.repeat(length, (index) => {
      const [a, b] = [left, right].map((array) =>
        peek(f, elementAt(f, type.element, array.parts[1], index, 'element')),
      );
      demand(equal(f, a, b));
    });
  } else if (type.kind === 'sum') {
    demand(f.compare('eq', tagOf(f, left), tagOf(f, right)));
    forMember(
      f,
      left,
      (member) => sizeOf(member) > 0,
      (member, index) => demand(equal(f, member, memberOf(f, right, index))),
    );
  }
  for (const index of fieldsOf(type).keys()) {
    demand(equal(f, peek(f, fieldOf(left, index)), peek(f, fieldOf(right, index))));
  }
}
