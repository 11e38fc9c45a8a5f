/** The `with` statement. */
import { apply } from '../../tables/scalars.ts';
import {
  type Context,
  declaring,
  deeper,
  operand,
  read,
  type Step,
  sequence,
  using,
  type Variable,
} from '../context.ts';
import { heapClosure } from '../expressions/delegates.ts';
import { partOf, pathTo, somePart } from '../expressions/parts.ts';
import {
  type Assignable,
  copied,
  Jump,
  type Scope,
  type Statement,
  type Target,
} from '../model/code.ts';
import { asScalar } from '../model/memory.ts';
import type { Type } from '../types.ts';
import { assignablePath, storing } from './assignments.ts';
import { borrowing, disturbance } from './interference.ts';
import { observation } from './observations.ts';

/** Lets a closure over the members outlive the `with`. */
function exportedClosure(context: Context, target?: Assignable): Statement | undefined {
  const value = context.world.features.closures ? heapClosure(context) : undefined;
  if (!value) return undefined;
  if (context.returns?.result !== value.type) return target && storing(target, value);
  return {
    text: `return ${value.text};`,
    run: (scope) => {
      throw new Jump('return', scope.take(value));
    },
  };
}

/** A subject that can be assigned is worked on in place. Any other goes into a hidden variable. */
function subjectOf(context: Context, type: Type): Target {
  const path = context.world.random.chance(80) ? pathTo(context, type) : undefined;
  const value = path ?? operand(context, type);
  // What happens when the body assigns the variable that refers to an object is not specified.
  if (type.kind !== 'class' && value.locate) return value;
  const fixed = value.ownership === 'stable' && !type.traced && !value.opens;
  return fixed || value.ownership === 'owned' ? value : copied(value);
}

/** Runs the body between `onEnter` and `onExit`, if the subject has them. */
function guarded(context: Context, variable: Variable, body: Statement): Statement['run'] {
  const { type } = variable;
  if (type.kind !== 'struct' || !type.guard) return (scope) => scope.nested(body.run);
  const counter = partOf(context, read({ ...variable, mutable: true }), type.fields[0]);
  return (scope) => {
    counter.locate?.(scope).set(apply('+', 'int', asScalar(counter.run(scope)), 1n));
    scope.atEnd(() => scope.memory.print(`exit ${counter.run(scope)}`));
    scope.nested(body.run);
  };
}

export function withStatement(context: Context): Step | undefined {
  const { random, types, freshName, block, closure } = context.world;
  // The members of two values of one type would hide each other.
  const usable = types.filter(
    (type) => 'fields' in type && !context.variables.some((v) => v.opens && v.type === type),
  );
  const present = usable.filter((type) => pathTo(context, type));
  return random.from(present.length > 0 ? present : usable, (type) => {
    const subject = subjectOf(context, type);
    const { locate } = subject;
    const loose = type.traced || subject.ownership === 'fragile';
    const variable: Variable = {
      name: freshName('subject'),
      type,
      mutable: locate !== undefined,
      ownership: loose ? 'fragile' : 'volatile',
      opens: 'with',
      home: locate ? subject.home : 'frame',
    };
    const keeper = assignablePath(context, [closure]);
    const inside = deeper(declaring(context, variable));
    const body = sequence(using(inside, subject, somePart(inside, read(variable))), [
      (each) => (random.chance(50) ? borrowing(each) : undefined),
      (each) => block(each, 1, 2),
      (each) => exportedClosure(each, keeper),
    ]);
    const enter = guarded(context, variable, body);
    const run = (scope: Scope) => {
      scope.bind(variable.name, locate ? scope.pin(locate(scope)) : scope.own(scope.take(subject)));
      enter(scope);
    };
    return sequence(context, [
      () => ({
        text: `with (${subject.text}) {\n${body.text}\n}`,
        run: (scope) => scope.nested(run),
      }),
      () => keeper && disturbance({ ...context, focus: subject.supports }),
      () => keeper && observation(context, keeper),
    ]);
  });
}
