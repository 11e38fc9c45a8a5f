/** Fields and elements: reading them, and finding them to assign. */
import { apply } from '../../tables/scalars.ts';
import { type Context, dependencies, operand, read, using } from '../context.ts';
import {
  type Assignable,
  copied,
  type Expression,
  follow,
  isAssignable,
  type Ownership,
  type Place,
  rvalue,
  type Scope,
  secured,
  slot,
  type Target,
} from '../model/code.ts';
import { as, asScalar, type Block, elements, type Value } from '../model/memory.ts';
import { readMember, withMember } from '../model/unions.ts';
import { type Field, int, type Type } from '../types.ts';
import { plainInt } from './arithmetic.ts';

/** What a value of this type is made of; the element of an array has no name. */
export function partsOf(type: Type): readonly Field[] {
  if (type.kind === 'array') return [{ name: '', type: type.element, mutable: type.mutable }];
  return 'fields' in type ? type.fields : [];
}

export function contains(whole: Type, part: Type): boolean {
  return whole === part || partsOf(whole).some(({ type }) => contains(type, part));
}

/** A method changes a struct in an object even if the field is not `mut`. */
function changesByMethod(whole: Type, part: Field): boolean {
  return whole.kind === 'class' && holdsStruct(part.type) && !part.type.traced;
}

function holdsStruct(type: Type): boolean {
  if (type.kind !== 'tuple') return type.kind === 'struct';
  return type.fields.some((field) => holdsStruct(field.type));
}

function ownershipOfPart({ ownership, type }: Expression, part: Field): Ownership {
  if (ownership === 'owned' || ownership === 'fragile') return ownership;
  const changes = part.mutable || (type.kind === 'array' && type.changing);
  if (ownership === 'stable' && !changes && !changesByMethod(type, part)) return 'stable';
  return type.kind === 'array' && type.traced ? 'fragile' : 'volatile';
}

/** Arrays are never empty, so that any number gives an index by `% $`. */
export function positionIn(array: Value, index: Value): number {
  const length = BigInt(elements(array).length);
  return as('view', array).start + Number(apply('%', 'long', asScalar(index), length));
}

/** An index may have effects unless these could free the array that it is for. */
export function indexFor(context: Context, array: Expression): Expression {
  const safe = array.ownership === 'owned' || array.ownership === 'stable';
  return safe && context.depth > 0 ? operand(context, int) : plainInt(context);
}

/** `whole.name`, or only the name where the members of `whole` are in scope. */
export function memberText({ world: { random } }: Context, whole: Target, name: string): string {
  const bare = whole.opens === 'with' || (whole.opens === 'this' && random.chance(75));
  return bare ? name : `${whole.text}.${name}`;
}

/** Reads and replaces a field of a struct, tuple or union. */
function inlineAccess(whole: Type, at: number) {
  const { type } = partsOf(whole)[at];
  return {
    get: (value: Value) =>
      whole.kind === 'union' ? readMember(value, type) : as('fields', value).items[at],
    replace: (value: Value, part: Value): Value => {
      if (whole.kind === 'union') return withMember(value, type, part);
      const record = as('fields', value);
      return { ...record, items: record.items.with(at, part) };
    },
  };
}

function inlinePart(
  whole: Target,
  at: number,
): Pick<Target, 'run' | 'locate' | 'locateReceiver' | 'follow' | 'home'> {
  const { get, replace } = inlineAccess(whole.type, at);
  const inside = (outer: Place): Place => ({
    get: () => get(outer.get()),
    set: (value) => outer.set(replace(outer.get(), value)),
    holder: outer.holder,
  });
  const run = (scope: Scope) => readPart(scope, whole, get);
  const { locateReceiver } = whole;
  if (!isAssignable(whole)) {
    return { run, locateReceiver: locateReceiver && ((scope) => inside(locateReceiver(scope))) };
  }
  return {
    run,
    home: whole.home,
    locate: (scope) => inside(whole.locate(scope)),
    follow: (scope) => {
      const outer = follow(scope, whole);
      return () => inside(outer());
    },
  };
}

function placeIn(whole: Type, block: Block, position: number): Place {
  return { ...slot(block.items, position), holder: { block, traced: whole.traced } };
}

function followElement(scope: Scope, array: Assignable, index: Expression): () => Place {
  const way = follow(scope, array);
  const old = as('view', way().get());
  const position = positionIn(old, index.run(scope));
  const place = scope.pin(placeIn(array.type, old.block, position));
  return () => {
    const { block, start, end } = as('view', way().get());
    const grown = block !== old.block && end - start > old.end - old.start;
    return grown ? placeIn(array.type, block, start + position - old.start) : place;
  };
}

function heapPart(whole: Target, at: number, index?: Expression) {
  const inside = (scope: Scope, value: Value): Place =>
    index
      ? placeIn(whole.type, as('view', value).block, positionIn(value, index.run(scope)))
      : placeIn(whole.type, as('block', value), at);
  const part = partsOf(whole.type)[at];
  const locate = (scope: Scope) => inside(scope, whole.run(scope));
  const array = index && isAssignable(whole) ? whole : undefined;
  return {
    run: (scope: Scope) => readPart(scope, whole, (value) => inside(scope, value).get()),
    home: 'heap' as const,
    locate: part.mutable ? locate : undefined,
    locateReceiver: changesByMethod(whole.type, part) ? locate : undefined,
    follow: array && index && ((scope: Scope) => followElement(scope, array, index)),
  };
}

/** A part is copied out of a whole that then ends. */
function readPart(scope: Scope, whole: Expression, get: (value: Value) => Value): Value {
  return scope.inspect(whole, (value) =>
    whole.ownership === 'owned' ? scope.memory.copy(get(value)) : get(value),
  );
}

export function partOf(context: Context, whole: Target, part: Field, index?: Target): Target {
  const { type, twin } = whole;
  const at = partsOf(type).findIndex(({ name }) => name === part.name);
  const subscript = part.name ? undefined : (index ?? indexFor(context, whole));
  const inline = type.kind !== 'array' && type.kind !== 'class';
  const same = twin && partOf(context, twin, partsOf(twin.type)[at], subscript);
  return {
    type: part.type,
    text: subscript
      ? `${whole.text}[${subscript.text} % $]`
      : memberText(context, whole, part.name),
    ownership: ownershipOfPart(whole, part),
    ...(inline ? inlinePart(whole, at) : heapPart(whole, at, subscript)),
    supports: [whole, ...(subscript ? [subscript] : [])]
      .flatMap(dependencies)
      .concat(same?.locate ? [same] : []),
    twin: same,
  };
}

/** A variable of the type, or such a part of any variable. */
export function pathTo(context: Context, type: Type): Target | undefined {
  const { random } = context.world;
  const descend = (whole: Target): Target => {
    if (whole.type === type) return whole;
    const part = random.pick(partsOf(whole.type).filter((each) => contains(each.type, type)));
    return descend(partOf(context, whole, part, plainInt(context)));
  };
  const roots = context.variables.filter(
    (each) => contains(each.type, type) && !(each.opens === 'with' && each.type === type),
  );
  // The members of `this` and of the subject of a `with` are what such code is mostly about.
  const opened = roots.filter(({ opens }) => opens);
  const from = opened.length > 0 && random.chance(60) ? opened : roots;
  return random.from(from, (root) => descend(read(root)));
}

/** Most often one with a count. */
export function likelyPart({ world: { random } }: Context, type: Type): Field {
  const counted = partsOf(type).filter((part) => part.type.kind !== 'scalar');
  return random.pick(counted.length > 0 && random.chance(75) ? counted : partsOf(type));
}

/** The value or something inside it. */
export function somePart(context: Context, whole: Target): Target {
  const stops = !whole.opens && context.world.random.chance(25);
  if (stops || partsOf(whole.type).length === 0) return whole;
  const part = likelyPart(context, whole.type);
  return somePart(context, partOf(context, whole, part, plainInt(context)));
}

/** A part of a value that any expression gives. */
export function extraction(context: Context, type: Type): Expression | undefined {
  const pairs = context.world.types.flatMap((whole) =>
    partsOf(whole).flatMap((part) => (part.type === type ? [{ whole, part }] : [])),
  );
  return context.world.random.from(pairs, ({ whole, part }) => {
    const value = operand(context, whole);
    const source = value.opens ? value : rvalue(secured(value));
    const found = rvalue(partOf(using(context, value), source, part));
    // A method or a `with` would work on it in place, and the model has no place for it.
    return 'fields' in type && type.kind !== 'class' ? copied(found) : found;
  });
}
