// What a call still tells when its arguments are wrong, as they are while they are being typed.

import { attempt, type Context } from '../../check/core/context.ts';
import { checkValue } from '../../check/core/doors.ts';
import type { Entity } from '../../check/core/entities.ts';
import type { Type } from '../../check/typed/types.ts';
import { tryConvert } from '../../check/types/conversions.ts';
import type * as syntax from '../../syntax/tree.ts';

/** What is not written in the declaration is not known. */
interface Shape {
  readonly params: readonly Type[];
  readonly result: Type | undefined;
}

const unknownShape: Shape = { params: [], result: undefined };

/** One for each function that `target` may mean. */
function shapesOf(target: Entity): Shape[] {
  switch (target.kind) {
    case 'uniformCall':
      return shapesOf(target.target).map(({ params, result }) => ({
        params: params.slice(1),
        result,
      }));
    case 'overloads':
      return [...target.candidates, ...(target.otherwise?.()?.candidates ?? [])].map((fn) =>
        fn.kind === 'template' || fn.isInferring
          ? unknownShape
          : { params: fn.params.map(({ type }) => type), result: fn.result },
      );
    case 'type':
      return [{ params: [], result: target.type }];
    case 'builtin':
      return [{ params: target.params ?? [], result: target.result }];
  }
  const { type } = target;
  return [type.kind === 'function' || type.kind === 'delegate' ? type : unknownShape];
}

function agreed(types: readonly (Type | undefined)[]): Type | undefined {
  return new Set(types).size === 1 ? types[0] : undefined;
}

/** The `x` of `auto x = make(` has its type, whatever is wrong with the arguments. */
export function resultDespiteErrors(target: Entity): Type | undefined {
  const type = attempt(() => agreed(shapesOf(target).map(({ result }) => result)));
  return type?.kind === 'void' || type?.kind === 'bottom' ? undefined : type;
}

/** In `each(item => item.` the lambda has its types, even if more arguments have to follow. */
export function checkAsArgument(
  context: Context,
  target: Entity,
  index: number,
  lambda: syntax.Expression,
): void {
  attempt(() => {
    const wanted = shapesOf(target).map(({ params }) => params[index]);
    const type = agreed(wanted.filter((each) => each?.kind === 'delegate'));
    if (type) tryConvert(context, checkValue(context, lambda), type);
  });
}
