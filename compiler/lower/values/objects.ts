// Making objects, method tables, and conversions between classes and interfaces.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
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
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { perUnit, type Unit } from '../emit/lowering.ts';
import { type Value, valueWith } from '../emit/operands.ts';
import {
  allocateBlock,
  defineDestroyer,
  type ObjectKind,
  objectBlock,
} from '../ownership/allocation.ts';
import { destroy } from '../ownership/copies.ts';
import { isOwned } from '../ownership/ownership.ts';

interface Tables {
  /** The entries of each class's table. They are claimed as code asks for them. */
  readonly entries: Map<ClassDecl, (ir.Constant | undefined)[]>;
  readonly methodSlots: Map<Fn, number>;
  /** By the root of the classes that are tested, then by the type that they are tested for. */
  readonly testSlots: Map<ClassDecl, Map<ClassDecl, number>>;
}

const tablesOf = perUnit(
  (unit): Tables => ({
    entries: new Map(
      [...unit.survey.classes].map((decl) => [decl, [ir.symbol(destroyerOf(unit, decl))]]),
    ),
    methodSlots: new Map(),
    testSlots: new Map(),
  }),
);

function tableSymbol(unit: Unit, decl: ClassDecl): ir.SymbolAddress {
  const table = (): string => unit.symbol('table', decl, () => decl.qualifiedName);
  return ir.symbol(unit.agreed(() => `object of class ${decl.qualifiedName}`, table));
}

function instancesOf(unit: Unit, decl: ClassDecl | undefined): readonly ClassDecl[] {
  return (decl && unit.survey.instances.get(decl)) ?? [];
}

/** The first slot that is free in all of `classes`, filled with the `entry` of each. */
function claimSlot(
  unit: Unit,
  classes: readonly ClassDecl[],
  entry: (decl: ClassDecl) => ir.Constant,
): number {
  const tables = classes.map((decl) => tablesOf(unit).entries.get(decl) ?? []);
  let slot = 1;
  while (tables.some((table) => table[slot] !== undefined)) slot++;
  for (const [index, table] of tables.entries()) table[slot] = entry(classes[index]);
  return slot;
}

function kindOf(unit: Unit, decl: ClassDecl): ObjectKind {
  const { size, interfaceWords } = classLayout(decl);
  const fields = fieldsOf(decl);
  return {
    key: decl,
    label: decl.qualifiedName,
    size,
    table: tableSymbol(unit, decl),
    nests: reaches(
      fields.map((field) => field.type),
      isOpaqueReference,
    ),
    initialize(f, object) {
      const alias = unit.aliasClass('table', 'i64');
      for (const { offset } of interfaceWords) f.store(object, word(offset), offset, alias);
    },
    destroyContents(f, object) {
      for (const field of fields) destroy(f, objectFieldPlace(unit, object, field));
    },
  };
}

/** A zeroed object with count 1. */
export function newObject(f: Emitter, decl: ClassDecl): ir.Value {
  return allocateBlock(f, objectBlock(kindOf(f.unit, decl)));
}

export function defineObjectDestroyers(unit: Unit): void {
  for (const decl of unit.survey.classes) {
    defineDestroyer(unit, destroyerOf(unit, decl), kindOf(unit, decl));
  }
}

/** Call it last, when no code will ask for another slot. */
export function defineMethodTables(unit: Unit): void {
  for (const [decl, entries] of tablesOf(unit).entries) {
    const { name } = tableSymbol(unit, decl);
    const data = Array.from(entries, (entry) => entry ?? ir.nullPointer);
    unit.module.globals.set(name, { name, align: 8, constant: true, data });
  }
}

/** The slot of `method`, or the symbol of the one function that it can be on a `receiver`. */
function dispatchOf(unit: Unit, method: Fn, receiver: ClassDecl | undefined): string | number {
  if (receiver && unit.allows('devirtualize')) {
    const [only, another] = unit.survey.implementationsOf(method, receiver);
    if (only && !another) return unit.functionSymbol(only).name;
  }
  const { methodSlots } = tablesOf(unit);
  let slot = methodSlots.get(method);
  if (slot === undefined) {
    slot = claimSlot(unit, instancesOf(unit, ownerOf(method)), (decl) => {
      const implementation = decl.implementations.get(method);
      return implementation ? unit.functionSymbol(implementation) : ir.nullPointer;
    });
    methodSlots.set(method, slot);
  }
  return slot;
}

/** The code that a virtual call of `method` runs on `object`, whose static type is `type`. */
export function virtualTarget(f: Emitter, method: Fn, type: Type, object: ir.Value): ir.Value {
  const { unit } = f;
  const receiver = type.kind === 'object' ? type.decl : undefined;
  const target = unit.agreed(
    () => `call on a ${receiver?.qualifiedName} of ${unit.keyOf(method)}`,
    () => dispatchOf(unit, method, receiver),
  );
  return typeof target === 'string' ? ir.symbol(target) : tableEntry(f, object, target, 'ptr');
}

/** The slot that holds 0 unless a class is a `target`, and else the offset of an interface. */
function testSlot(unit: Unit, from: ClassDecl, target: ClassDecl): number {
  const [root] = lineageOf(from);
  const { testSlots } = tablesOf(unit);
  const slots = testSlots.get(root) ?? new Map<ClassDecl, number>();
  testSlots.set(root, slots);
  let slot = slots.get(target);
  if (slot === undefined) {
    slot = claimSlot(unit, instancesOf(unit, root), (decl) =>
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
function dynamicCast(f: Emitter, type: Type, reference: ir.Value, target: ClassDecl): ir.Value {
  if (type.kind !== 'object') return ir.nullPointer;
  const [root] = lineageOf(type.decl);
  const described = {
    kind: f.unit.symbol('instance-of', target, () => target.qualifiedName),
    key: root,
    label: () => root.qualifiedName,
    parameters: ['ptr'],
    results: ['ptr'],
    attributes: { inline: 'always' },
  } as const;
  const define = (): string =>
    routine(f.unit, described, (g, [tested]) => {
      const cast = (): ir.Value[] => [castObject(g, root, objectStart(g, type, tested), target)];
      return g.either(g.notNull(tested), cast, [ir.nullPointer], true);
    });
  const matter = (): string => `test of a ${root.qualifiedName} for ${target.qualifiedName}`;
  const name = f.unit.agreed(matter, define);
  return f.call(name, [reference], ['ptr'])[0];
}

function castObject(f: Emitter, from: ClassDecl, object: ir.Value, target: ClassDecl): ir.Value {
  const classes = instancesOf(f.unit, target);
  if (classes.length === 0) return ir.nullPointer;
  if (classes.length === 1) {
    const matches = f.compare('eq', methodTableOf(f, object), tableSymbol(f.unit, classes[0]));
    const offset = target.isInterface ? (interfaceOffset(classes[0], target) ?? 0) : 0;
    return f.select(matches, f.offset(object, offset), ir.nullPointer);
  }
  const entry = tableEntry(f, object, testSlot(f.unit, from, target), 'i64');
  const found = target.isInterface ? f.element(object, entry, 1) : object;
  return f.select(f.compare('ne', entry, word(0)), found, ir.nullPointer);
}

export function lowerInstanceOf(f: FunctionEmitter, node: ExprOf<'instanceOf'>): Value {
  const operand = f.evaluate(node.operand);
  const result = dynamicCast(f, operand.type, operand.parts[0], node.target);
  if (isOwned(operand)) f.when(f.isNull(result), () => destroy(f, operand));
  return valueWith(node.type, [result], operand);
}

/** The reference to the same object as another class or interface, unchecked. Null stays null. */
export function convertReference(f: Emitter, value: Value, to: Type): ir.Value {
  const [reference] = value.parts;
  const { type } = value;
  if (type.kind !== 'object' || to.kind !== 'object' || reference.kind === 'zero') return reference;
  if (isInterface(type)) return isInterface(to) ? reference : objectOrNull(f, type, reference);
  if (!isInterface(to)) return reference;
  const offset = interfaceOffset(type.decl, to.decl);
  if (offset === undefined) return dynamicCast(f, type, reference, to.decl);
  const inside = f.offset(reference, offset);
  if (f.neverNull.has(reference)) return inside;
  return f.select(f.isNull(reference), ir.nullPointer, inside);
}
