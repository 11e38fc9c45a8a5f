/** Fields and elements: reading them, and finding them to assign. */
import { apply } from '../tables/scalars.ts';
import { plainInt } from './arithmetic.ts';
import { type Expression, type Ownership, type Place, type Scope, secured, slot } from './code.ts';
import { type Context, operand, read } from './context.ts';
import { as, asScalar, elements, type Value } from './memory.ts';
import { type Field, int, type Type } from './types.ts';

export interface Target extends Expression {
  /** Absent if the expression cannot be assigned. Finding the place has no effect. */
  readonly locate?: (scope: Scope) => Place;
}

/** What a value of this type is made of; the element of an array has no name. */
export function partsOf(type: Type): readonly Field[] {
  if (type.kind === 'array') return [{ name: '', type: type.element, mutable: type.mutable }];
  return 'fields' in type ? type.fields : [];
}

export function contains(whole: Type, part: Type): boolean {
  return whole === part || partsOf(whole).some(({ type }) => contains(type, part));
}

function ownershipOfPart({ ownership, type }: Expression, part: Field): Ownership {
  if (ownership === 'owned' || ownership === 'fragile') return ownership;
  if (ownership === 'stable' && !part.mutable) return 'stable';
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

export function partOf(context: Context, whole: Target, part: Field, index?: Expression): Target {
  const at = partsOf(whole.type).findIndex(({ name }) => name === part.name);
  const subscript = part.name ? undefined : (index ?? indexFor(context, whole));
  const inHeap = (scope: Scope, value: Value): Place =>
    subscript
      ? slot(as('view', value).block.items, positionIn(value, subscript.run(scope)))
      : slot(as('block', value).items, at);
  const inValue = (outer: Place): Place => ({
    get: () => as('fields', outer.get()).items[at],
    set: (value) => {
      const record = as('fields', outer.get());
      outer.set({ ...record, items: record.items.with(at, value) });
    },
  });
  const inline = whole.type.kind === 'struct' || whole.type.kind === 'tuple';
  const { locate } = whole;
  return {
    type: part.type,
    text: subscript ? `${whole.text}[${subscript.text} % $]` : `${whole.text}.${part.name}`,
    ownership: ownershipOfPart(whole, part),
    run: (scope) =>
      scope.inspect(whole, (value) => {
        const found = inline ? as('fields', value).items[at] : inHeap(scope, value).get();
        return whole.ownership === 'owned' ? scope.memory.copy(found) : found;
      }),
    locate: inline
      ? locate && ((scope) => inValue(locate(scope)))
      : part.mutable
        ? (scope) => inHeap(scope, whole.run(scope))
        : undefined,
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
  const roots = context.variables.filter((variable) => contains(variable.type, type));
  return random.from(roots, (root) =>
    descend({ ...read(root), locate: root.mutable ? (scope) => scope.find(root.name) : undefined }),
  );
}

/** A part of a value that any expression gives. */
export function extraction(context: Context, type: Type): Expression | undefined {
  const pairs = context.world.types.flatMap((whole) =>
    partsOf(whole).flatMap((part) => (part.type === type ? [{ whole, part }] : [])),
  );
  return context.world.random.from(pairs, ({ whole, part }) =>
    partOf(context, secured(operand(context, whole)), part),
  );
}
