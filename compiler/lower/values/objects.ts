// Making objects, method tables, and conversions between classes and interfaces.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { fieldsOf, lineageOf, ownerOf } from '../analysis/survey.ts';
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
import { describeObject } from '../emit/debug-types.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { type Lowering, perProgram } from '../emit/lowering.ts';
import { type Value, valueWith } from '../emit/operands.ts';
import {
  allocateBlock,
  defineDestroyer,
  greatestAlignment,
  type ObjectKind,
  objectBlock,
} from '../ownership/allocation.ts';
import { destroy } from '../ownership/copies.ts';
import { isOwned } from '../ownership/ownership.ts';
import { trackObject } from '../ownership/tracing.ts';

interface Tables {
  /** The entries of each class's table. They are claimed as code asks for them. */
  readonly entries: Map<ClassDecl, (ir.Constant | undefined)[]>;
  readonly methodSlots: Map<Fn, number>;
  /** By the root of the classes that are tested, then by the type that they are tested for. */
  readonly testSlots: Map<ClassDecl, Map<ClassDecl, number>>;
}

const tablesOf = perProgram(
  (lowering): Tables => ({
    entries: new Map(
      [...lowering.survey.classes].map((decl) => [decl, [ir.symbol(destroyerOf(lowering, decl))]]),
    ),
    methodSlots: new Map(),
    testSlots: new Map(),
  }),
);

function tableSymbol(lowering: Lowering, decl: ClassDecl): ir.SymbolAddress {
  const table = (): string => lowering.symbol('table', decl, () => decl.qualifiedName);
  return ir.symbol(lowering.agreed({ kind: 'table', decl }, table));
}

function instancesOf(lowering: Lowering, decl: ClassDecl | undefined): readonly ClassDecl[] {
  return (decl && lowering.survey.instances.get(decl)) ?? [];
}

/** The first slot that is free in all of `classes`, filled with the `entry` of each. */
function claimSlot(
  lowering: Lowering,
  classes: readonly ClassDecl[],
  entry: (decl: ClassDecl) => ir.Constant,
): number {
  const tables = classes.map((decl) => tablesOf(lowering).entries.get(decl) ?? []);
  let slot = 1;
  while (tables.some((table) => table[slot] !== undefined)) slot++;
  for (const [index, table] of tables.entries()) table[slot] = entry(classes[index]);
  return slot;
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
  const object = allocateBlock(emitter, objectBlock(kind));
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
    defineDestroyer(lowering, destroyerOf(lowering, decl), kindOf(lowering, decl));
  }
}

/**
 * From this a debugger learns the real class of an object. Each field has the address of a method
 * table, and the type of a reference to that table's class.
 */
function defineClassList(lowering: Lowering, classes: readonly ClassDecl[]): void {
  const name = 'neat_classes';
  const fields = classes.map((decl, index): ir.DebugField => {
    const target = describeObject(lowering, decl);
    return { name: `_${index}`, offset: index * 8, type: { kind: 'pointer', target } };
  });
  lowering.module.globals.set(name, {
    name,
    align: 8,
    constant: true,
    exported: true,
    data: classes.map((decl) => tableSymbol(lowering, decl)),
    debugType: { kind: 'struct', name, size: fields.length * 8, fields },
  });
}

/** Call it last, when no code will ask for another slot. */
export function defineMethodTables(lowering: Lowering): void {
  for (const [decl, entries] of tablesOf(lowering).entries) {
    const { name } = tableSymbol(lowering, decl);
    const data = Array.from(entries, (entry) => entry ?? ir.nullPointer);
    lowering.module.globals.set(name, { name, align: 8, constant: true, data });
  }
  const classes = [...tablesOf(lowering).entries.keys()];
  if (lowering.options.debugVariables && classes.length > 0) defineClassList(lowering, classes);
}

/** The slot of `method`, or the symbol of the one function that it can be on a `receiver`. */
function dispatchOf(
  lowering: Lowering,
  method: Fn,
  receiver: ClassDecl | undefined,
): string | number {
  if (receiver && lowering.allows('devirtualize')) {
    const [only, another] = lowering.survey.implementationsOf(method, receiver);
    if (only && !another) return lowering.functionSymbol(only).name;
  }
  const { methodSlots } = tablesOf(lowering);
  let slot = methodSlots.get(method);
  if (slot === undefined) {
    slot = claimSlot(lowering, instancesOf(lowering, ownerOf(method)), (decl) => {
      const implementation = decl.implementations.get(method);
      return implementation ? lowering.functionSymbol(implementation) : ir.nullPointer;
    });
    methodSlots.set(method, slot);
  }
  return slot;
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
  const target = lowering.agreed({ kind: 'virtualCall', decl: receiver, fn: method }, () =>
    dispatchOf(lowering, method, receiver),
  );
  return typeof target === 'string'
    ? ir.symbol(target)
    : tableEntry(emitter, object, target, 'ptr');
}

/** The slot that holds 0 unless a class is a `target`, and else the offset of an interface. */
function testSlot(lowering: Lowering, from: ClassDecl, target: ClassDecl): number {
  const [root] = lineageOf(from);
  const { testSlots } = tablesOf(lowering);
  const slots = testSlots.get(root) ?? new Map<ClassDecl, number>();
  testSlots.set(root, slots);
  let slot = slots.get(target);
  if (slot === undefined) {
    slot = claimSlot(lowering, instancesOf(lowering, root), (decl) =>
      word(
        target.isInterface
          ? (interfaceOffset(decl, target) ?? 0)
          : Number(lineageOf(decl).includes(target)),
      ),
    );
    slots.set(target, slot);
  }
  return slot;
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
  const define = (): string =>
    routine(emitter.lowering, described, (inner, [tested]) => {
      const cast = (): ir.Value[] => [
        castObject(inner, root, objectStart(inner, type, tested), target),
      ];
      return inner.either(inner.notNull(tested), cast, [ir.nullPointer], true);
    });
  const name = emitter.lowering.agreed({ kind: 'instanceOf', decl: root, target }, define);
  return emitter.call(name, [reference], ['ptr'])[0];
}

function castObject(
  emitter: Emitter,
  from: ClassDecl,
  object: ir.Value,
  target: ClassDecl,
): ir.Value {
  const classes = instancesOf(emitter.lowering, target);
  if (classes.length === 0) return ir.nullPointer;
  if (classes.length === 1) {
    const matches = emitter.compare(
      'eq',
      methodTableOf(emitter, object),
      tableSymbol(emitter.lowering, classes[0]),
    );
    const offset = target.isInterface ? (interfaceOffset(classes[0], target) ?? 0) : 0;
    return emitter.select(matches, emitter.offset(object, offset), ir.nullPointer);
  }
  const entry = tableEntry(emitter, object, testSlot(emitter.lowering, from, target), 'i64');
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
