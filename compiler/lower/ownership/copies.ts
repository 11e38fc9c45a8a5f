// Copying and destroying a value of any type. A *managed* type has counts or hooks in it, and a
// *noisy* one has hooks: a copy constructor or a destructor.
//
//   type             copy                              destroy
//   int              the bytes                         nothing
//   string           retain its block                  release its block
//   (string, Node)   retain both                       release both
//   (int | Node)     if the tag is 2, retain           if the tag is 2, release
//   noisy S          copy.S(&to, &from): zero, hook    destroy.S(&it): hook, then the fields
//
// Each routine is written when it is first needed, once for all types that are alike (likeness.ts).

import type { Fn } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import {
  copyRunsCode,
  heldTypes,
  isManaged,
  isNoisy,
  isOpaqueReference,
  isReference,
} from '../analysis/traits.ts';
import {
  countOffset,
  destroyerOf,
  isInterface,
  objectStart,
  tableEntry,
} from '../emit/class-layout.ts';
import { type Emitter, type Routine, routine } from '../emit/emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import {
  addressOf,
  elementAt,
  fieldOf,
  fieldPlace,
  fieldsOf,
  forMember,
  memberOf,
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
  valueWith,
} from '../emit/operands.ts';
import { inMemory, partTypes, sizeOf } from '../emit/shapes.ts';
import { countedIndexes, countedParts, withCountedParts } from './counted-parts.ts';
import { alwaysInline, freeWithBoundedDepth, lowerCount, raiseCount } from './counts.ts';
import { holdsItself, likenessOf } from './likeness.ts';
import { type Counting, countingOf } from './threads.ts';

/** Describes the routine of one `kind` for `type`. */
export function routineFor(kind: string, type: Type, parameters: readonly ir.Type[]): Routine {
  return { kind, key: type, label: () => qualifiedTypeName(type), parameters };
}

/** As `routineFor`, for code that does no more than copy or destroy. */
export function routineForLike(
  lowering: Lowering,
  kind: string,
  type: Type,
  parameters: readonly ir.Type[],
): Routine {
  const key = likenessOf(lowering, type);
  return { kind, key, label: () => key.label, parameters };
}

function isPlainArray(type: Type): boolean {
  return type.kind === 'array' && !isManaged(type.element);
}

function countsOnly(type: Type, test: (reference: Type) => boolean): boolean {
  if (isReference(type)) return test(type);
  return !isManaged(type) || heldTypes(type).every((part) => countsOnly(part, test));
}

const countsObjects: ir.FunctionAttributes = { ...alwaysInline, counts: 'objects' };
const countsPlainArrays: ir.FunctionAttributes = { ...alwaysInline, counts: 'plain-arrays' };

function countingAttributes(change: string, type: Type): ir.FunctionAttributes {
  if (countsOnly(type, isOpaqueReference)) return countsObjects;
  // One routine retains plain arrays and others alike.
  return change === 'release' && countsOnly(type, isPlainArray) ? countsPlainArrays : alwaysInline;
}

function countRoutine(
  change: string,
  counting: Counting,
  type: Type,
  key: unknown,
  label: string,
): Routine {
  // No program has both `atomic` and `plain` counts.
  const kind = counting === 'atomic' || counting === 'plain' ? change : `${change}.${counting}`;
  const attributes = countingAttributes(change, type);
  return { kind, key, label: () => label, parameters: ['ptr'], attributes };
}

function retainRoutine(lowering: Lowering, type: Type): string {
  const isBlock = type.kind === 'array' || type.kind === 'map';
  const family = isBlock ? 'block' : isInterface(type) ? 'interface' : 'object';
  const counting = countingOf(lowering, type);
  const described = countRoutine('retain', counting, type, family, family);
  return routine(lowering, described, (emitter, [reference]) => {
    emitter.when(emitter.notNull(reference), () => {
      const block = objectStart(emitter, type, reference);
      raiseCount(emitter, counting, block, isBlock ? 0 : countOffset);
    });
  });
}

function releaseRoutine(lowering: Lowering, type: Type): string {
  const counting = countingOf(lowering, type);
  const define = (
    key: unknown,
    label: string,
    last: (emitter: Emitter, at: ir.Value) => void,
  ): string =>
    routine(
      lowering,
      countRoutine('release', counting, type, key, label),
      (emitter, [reference]) => {
        emitter.when(emitter.notNull(reference), () => {
          const block = objectStart(emitter, type, reference);
          const offset = type.kind === 'array' || type.kind === 'map' ? 0 : countOffset;
          lowerCount(emitter, counting, block, offset, () => last(emitter, block));
        });
      },
    );
  if (type.kind === 'array' || type.kind === 'map') {
    const free = (emitter: Emitter, block: ir.Value): void => freeBlock(emitter, type, block);
    const likeness = likenessOf(lowering, type);
    return isPlainArray(type)
      ? define('array', 'array', free)
      : define(likeness, likeness.label, free);
  }
  const classes = type.kind === 'object' ? lowering.survey.instances.get(type.decl) : undefined;
  if (type.kind === 'object' && classes?.length === 1 && lowering.optimizes('devirtualize')) {
    const free = destroyerOf(lowering, classes[0]);
    return define(type.decl, type.decl.qualifiedName, (emitter, object) =>
      emitter.call(free, [object]),
    );
  }
  const family = isInterface(type) ? 'interface' : 'object';
  return define(family, family, (emitter, object) =>
    emitter.call(tableEntry(emitter, object, 0, 'ptr'), [object]),
  );
}

/** Frees the block of an array, or a map, whose count has reached 0. */
function freeBlock(emitter: Emitter, type: Type, block: ir.Value): void {
  const free = (inner: Emitter, at: ir.Value): void => {
    if (type.kind !== 'array') inner.runtime('neat_map_free', [at]);
    else inner.runtime('neat_array_free', [at, elementsDestroyer(inner.lowering, type.element)]);
  };
  if (!holdsItself(type)) {
    free(emitter, block);
    return;
  }
  const bounded = routine(emitter.lowering, routineFor('free', type, ['ptr']), (inner, [at]) => {
    freeWithBoundedDepth(inner, at, () => free(inner, at));
  });
  emitter.call(bounded, [block]);
}

/** A function that destroys `count` elements from `first`, or null if that takes nothing. */
export function elementsDestroyer(lowering: Lowering, element: Type): ir.Constant {
  if (!isManaged(element)) return ir.nullPointer;
  const described = routineForLike(lowering, 'destroy-elements', element, ['ptr', 'i64']);
  const name = routine(lowering, described, (emitter, [first, count]) => {
    emitter.repeat(count, (index) =>
      destroy(emitter, elementAt(emitter, element, first, index, 'any')),
    );
  });
  return ir.symbol(name);
}

/** A function that copies `count` elements to new memory, or null if their bytes are enough. */
export function elementsCopier(lowering: Lowering, element: Type): ir.Constant {
  if (!isManaged(element)) return ir.nullPointer;
  const described = routineForLike(lowering, 'copy-elements', element, ['ptr', 'ptr', 'i64']);
  const name = routine(lowering, described, (emitter, [to, from, count]) => {
    emitter.repeat(count, (index) => {
      const [target, source] = [to, from].map((it) =>
        elementAt(emitter, element, it, index, 'any'),
      );
      copyInto(emitter, target, source);
    });
  });
  return ir.symbol(name);
}

/** Raises or lowers every count in a value, and runs none of its hooks. */
export function countParts(emitter: Emitter, change: 'retain' | 'release', operand: Operand): void {
  const { type } = operand;
  if (!isManaged(type) || operand.life === 'constant') return;
  if (isReference(type)) {
    const [part] = countedParts(emitter, operand);
    if (part.kind === 'zero') return;
    emitter.changeCount(
      change,
      (change === 'retain' ? retainRoutine : releaseRoutine)(emitter.lowering, type),
      [part],
    );
    return;
  }
  const { lowering } = emitter;
  const kind = `${change}-parts`;
  const countEach = (inner: Emitter, whole: Operand): void =>
    forManagedParts(inner, whole, (part) => countParts(inner, change, part));
  if (isCountedInPlace(lowering, operand)) {
    // Releasing one part may run a hook that changes the next, so all are read first.
    const isRead = !inMemory(type) && !lowering.options.optimize;
    countEach(emitter, isRead ? withCountedParts(type, countedParts(emitter, operand)) : operand);
  } else if (inMemory(type) || lowering.options.optimize) {
    const described = routineForLike(lowering, kind, type, partTypes(type));
    const attributes = inMemory(type) ? undefined : countingAttributes(change, type);
    const name = routine(lowering, { ...described, attributes }, (inner, parts) =>
      countEach(inner, owned(type, parts)),
    );
    const { parts } = peek(emitter, operand);
    // The operands of a `retain` or `release` are the value itself, which an address is not.
    if (inMemory(type)) emitter.call(name, parts);
    else emitter.changeCount(change, name, parts);
  } else {
    const parts = countedParts(emitter, operand);
    const described = routineForLike(lowering, kind, type, ir.typesOf(parts));
    const name = routine(lowering, described, (inner, counted) =>
      countEach(inner, withCountedParts(type, counted)),
    );
    emitter.call(name, parts);
  }
}

/** The member that a sum is known to hold, as one does that has just been made. */
function knownMember(operand: Operand): number | undefined {
  if (operand.kind === 'place' || inMemory(operand.type)) return undefined;
  const [tag] = operand.parts;
  return tag.kind === 'int' && tag.value > 0n ? Number(tag.value) - 1 : undefined;
}

/** Whether it is less code, or better for the optimizer, to count its parts without a routine. */
function isCountedInPlace({ options }: Lowering, operand: Operand): boolean {
  const { type } = operand;
  if (type.kind === 'sum') return !options.optimize && knownMember(operand) !== undefined;
  if (fieldsOf(type).filter((field) => isManaged(field.type)).length === 1) return true;
  return !inMemory(type) && (options.optimize || countedIndexes(type).length <= 2);
}

function forManagedParts(emitter: Emitter, operand: Operand, body: (part: Operand) => void): void {
  if (operand.type.kind === 'sum') {
    const [sum, member] = [peek(emitter, operand), knownMember(operand)];
    if (member === undefined) forMember(emitter, sum, isManaged, body);
    else if (isManaged(operand.type.members[member])) body(memberOf(emitter, sum, member));
  }
  fieldsOf(operand.type).forEach((field, index) => {
    if (isManaged(field.type)) body(fieldOf(operand, index));
  });
}

export function destroy(emitter: Emitter, operand: Operand): void {
  const { type } = operand;
  if (!isNoisy(type)) {
    countParts(emitter, 'release', operand);
    return;
  }
  const name = routine(emitter.lowering, routineFor('destroy', type, ['ptr']), (inner, [self]) => {
    if (type.kind === 'struct' && type.destructor) callHook(inner, type.destructor, [self]);
    destroyParts(inner, placeAt(type, self));
  });
  emitter.call(name, peek(emitter, operand).parts);
}

/** Destroys the fields of a struct, without running its destructor. */
export function destroyParts(emitter: Emitter, place: Place): void {
  forManagedParts(emitter, place, (part) => destroy(emitter, part));
}

function callHook(emitter: Emitter, hook: Fn, args: readonly ir.Value[]): void {
  emitter.call(emitter.lowering.functionSymbol(hook), args);
}

/** A new owned copy. */
export function copy(emitter: Emitter, value: Value): Value {
  const { type } = value;
  if (isNoisy(type)) {
    const target = temporary(emitter, type);
    copyInto(emitter, target, value);
    return owned(type, [target.address]);
  }
  countParts(emitter, 'retain', value);
  return owned(type, inMemory(type) ? [spill(emitter, value).address] : value.parts);
}

/**
 * Keeps all that a borrowed value refers to alive until the operation or scope ends, whatever hooks
 * do to its place. No copy constructor shows it, so it can be used where the language makes no copy.
 */
export function shield(emitter: Emitter, value: Value): Value {
  if (emitter.lowering.literalCounts) return value;
  countParts(emitter, 'retain', value);
  emitter.defer(() => countParts(emitter, 'release', value));
  return value;
}

/** A copy constructor may overwrite the very value that it is copying. */
function shieldBytes(emitter: Emitter, value: Value): Value {
  if (!copyRunsCode(value.type)) return value;
  return shield(emitter, valueWith(value.type, [spill(emitter, value).address], value));
}

/** Copies `source` to memory that holds no value yet. */
export function copyInto(emitter: Emitter, target: Place, source: Operand): void {
  const { type } = target;
  const value = peek(emitter, source);
  if (!isNoisy(type)) {
    countParts(emitter, 'retain', value);
    write(emitter, target, value);
    return;
  }
  const name = routine(
    emitter.lowering,
    routineFor('copy', type, ['ptr', 'ptr']),
    (inner, [to, source]) => {
      const [from] = shieldBytes(inner, makeValue(type, [source], 'stable')).parts;
      if (type.kind === 'struct' && type.copyConstructor) {
        inner.clear(to, sizeOf(type));
        callHook(inner, type.copyConstructor, [to, from]);
      } else {
        copyParts(inner, placeAt(type, to), makeValue(type, [from], 'stable'));
      }
      inner.unwind(undefined);
    },
  );
  emitter.call(name, [addressOf(emitter, target), value.parts[0]]);
}

/** Copies a value in memory field by field, without running its own copy constructor. */
export function copyParts(emitter: Emitter, target: Place, source: Value): void {
  const { type } = source;
  write(emitter, target, source);
  if (type.kind === 'sum') {
    const offset = target.offset + layoutOf(type).align;
    forMember(emitter, source, isManaged, (member) => {
      copyInto(emitter, placeAt(member.type, target.address, offset), member);
    });
  }
  for (const [index, field] of fieldsOf(type).entries()) {
    if (isManaged(field.type)) copyInto(emitter, fieldPlace(target, index), fieldOf(source, index));
  }
}
