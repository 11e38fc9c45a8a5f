/** A run of operations on one array, whose results depend on its capacity and its other views. */
import { type Context, read, type Step, sequence, typesOfKind, type Variable } from '../context.ts';
import { constant } from '../expressions/arithmetic.ts';
import { partOf, partsOf } from '../expressions/parts.ts';
import { type Assignable, isAssignable, rvalue, type Statement } from '../model/code.ts';
import { as, elements } from '../model/memory.ts';
import { int } from '../types.ts';
import { appending, assignablePath, changeOf, renewal, storing } from './assignments.ts';
import { observation } from './observations.ts';
import { declarationOf } from './variables.ts';

function dropping(array: Assignable, last: boolean): Statement {
  const store = storing(array, {
    ...rvalue(array),
    text: `${array.text}[${last ? '0 .. $ - 1' : '1 .. $'}]`,
    run: (scope) => {
      const view = as('view', array.run(scope));
      return last ? { ...view, end: view.end - 1 } : { ...view, start: view.start + 1 };
    },
  });
  return {
    text: `if (${array.text}.length > 1) ${store.text}`,
    run: (scope) => {
      if (elements(array.run(scope)).length > 1) store.run(scope);
    },
  };
}

export function stackOperations(context: Context): Step | undefined {
  const { random } = context.world;
  const array = assignablePath(context, typesOfKind(context, 'array'));
  if (array?.type.kind !== 'array') return undefined;
  const { type } = array;
  const shallow = { ...context, depth: 1, focus: undefined };
  const views: Variable[] = [];
  const first = () => partOf(context, array, partsOf(type)[0], constant(int, 0));
  const renew = () => renewal(context, array);
  const push = () => appending(shallow, array, type);
  const drop = () => dropping(array, random.chance(60));
  const share = (inside: Context) => {
    const declared = declarationOf(inside, array, false);
    views.push(declared.variable);
    return declared;
  };
  const overwrite = () => {
    const element = first();
    return isAssignable(element) ? changeOf(shallow, element) : undefined;
  };
  // A view shows a later write only if the appends in between have stayed in its block.
  const round = [random.chance(50) ? renew : push, drop, push, share, push, overwrite];
  const operations = round.map((usual) => (random.chance(85) ? usual : random.pick(round)));
  const show = (inside: Context) =>
    random.from(views, (view) =>
      observation(inside, partOf(inside, read(view), partsOf(type)[0], constant(int, 0))),
    );
  return sequence(context, [...operations, show]);
}
