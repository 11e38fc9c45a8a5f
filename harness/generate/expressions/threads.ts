/** Closures that run on other threads, while the one that starts them waits. */
import { wrap } from '../../tables/scalars.ts';
import { type Context, operand } from '../context.ts';
import { type Expression, holdable, owned } from '../model/code.ts';
import { asScalar, callDelegate, Unsuitable } from '../model/memory.ts';
import { int, type Type } from '../types.ts';
import { plainInt } from './arithmetic.ts';
import { closureContext, lambda, onHeap } from './delegates.ts';

/** Whether nothing that a value of the type leads to can be changed through it. */
function isInert(type: Type): boolean {
  switch (type.kind) {
    case 'scalar':
    case 'string':
    case 'symbol':
      return true;
    case 'array':
      return !type.changing && isInert(type.element);
    case 'sum':
      return type.members.every(isInert);
    case 'struct':
    case 'tuple':
    case 'union':
    case 'class':
      return type.fields.every((field) => !field.mutable && isInert(field.type));
    default:
      return false;
  }
}

/** A closure that only reads, copies and appends to what it shares, so that threads can share it. */
function sharedJob(context: Context): Expression | undefined {
  const inside = closureContext(context);
  if (!inside) return undefined;
  const variables = inside.variables
    .filter(({ type, opens }) => isInert(type) && !opens)
    .map((each) => ({ ...each, mutable: false, ownership: 'volatile' as const }));
  const reading = { ...inside, variables, callables: [], quiet: true, depth: 3 };
  return onHeap(reading, lambda(reading));
}

/** The sum of what all calls of the closure give. */
export function onThreads(context: Context): Expression | undefined {
  if (context.quiet) return undefined;
  const { random, closure } = context.world;
  const shared = random.chance(60) ? sharedJob(context) : undefined;
  const [job, argument] = [shared ?? holdable(operand(context, closure)), plainInt(context)];
  const [threads, rounds] = shared ? [2 + random.below(2), 200] : [1, 1];
  const text = `onThreads(${job.text}, ${argument.text}, ${threads}, ${rounds})`;
  return owned(int, text, (scope) =>
    scope.nested((inner) => {
      const { memory } = inner;
      const [delegate, printed] = [inner.hold(job), memory.output.length];
      const result = callDelegate(delegate, argument.run(inner));
      if (shared && memory.output.length > printed) throw new Unsuitable('threads print at once');
      memory.spend(500);
      return wrap('int', BigInt(asScalar(result)) * BigInt(threads * rounds));
    }),
  );
}
