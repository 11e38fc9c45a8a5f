// Copying and destroying a value of any type.

import type { Fn } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { heldTypes, isManaged, isNoisy, isReference, reaches } from '../analysis/traits.ts';
import {
  countOffset,
  destroyerOf,
  isInterface,
  objectStart,
  tableEntry,
} from '../emit/class-layout.ts';
import { type Emitter, type Routine, routine } from '../emit/emitter.ts';
import type { Unit } from '../emit/lowering.ts';
import {
  addressOf,
  elementAt,
  fieldOf,
  fieldPlace,
  fieldsOf,
  forMember,
  loadLeaf,
  peek,
  spill,
  temporary,
  write,
} from '../emit/memory.ts';
import {
  makeValue,
  type Operand,
  owned,
  type Place,
  placeAt,
  type Value,
} from '../emit/operands.ts';
import { flatLeaves, inMemory, partTypes, sizeOf } from '../emit/shapes.ts';
import { alwaysInline, freeWithBoundedDepth, lowerCount, raiseCount } from './counts.ts';

/** Describes the routine of one `kind` for `type`. */
export function routineFor(kind: string, type: Type, parameters: readonly ir.Type[]): Routine {
  return { kind, key: type, label: () => qualifiedTypeName(type), parameters };
}

function countRoutine(kind: string, key: unknown, label: () => string): Routine {
  return { kind, key, label, parameters: ['ptr'], attributes: alwaysInline };
}

/** The part of a reference that points at its counted block. */
function countedPart(f: Emitter, operand: Operand): ir.Value {
  const index = operand.type.kind === 'array' ? 2 : 0;
  if (operand.kind === 'value') return operand.parts[index];
  return loadLeaf(f, operand, flatLeaves(operand.type)[index]);
}

function retainRoutine(unit: Unit, type: Type): string {
  const isBlock = type.kind === 'array' || type.kind === 'map';
  const family = isBlock ? 'block' : isInterface(type) ? 'interface' : 'object';
  return routine(
    unit,
    countRoutine('retain', family, () => family),
    (f, [reference]) => {
      f.when(f.notNull(reference), () => {
        raiseCount(f, objectStart(f, type, reference), isBlock ? 0 : countOffset);
      });
    },
  );
}

function releaseRoutine(unit: Unit, type: Type): string {
  const define = (key: unknown, label: string, last: (f: Emitter, at: ir.Value) => void): string =>
    routine(
      unit,
      countRoutine('release', key, () => (label ? label : qualifiedTypeName(type))),
      (f, [reference]) => {
        f.when(f.notNull(reference), () => {
          const block = objectStart(f, type, reference);
          const offset = type.kind === 'array' || type.kind === 'map' ? 0 : countOffset;
          lowerCount(f, block, offset, () => last(f, block));
        });
      },
    );
  if (type.kind === 'array' || type.kind === 'map') {
    const plain = type.kind === 'array' && !isManaged(type.element);
    const free = (f: Emitter, block: ir.Value): void => freeBlock(f, type, block);
    return plain ? define('array', 'array', free) : define(type, '', free);
  }
  const classes = type.kind === 'object' ? unit.survey.instances.get(type.decl) : undefined;
  if (type.kind === 'object' && classes?.length === 1 && unit.optimizes('devirtualize')) {
    const free = destroyerOf(unit, classes[0]);
    return define(type.decl, type.decl.qualifiedName, (f, object) => f.call(free, [object]));
  }
  const family = isInterface(type) ? 'interface' : 'object';
  return define(family, family, (f, object) => f.call(tableEntry(f, object, 0, 'ptr'), [object]));
}

/** Frees the block of an array, or a map, whose count has reached 0. */
function freeBlock(f: Emitter, type: Type, block: ir.Value): void {
  const free = (g: Emitter, at: ir.Value): void => {
    if (type.kind !== 'array') g.runtime('neat_map_free', [at]);
    else g.runtime('neat_array_free', [at, elementsDestroyer(g.unit, type.element)]);
  };
  if (!reaches(heldTypes(type), (held) => held === type)) {
    free(f, block);
    return;
  }
  const bounded = routine(f.unit, routineFor('free', type, ['ptr']), (g, [at]) => {
    freeWithBoundedDepth(g, at, () => free(g, at));
  });
  f.call(bounded, [block]);
}

/** A function that destroys `count` elements from `first`, or null if that takes nothing. */
export function elementsDestroyer(unit: Unit, element: Type): ir.Constant {
  if (!isManaged(element)) return ir.nullPointer;
  const described = routineFor('destroy-elements', element, ['ptr', 'i64']);
  const name = routine(unit, described, (f, [first, count]) => {
    f.repeat(count, (index) => destroy(f, elementAt(f, element, first, index, 'any')));
  });
  return ir.symbol(name);
}

/** A function that copies `count` elements to new memory, or null if their bytes are enough. */
export function elementsCopier(unit: Unit, element: Type): ir.Constant {
  if (!isManaged(element)) return ir.nullPointer;
  const described = routineFor('copy-elements', element, ['ptr', 'ptr', 'i64']);
  const name = routine(unit, described, (f, [to, from, count]) => {
    f.repeat(count, (index) => {
      const [target, source] = [to, from].map((it) => elementAt(f, element, it, index, 'any'));
      copyInto(f, target, source);
    });
  });
  return ir.symbol(name);
}

/** Raises or lowers every count in a value that has no copy constructor or destructor. */
function count(f: Emitter, change: 'retain' | 'release', operand: Operand): void {
  const { type } = operand;
  if (!isManaged(type) || operand.life === 'constant') return;
  if (isReference(type)) {
    const part = countedPart(f, operand);
    if (part.kind === 'zero') return;
    f.changeCount(change, (change === 'retain' ? retainRoutine : releaseRoutine)(f.unit, type), [
      part,
    ]);
    return;
  }
  const managed = fieldsOf(type).filter((field) => isManaged(field.type));
  if (managed.length === 1 || (managed.length > 0 && f.unit.options.optimize && !inMemory(type))) {
    forManagedParts(f, operand, (part) => count(f, change, part));
    return;
  }
  const described = routineFor(`${change}-parts`, type, partTypes(type));
  const attributes = inMemory(type) ? undefined : alwaysInline;
  const name = routine(f.unit, { ...described, attributes }, (g, parts) => {
    forManagedParts(g, owned(type, parts), (part) => count(g, change, part));
  });
  const { parts } = peek(f, operand);
  // The operands of a `retain` or `release` are the value itself, which an address is not.
  if (inMemory(type)) f.call(name, parts);
  else f.changeCount(change, name, parts);
}

function forManagedParts(f: Emitter, operand: Operand, body: (part: Operand) => void): void {
  if (operand.type.kind === 'sum') forMember(f, peek(f, operand), isManaged, body);
  fieldsOf(operand.type).forEach((field, index) => {
    if (isManaged(field.type)) body(fieldOf(operand, index));
  });
}

export function destroy(f: Emitter, operand: Operand): void {
  const { type } = operand;
  if (!isNoisy(type)) {
    count(f, 'release', operand);
    return;
  }
  const name = routine(f.unit, routineFor('destroy', type, ['ptr']), (g, [self]) => {
    if (type.kind === 'struct' && type.destructor) callHook(g, type.destructor, [self]);
    destroyParts(g, placeAt(type, self));
  });
  f.call(name, peek(f, operand).parts);
}

/** Destroys the fields of a struct, without running its destructor. */
export function destroyParts(f: Emitter, place: Place): void {
  forManagedParts(f, place, (part) => destroy(f, part));
}

function callHook(f: Emitter, hook: Fn, args: readonly ir.Value[]): void {
  f.call(f.unit.functionSymbol(hook), args);
}

/** A new owned copy. */
export function copy(f: Emitter, value: Value): Value {
  const { type } = value;
  if (isNoisy(type)) {
    const target = temporary(f, type);
    copyInto(f, target, value);
    return owned(type, [target.address]);
  }
  count(f, 'retain', value);
  return owned(type, inMemory(type) ? [spill(f, value).address] : value.parts);
}

/** Copies `source` to memory that holds no value yet. */
export function copyInto(f: Emitter, target: Place, source: Operand): void {
  const { type } = target;
  const value = peek(f, source);
  if (!isNoisy(type)) {
    count(f, 'retain', value);
    write(f, target, value);
    return;
  }
  const name = routine(f.unit, routineFor('copy', type, ['ptr', 'ptr']), (g, [to, from]) => {
    if (type.kind === 'struct' && type.copyConstructor) {
      g.clear(to, sizeOf(type));
      callHook(g, type.copyConstructor, [to, from]);
    } else {
      copyParts(g, placeAt(type, to), makeValue(type, [from], 'stable'));
    }
  });
  f.call(name, [addressOf(f, target), value.parts[0]]);
}

/** Copies a value in memory field by field, without running its own copy constructor. */
export function copyParts(f: Emitter, target: Place, source: Value): void {
  const { type } = source;
  write(f, target, source);
  if (type.kind === 'sum') {
    const offset = target.offset + layoutOf(type).align;
    forMember(f, source, isManaged, (member) => {
      copyInto(f, placeAt(member.type, target.address, offset), member);
    });
  }
  for (const [index, field] of fieldsOf(type).entries()) {
    if (isManaged(field.type)) copyInto(f, fieldPlace(target, index), fieldOf(source, index));
  }
}
