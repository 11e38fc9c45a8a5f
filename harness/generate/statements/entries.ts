/** Entries of maps as places, and loops over maps. The map may change in the middle of both. */
import { apply } from '../../tables/scalars.ts';
import {
  type Context,
  declaring,
  operand,
  type Step,
  sequence,
  typesOfKind,
  using,
} from '../context.ts';
import { construction } from '../expressions/constructions.ts';
import { keyOf, mapEquality, storeInMap } from '../expressions/maps.ts';
import { partOf, partsOf, pathTo } from '../expressions/parts.ts';
import {
  type Assignable,
  isAssignable,
  Jump,
  owned,
  type Scope,
  type Statement,
  slot,
  steady,
  type Target,
} from '../model/code.ts';
import { as, asScalar, Unsuitable } from '../model/memory.ts';
import { int, type TypeOf } from '../types.ts';
import { assignablePath, changeOf } from './assignments.ts';
import { braced, repeat } from './control.ts';
import { observation } from './observations.ts';

/** `m[k]`, which is looked up whenever it is used. The key is fixed by a variable. */
function entryOf(map: Assignable, type: TypeOf<'map'>, key: string): Assignable {
  const locate = (scope: Scope) => {
    const { keys = [], items } = as('block', map.run(scope));
    const at = keys.indexOf(scope.find(key).get());
    if (at < 0) throw new Unsuitable('a key is missing');
    return slot(items, at);
  };
  const text = `${map.text}[${key}]`;
  return {
    type: type.value,
    text,
    ownership: 'volatile',
    run: (scope) => locate(scope).get(),
    locate,
  };
}

/** The entry or a field inside it. What lies behind a reference is no part of the entry. */
function inlinePart(context: Context, whole: Target): Target {
  const { random } = context.world;
  const inline = whole.type.kind === 'struct' || whole.type.kind === 'tuple';
  if (!inline || random.chance(15)) return whole;
  return inlinePart(context, partOf(context, whole, random.pick(partsOf(whole.type))));
}

/** Reads before the right side runs, and stores into the map as it is afterwards. */
function counting(context: Context, target: Assignable): Statement {
  const value = context.world.random.chance(70) ? operand(context, int) : undefined;
  return {
    text: value ? `${target.text} += ${value.text};` : `${target.text}++;`,
    run: (scope) => {
      const sum = apply('+', 'int', asScalar(target.run(scope)), asScalar(value?.run(scope) ?? 1n));
      target.locate(scope).set(sum);
    },
  };
}

export function entryChange(context: Context): Step | undefined {
  const maps = typesOfKind(context, 'map').filter(({ traced }) => !traced);
  const map = assignablePath(context, maps);
  if (map?.type.kind !== 'map') return undefined;
  const { type } = map;
  const [name, key] = [context.world.freshName('key'), keyOf(context, type)];
  const fallback = construction({ ...context, depth: 0, focus: undefined }, type.value);
  const entry = entryOf(map, type, name);
  const target = inlinePart(context, entry);
  // An assignment to the whole entry could add it, which is a statement of its own.
  if (!isAssignable(target) || (target === entry && type.value !== int)) return undefined;
  const ensured: Step = {
    text: `auto ${name} = ${key.text};\n${map.text}.require(${name}, ${fallback.text});`,
    context,
    run: (scope) => {
      const found = key.run(scope);
      scope.bind(name, scope.own(found));
      const table = as('block', map.run(scope));
      if (!table.keys?.includes(found)) storeInMap(scope, table, found, scope.take(fallback));
    },
  };
  const plain = { ...context, depth: 1, focus: undefined };
  return sequence(context, [
    () => ensured,
    () => (target.type === int ? counting(using(context, map), target) : changeOf(plain, target)),
    () =>
      observation(
        context,
        owned(target.type, target.text, (scope) => scope.take(target)),
      ),
  ]);
}

/** Visits the entries that were there at the start and have not been removed since. */
export function mapLoop(context: Context): Statement | undefined {
  const { random, freshName } = context.world;
  return random.from(typesOfKind(context, 'map'), (type) => {
    const source = pathTo(context, type) ?? operand({ ...context, inLoop: false }, type);
    const map = steady(source);
    const key = { name: freshName('key'), type: type.key };
    const value = { name: freshName('value'), type: type.value };
    const body = braced({ ...declaring(using(context, source), key, value), inLoop: true });
    const run = (scope: Scope) => {
      const { keys = [], items, removed = [] } = as('block', scope.hold(map));
      const [planned, removedBefore] = [[...keys], removed.length];
      repeat(scope, planned.length, body, (inner, round) => {
        if (removed.includes(planned[round], removedBefore)) throw new Jump('continue');
        inner.bind(key.name, inner.own(planned[round]));
        inner.bind(value.name, inner.own(inner.memory.copy(items[keys.indexOf(planned[round])])));
      });
    };
    const text = `for (${key.name}, ${value.name} in ${map.text}) ${body.text}`;
    return { text, run: (scope) => scope.nested(run) };
  });
}

export function mapComparison(context: Context): Statement | undefined {
  const { random } = context.world;
  const equal = random.from(typesOfKind(context, 'map'), (type) => mapEquality(context, type));
  return equal && observation(context, equal);
}
