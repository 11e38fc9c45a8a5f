// Making objects, virtual calls, and conversions between classes and interfaces.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { fieldsOf, lineageOf } from '../analysis/hierarchy.ts';
import { isOpaqueReference, reaches } from '../analysis/traits.ts';
import {
  classLayout,
  destroyerOf,
  interfaceOffset,
  isInterface,
  methodTableOf,
  objectFieldPlace,
  objectOrNull,
  objectStart,
  tableEntry,
} from '../emit/class-layout.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { type Value, valueWith } from '../emit/operands.ts';
import { defineDestroyer, greatestAlignment, type ObjectKind } from '../ownership/allocation.ts';
import { destroy } from '../ownership/copies.ts';
import { allocateObject } from '../ownership/new-objects.ts';
import { isOwned } from '../ownership/ownership.ts';
import { trackObject } from '../ownership/tracing.ts';
import { tablesOf } from './method-tables.ts';

function tableSymbol(lowering: Lowering, decl: ClassDecl): ir.SymbolAddress {
  return tablesOf(lowering).symbolOf(decl);
}

/** Later patches may add classes and overrides, which earlier code must be ready for. */
function knowsAllClasses({ options }: Lowering): boolean {
  return !options.patchable;
}

function kindOf(lowering: Lowering, decl: ClassDecl): ObjectKind {
  const { size, interfaceWords } = classLayout(decl);
  const fields = fieldsOf(decl);
  return {
    key: decl,
    label: decl.qualifiedName,
    size,
    align: greatestAlignment(fields.map((field) => field.type)),
    table: tableSymbol(lowering, decl),
    nests: reaches(
      fields.map((field) => field.type),
      isOpaqueReference,
    ),
    initialize(emitter, object) {
      const alias = lowering.aliasClass('table', 'i64');
      for (const { offset } of interfaceWords) emitter.store(object, word(offset), offset, alias);
    },
    destroyContents(emitter, object) {
      if (lowering.survey.hasWeakReferences(decl)) emitter.runtime('neat_weak_forget', [object]);
      for (const field of fields) destroy(emitter, objectFieldPlace(lowering, object, field));
    },
  };
}

/** A zeroed object with count 1. */
export function newObject(emitter: Emitter, decl: ClassDecl, span: Span): ir.Value {
  const { lowering } = emitter;
  const kind = kindOf(lowering, decl);
  const object = allocateObject(emitter, kind);
  trackObject(emitter, object, kind, span, (_, block) =>
    fieldsOf(decl).map((field) => ({
      path: `.${field.name}`,
      place: objectFieldPlace(lowering, block, field),
    })),
  );
  return object;
}

export function defineObjectDestroyers(lowering: Lowering): void {
  for (const decl of lowering.survey.classes) {
    if (lowering.base?.knownClass(decl)) continue;
    defineDestroyer(lowering, destroyerOf(lowering, decl), kindOf(lowering, decl));
  }
}

/** The code that a virtual call of `method` runs on `object`, whose static type is `type`. */
export function virtualTarget(
  emitter: Emitter,
  method: Fn,
  type: Type,
  object: ir.Value,
): ir.Value {
  const { lowering } = emitter;
  const receiver = type.kind === 'object' ? type.decl : undefined;
  if (receiver && lowering.allows('devirtualize') && knowsAllClasses(lowering)) {
    const [only, another] = lowering.survey.implementationsOf(method, receiver);
    if (only && !another) return lowering.functionSymbol(only);
  }
  const slot = tablesOf(lowering).methodSlot(method);
  const targets = lowering.options.optimize
    ? [...lowering.survey.implementationsOf(method)].map((fn) => lowering.functionSymbol(fn).name)
    : undefined;
  return tableEntry(emitter, object, slot, 'ptr', targets);
}

/** `reference` as a reference to `target` if its object is one, and else null. */
function dynamicCast(
  emitter: Emitter,
  type: Type,
  reference: ir.Value,
  target: ClassDecl,
): ir.Value {
  if (type.kind !== 'object') return ir.nullPointer;
  const [root] = lineageOf(type.decl);
  const described = {
    kind: emitter.lowering.symbol('instance-of', target, () => target.qualifiedName),
    key: root,
    label: () => root.qualifiedName,
    parameters: ['ptr'],
    results: ['ptr'],
    attributes: { inline: 'always' },
  } as const;
  const name = routine(emitter.lowering, described, (inner, [tested]) => {
    const cast = (): ir.Value[] => [
      castObject(inner, root, objectStart(inner, type, tested), target),
    ];
    return inner.either(inner.notNull(tested), cast, [ir.nullPointer], true);
  });
  return emitter.call(name, [reference], ['ptr'])[0];
}

function castObject(
  emitter: Emitter,
  from: ClassDecl,
  object: ir.Value,
  target: ClassDecl,
): ir.Value {
  const { lowering } = emitter;
  const classes = knowsAllClasses(lowering)
    ? (lowering.survey.instances.get(target) ?? [])
    : undefined;
  if (classes?.length === 0) return ir.nullPointer;
  if (classes?.length === 1) {
    const matches = emitter.compare(
      'eq',
      methodTableOf(emitter, object),
      tableSymbol(lowering, classes[0]),
    );
    const offset = target.isInterface ? (interfaceOffset(classes[0], target) ?? 0) : 0;
    return emitter.select(matches, emitter.offset(object, offset), ir.nullPointer);
  }
  const entry = tableEntry(emitter, object, tablesOf(lowering).testSlot(from, target), 'i64');
  const found = target.isInterface ? emitter.element(object, entry, 1) : object;
  return emitter.select(emitter.compare('ne', entry, word(0)), found, ir.nullPointer);
}

export function lowerInstanceOf(emitter: FunctionEmitter, node: ExprOf<'instanceOf'>): Value {
  const operand = emitter.evaluate(node.operand);
  const result = dynamicCast(emitter, operand.type, operand.parts[0], node.target);
  if (isOwned(operand)) emitter.when(emitter.isNull(result), () => destroy(emitter, operand));
  return valueWith(node.type, [result], operand);
}

/** The reference to the same object as another class or interface, unchecked. Null stays null. */
export function convertReference(emitter: Emitter, value: Value, to: Type): ir.Value {
  const [reference] = value.parts;
  const { type } = value;
  if (type.kind !== 'object' || to.kind !== 'object' || reference.kind === 'zero') return reference;
  if (isInterface(type))
    return isInterface(to) ? reference : objectOrNull(emitter, type, reference);
  if (!isInterface(to)) return reference;
  const offset = interfaceOffset(type.decl, to.decl);
  if (offset === undefined) return dynamicCast(emitter, type, reference, to.decl);
  const inside = emitter.offset(reference, offset);
  if (emitter.neverNull.has(reference)) return inside;
  return emitter.select(emitter.isNull(reference), ir.nullPointer, inside);
}
