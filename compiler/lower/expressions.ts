// Sends each kind of node to the feature that lowers it.

import type { Expr, ExprOf } from '../check/typed/tree.ts';
import * as ir from '../ir/index.ts';
import { locateDereference, locateField, locateIndex, locateObjectField } from './access.ts';
import {
  convertNumeric,
  lowerArithmetic,
  lowerDivisibility,
  lowerOrder,
  lowerSplat,
  lowerSwizzle,
  vectorOf,
} from './arithmetic.ts';
import {
  arrayLiteral,
  lowerAppend,
  lowerArrayCast,
  lowerArrayProperty,
  lowerConcat,
  lowerNewArray,
  lowerSlice,
} from './arrays.ts';
import { functionPointer } from './c-calls.ts';
import {
  lowerCall,
  lowerCallIndirect,
  lowerConstruct,
  lowerDelegate,
  lowerIntrinsic,
} from './calls.ts';
import { failAt } from './checks.ts';
import { lowerClosure, lowerLambda } from './closures.ts';
import {
  lowerBlock,
  lowerDefer,
  lowerFail,
  lowerForArray,
  lowerIf,
  lowerJump,
  lowerLogical,
  lowerLoop,
  lowerOnce,
  lowerReturn,
  lowerSequence,
} from './control.ts';
import { locateRetype, lowerBitCast, lowerTruth, lowerWrap } from './conversions.ts';
import { destroy } from './copies.ts';
import { word } from './emitter.ts';
import { lowerEquals } from './equality.ts';
import { lowerFormat } from './format.ts';
import { FunctionEmitter } from './function-emitter.ts';
import { languageHash } from './hashing.ts';
import { lowerMapIndex, lowerMapOperation, lowerNewMap } from './maps.ts';
import { addressOf, read, record, spill, zeroValue } from './memory.ts';
import { lowerAssign, lowerEmplace, lowerLifetime, lowerModify } from './mutation.ts';
import { lowerInstanceOf } from './objects.ts';
import { makeValue, type Operand, type Place, placeAt, type Value } from './operands.ts';
import { adopt, dropLater, isOwned, keep, protect, take } from './ownership.ts';
import { partTypes } from './shapes.ts';
import { lowerDispatch, lowerMatch } from './sums.ts';
import { locateVariable, lowerLet } from './variables.ts';

function lowerAggregate(f: FunctionEmitter, { type, items }: ExprOf<'aggregate'>): Value {
  const pending = items.map((item) => {
    const evaluated = f.evaluate(item);
    const value = take(f, type.kind === 'struct' ? evaluated : adopt(evaluated));
    return { value, cleanup: dropLater(f, value) };
  });
  for (const { cleanup } of pending.toReversed()) f.forget(cleanup);
  const values = pending.map(({ value }) => value);
  if (type.kind === 'array') return arrayLiteral(f, type, values);
  return type.kind === 'vector' ? vectorOf(f, type, values) : record(f, type, values);
}

function lowerInspect(f: FunctionEmitter, { operand, hole, body }: ExprOf<'inspect'>): Value {
  return f.enclosed(() => {
    const value = protect(f, f.evaluate(operand), f.during([body]));
    f.holes.set(hole, makeValue(hole.type, value.parts, 'volatile'));
    return take(f, f.evaluate(body));
  });
}

function lowerConstant(f: FunctionEmitter, node: ExprOf<'integer' | 'float' | 'string'>): Value {
  const [part] = partTypes(node.type);
  if (node.kind === 'string') {
    const bytes = f.unit.bytes(node.bytes);
    if (node.type.kind !== 'array') return makeValue(node.type, [bytes]);
    return makeValue(node.type, [word(node.bytes.length), bytes, ir.nullPointer]);
  }
  if (part === 'ptr' || ir.isVector(part)) throw new Error(`a ${node.type.kind} is no number`);
  const isFloat = part === 'f32' || part === 'f64';
  const constant = isFloat ? ir.float(part, Number(node.value)) : ir.int(part, node.value);
  return makeValue(node.type, [constant]);
}

function lower(f: FunctionEmitter, node: Expr, keepOwner: boolean): Operand {
  switch (node.kind) {
    case 'hole': {
      const value = f.holes.get(node);
      if (!value) throw new Error('a placeholder is used outside the node that fills it');
      return value;
    }
    case 'integer':
    case 'float':
    case 'string':
      return lowerConstant(f, node);
    case 'zero':
      return zeroValue(f, node.type);
    case 'local':
      return locateVariable(f, node.local);
    case 'externalVariable':
      return placeAt(node.type, f.unit.external(node.symbol));
    case 'field':
      return locateField(f, node, keepOwner);
    case 'objectField':
      return locateObjectField(f, node, keepOwner);
    case 'dereference':
      return locateDereference(f, node);
    case 'index':
      return locateIndex(f, node, keepOwner);
    case 'mapIndex':
      return lowerMapIndex(f, node);
    case 'aggregate':
      return lowerAggregate(f, node);
    case 'splat':
      return lowerSplat(f, node);
    case 'newArray':
      return lowerNewArray(f, node);
    case 'construct':
      return lowerConstruct(f, node);
    case 'format':
      return lowerFormat(f, node);
    case 'numeric':
      return convertNumeric(f, f.evaluate(node.operand), node.type);
    case 'retype':
    case 'toInterface':
      return locateRetype(f, node, keepOwner);
    case 'bitCast':
      return lowerBitCast(f, node);
    case 'instanceOf':
      return lowerInstanceOf(f, node);
    case 'arrayCast':
      return lowerArrayCast(f, node);
    case 'wrap':
      return lowerWrap(f, node);
    case 'dispatch':
      return lowerDispatch(f, node);
    case 'inspect':
      return lowerInspect(f, node);
    case 'truth':
      return lowerTruth(f, node);
    case 'arithmetic':
      return lowerArithmetic(f, node);
    case 'order':
      return lowerOrder(f, node);
    case 'equals':
      return lowerDivisibility(f, node) ?? lowerEquals(f, node);
    case 'not':
      return makeValue(node.type, [f.not(f.scalar(node.operand))]);
    case 'logical':
      return lowerLogical(f, node);
    case 'addressOf':
      return makeValue(node.type, [addressOf(f, f.place(node.operand))]);
    case 'hash':
      return f.enclosed(() =>
        makeValue(node.type, [languageHash(f, keep(f, f.evaluate(node.operand)))]),
      );
    case 'swizzle':
      return lowerSwizzle(f, node);
    case 'arrayProperty':
      return lowerArrayProperty(f, node);
    case 'slice':
      return lowerSlice(f, node);
    case 'concat':
      return lowerConcat(f, node);
    case 'mapOperation':
      return lowerMapOperation(f, node);
    case 'newMap':
      return lowerNewMap(f, node);
    case 'intrinsic':
      return lowerIntrinsic(f, node);
    case 'call':
      return lowerCall(f, node);
    case 'callIndirect':
      return lowerCallIndirect(f, node);
    case 'functionPointer':
      return makeValue(node.type, [functionPointer(f.unit, node.fn)]);
    case 'delegate':
      return lowerDelegate(f, node);
    case 'lambda':
      return lowerLambda(f, node);
    case 'closure':
      return lowerClosure(f, node);
    case 'assign':
      return lowerAssign(f, node);
    case 'modify':
      return lowerModify(f, node);
    case 'append':
      return lowerAppend(f, node);
    case 'emplace':
      return lowerEmplace(f, node);
    case 'lifetime':
      return lowerLifetime(f, node);
    case 'block':
      return lowerBlock(f, node);
    case 'sequence':
      return lowerSequence(f, node);
    case 'let':
      return lowerLet(f, node);
    case 'defer':
      return lowerDefer(f, node);
    case 'if':
      return lowerIf(f, node);
    case 'match':
      return lowerMatch(f, node);
    case 'loop':
      return lowerLoop(f, node);
    case 'forArray':
      return lowerForArray(f, node);
    case 'jump':
      return lowerJump(f, node);
    case 'return':
      return lowerReturn(f, node);
    case 'once':
      return lowerOnce(f, node);
    case 'fail':
      return lowerFail(f, node);
  }
}

export class BodyEmitter extends FunctionEmitter {
  /** Control may have left by the time that it returns. */
  private lowerNode(node: Expr, keepOwner: boolean): Operand {
    const operand = lower(this, node, keepOwner);
    if (this.current && node.type.kind === 'bottom' && node.kind !== 'zero') {
      failAt(this, 'a value of type bottom was reached, though there is none', node.span);
    }
    return operand;
  }

  locate(node: Expr, keepOwner: boolean): Operand {
    const operand = this.lowerNode(node, keepOwner);
    return this.current ? operand : this.diverge();
  }

  evaluate(node: Expr): Value {
    return read(this, this.locate(node, false));
  }

  place(node: Expr): Place {
    const operand = this.locate(node, true);
    if (operand.kind === 'place' && !operand.frozen) return operand;
    const place = spill(this, read(this, operand));
    if (isOwned(operand)) this.defer(() => destroy(this, place));
    return place;
  }

  discard(node: Expr): void {
    const mark = this.cleanups;
    if (node.kind !== 'block' && node.kind !== 'sequence') this.at(node.span);
    const operand = this.lowerNode(node, false);
    if (this.current && isOwned(operand)) destroy(this, operand);
    if (node.kind !== 'let' && node.kind !== 'defer' && node.kind !== 'sequence') this.unwind(mark);
  }
}
