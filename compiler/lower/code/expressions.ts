// Sends each kind of node to the feature that lowers it.

import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import { liesInEntry } from '../../check/types/places.ts';
import * as ir from '../../ir/index.ts';
import type { Kept } from '../analysis/outliving.ts';
import { failAt } from '../emit/checks.ts';
import { word } from '../emit/emitter.ts';
import { FunctionEmitter } from '../emit/function-emitter.ts';
import { addressOf, read, record, spill, zeroValue } from '../emit/memory.ts';
import { makeValue, type Operand, type Place, placeAt, type Value } from '../emit/operands.ts';
import { partTypes } from '../emit/shapes.ts';
import { destroy } from '../ownership/copies.ts';
import { withKeepers } from '../ownership/lending.ts';
import {
  adopt,
  dropLater,
  endBriefPins,
  isOwned,
  keep,
  protect,
  take,
} from '../ownership/ownership.ts';
import { lowerAppend, lowerConcat } from '../values/appending.ts';
import {
  convertNumeric,
  lowerArithmetic,
  lowerDivisibility,
  lowerOrder,
  lowerSplat,
  lowerSwizzle,
  vectorOf,
} from '../values/arithmetic.ts';
import {
  arrayLiteral,
  lowerArrayCast,
  lowerArrayProperty,
  lowerNewArray,
  lowerSlice,
} from '../values/arrays.ts';
import { locateRetype, lowerBitCast, lowerTruth, lowerWrap } from '../values/conversions.ts';
import { lowerEquals } from '../values/equality.ts';
import { lowerFormat } from '../values/format.ts';
import { languageHash } from '../values/hashing.ts';
import { lowerMapIndex, lowerMapOperation, lowerNewMap } from '../values/maps.ts';
import { lowerInstanceOf } from '../values/objects.ts';
import { locateDereference, locateField, locateIndex, locateObjectField } from './access.ts';
import { functionPointer } from './c-calls.ts';
import {
  lowerCall,
  lowerCallIndirect,
  lowerConstruct,
  lowerDelegate,
  lowerIntrinsic,
} from './calls.ts';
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
import { requireInEntry } from './entries.ts';
import { lowerAssign, lowerEmplace, lowerLifetime, lowerModify } from './mutation.ts';
import { lowerDispatch, lowerMatch } from './sums.ts';
import { locateVariable, lowerLet } from './variables.ts';

function lowerAggregate(emitter: FunctionEmitter, { type, items }: ExprOf<'aggregate'>): Value {
  const pending = items.map((item) => {
    const evaluated = emitter.evaluate(item);
    const value = take(emitter, type.kind === 'struct' ? evaluated : adopt(evaluated));
    return { value, cleanup: dropLater(emitter, value) };
  });
  for (let index = pending.length - 1; index >= 0; index--) emitter.forget(pending[index].cleanup);
  const values = pending.map(({ value }) => value);
  if (type.kind === 'array') return arrayLiteral(emitter, type, values);
  return type.kind === 'vector' ? vectorOf(emitter, type, values) : record(emitter, type, values);
}

function lowerInspect(emitter: FunctionEmitter, { operand, hole, body }: ExprOf<'inspect'>): Value {
  return emitter.enclosed(() => {
    const value = protect(emitter, emitter.evaluate(operand), emitter.during([body]));
    emitter.holes.set(hole, makeValue(hole.type, value.parts, 'volatile'));
    return take(emitter, emitter.evaluate(body));
  });
}

function lowerConstant(
  emitter: FunctionEmitter,
  node: ExprOf<'integer' | 'float' | 'string'>,
): Value {
  const part = partTypes(node.type)[0];
  if (node.kind === 'string') {
    const bytes = emitter.lowering.bytes(node.bytes);
    if (node.type.kind !== 'array') return makeValue(node.type, [bytes]);
    return makeValue(node.type, [word(node.bytes.length), bytes, ir.nullPointer]);
  }
  if (part === 'ptr' || ir.isVector(part)) throw new Error(`a ${node.type.kind} is no number`);
  const isFloat = part === 'f32' || part === 'f64';
  const constant = isFloat ? ir.float(part, Number(node.value)) : ir.int(part, node.value);
  return makeValue(node.type, [constant]);
}

function filledHole(emitter: FunctionEmitter, node: ExprOf<'hole'>): Value {
  const value = emitter.holes.get(node);
  if (!value) throw new Error('a placeholder is used outside the node that fills it');
  return value;
}

type Rule<Node> = (emitter: FunctionEmitter, node: Node, keepOwner: boolean) => Operand;

/** A table, because a `switch` on strings tries its cases one by one. */
const rules: { readonly [Kind in Expr['kind']]: Rule<Expr & { kind: Kind }> } = {
  hole: filledHole,
  integer: lowerConstant,
  float: lowerConstant,
  string: lowerConstant,
  zero: (emitter, node) => zeroValue(emitter, node.type),
  local: (emitter, node) => locateVariable(emitter, node.local),
  externalVariable: (emitter, node) => placeAt(node.type, emitter.lowering.external(node.symbol)),
  field: locateField,
  objectField: locateObjectField,
  dereference: locateDereference,
  index: locateIndex,
  mapIndex: lowerMapIndex,
  aggregate: lowerAggregate,
  splat: lowerSplat,
  newArray: lowerNewArray,
  construct: lowerConstruct,
  format: lowerFormat,
  numeric: (emitter, node) => convertNumeric(emitter, emitter.evaluate(node.operand), node.type),
  retype: locateRetype,
  toInterface: locateRetype,
  bitCast: lowerBitCast,
  instanceOf: lowerInstanceOf,
  arrayCast: lowerArrayCast,
  wrap: lowerWrap,
  dispatch: lowerDispatch,
  inspect: lowerInspect,
  truth: lowerTruth,
  arithmetic: lowerArithmetic,
  order: lowerOrder,
  equals: (emitter, node) => lowerDivisibility(emitter, node) ?? lowerEquals(emitter, node),
  not: (emitter, node) => makeValue(node.type, [emitter.not(emitter.scalar(node.operand))]),
  logical: lowerLogical,
  addressOf: (emitter, node) =>
    makeValue(node.type, [addressOf(emitter, emitter.place(node.operand))]),
  hash: (emitter, node) =>
    emitter.enclosed(() =>
      makeValue(node.type, [languageHash(emitter, keep(emitter, emitter.evaluate(node.operand)))]),
    ),
  swizzle: lowerSwizzle,
  arrayProperty: lowerArrayProperty,
  slice: lowerSlice,
  concat: lowerConcat,
  mapOperation: (emitter, node) =>
    node.operation === 'require' && liesInEntry(node.map)
      ? requireInEntry(emitter, node)
      : lowerMapOperation(emitter, node),
  newMap: lowerNewMap,
  intrinsic: lowerIntrinsic,
  call: lowerCall,
  callIndirect: lowerCallIndirect,
  functionPointer: (emitter, node) =>
    makeValue(node.type, [functionPointer(emitter.lowering, node.fn)]),
  delegate: lowerDelegate,
  lambda: lowerLambda,
  closure: lowerClosure,
  assign: lowerAssign,
  modify: lowerModify,
  append: lowerAppend,
  emplace: lowerEmplace,
  lifetime: lowerLifetime,
  block: lowerBlock,
  sequence: lowerSequence,
  let: lowerLet,
  defer: lowerDefer,
  if: lowerIf,
  match: lowerMatch,
  loop: lowerLoop,
  forArray: lowerForArray,
  jump: lowerJump,
  return: lowerReturn,
  once: lowerOnce,
  fail: lowerFail,
};

export class BodyEmitter extends FunctionEmitter {
  /** Control may have left by the time that it returns. */
  private lowerNode(node: Expr, keepOwner: boolean): Operand {
    const { kind } = node;
    const rule = rules[kind] as Rule<Expr>;
    const kept = this.kept?.get(node);
    const operand = kept
      ? this.lowerKeeping(kept, rule, node, keepOwner)
      : rule(this, node, keepOwner);
    if (this.current && node.type.kind === 'bottom' && kind !== 'zero') {
      failAt(this, 'a value of type bottom was reached, though there is none', node.span);
    }
    return operand;
  }

  private lowerKeeping(kept: Kept, rule: Rule<Expr>, node: Expr, keepOwner: boolean): Operand {
    return withKeepers(this, kept, () => rule(this, node, keepOwner));
  }

  locate(node: Expr, keepOwner: boolean): Operand {
    const operand = this.lowerNode(node, keepOwner);
    return this.current ? operand : this.diverge();
  }

  evaluate(node: Expr): Value {
    const mark = this.cleanups;
    const value = this.evaluateBase(node);
    return this.cleanups === mark ? value : endBriefPins(this, value, mark);
  }

  evaluateBase(node: Expr): Value {
    const operand = this.lowerNode(node, false);
    if (!this.current) return this.diverge();
    return operand.kind === 'value' ? operand : read(this, operand);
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
    const { kind } = node;
    if (kind !== 'block' && kind !== 'sequence') this.at(node.span);
    const operand = this.lowerNode(node, false);
    if (this.current && isOwned(operand)) destroy(this, operand);
    if (this.cleanups === mark || kind === 'let' || kind === 'defer' || kind === 'sequence') return;
    this.unwind(mark);
  }
}
