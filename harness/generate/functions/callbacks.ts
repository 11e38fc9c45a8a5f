/**
 * The object that the destructor of `Hook` calls back into. It holds containers of hooks, and its
 * reaction changes them, often in the middle of the operation that ends the hook.
 */
import { apply } from '../../tables/scalars.ts';
import {
  type Block,
  type Context,
  declaring,
  deeper,
  read,
  sequence,
  type Variable,
} from '../context.ts';
import { constant } from '../expressions/arithmetic.ts';
import { construction } from '../expressions/constructions.ts';
import { partOf } from '../expressions/parts.ts';
import { type Assignable, cell, isAssignable, Scope, type Statement } from '../model/code.ts';
import { asScalar, type Memory, type Value } from '../model/memory.ts';
import { changeOf, storing } from '../statements/assignments.ts';
import { disturbance } from '../statements/interference.ts';
import { int, type TypeOf } from '../types.ts';
import { scopeOfMethod, selfOf } from './methods.ts';

/** The budget, which is how many more times it reacts, and then the containers. */
function fieldsOf(context: Context, hub: Variable & { type: TypeOf<'class'> }): Assignable[] {
  return hub.type.fields.map((field) => partOf(context, read(hub), field)).filter(isAssignable);
}

export function reaction(context: Context, type: TypeOf<'class'>) {
  const { random } = context.world;
  const self = { ...selfOf(type), type };
  const start = declaring(deeper(context), self);
  const [budget, ...containers] = fieldsOf(start, self);
  const body = sequence({ ...start, focus: containers }, [
    (inside) => changeOf({ ...inside, depth: 1, focus: undefined }, random.pick(containers)),
    (inside) => (random.chance(50) ? disturbance(inside) : undefined),
  ]);
  return {
    text: `void react() {\nif (budget <= 0) return;\nbudget -= 1;\n${body.text}\n}`,
    run: (memory: Memory, hub: Value) => {
      const scope = scopeOfMethod(new Scope(memory), cell(hub));
      const left = asScalar(budget.run(scope));
      if (left <= 0) return;
      budget.locate(scope).set(apply('-', 'int', left, 1n));
      scope.nested(body.run);
    },
  };
}

/** Code that has the hub in `main`. Afterwards no hook in it refers to it, which would leak. */
export function aroundHub(
  context: Context,
  type: TypeOf<'class'>,
  middle: (inside: Context) => Block,
): Block {
  const { random } = context.world;
  const hub = { name: 'hub', type };
  const bare = { ...context, depth: 0 };
  const made = construction(bare, type);
  const inside = declaring(context, hub);
  const [budget, ...containers] = fieldsOf(inside, hub);
  const refill = (source: Context, reactions: number): Statement[] => [
    storing(budget, constant(int, 0)),
    ...containers.map((each) => storing(each, construction(source, each.type))),
    ...(reactions > 0 ? [storing(budget, constant(int, reactions))] : []),
  ];
  const change = (each: Context) => changeOf({ ...each, depth: 1 }, random.pick(containers));
  const declared: Statement = {
    text: `auto hub = ${made.text};`,
    run: (scope) => scope.bind('hub', cell(scope.hold(made))),
  };
  // With a context, no edit leaves a statement out.
  const fixed = (statement: Statement) => () => ({ ...statement, context: inside });
  return sequence(context, [
    ...[declared, ...refill({ ...inside, depth: 1 }, 4 + random.below(12))].map(fixed),
    ...random.several(1, 3, () => change),
    middle,
    ...refill(bare, 0).map(fixed),
  ]);
}
