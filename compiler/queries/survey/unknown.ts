// The type of what cannot be known: a faulty expression, or a `T` that nothing instantiates.

import type { Context } from '../../check/core/context.ts';
import { checkValue } from '../../check/core/doors.ts';
import type { BehavingType, TypeBehaviour } from '../../check/core/macro-hooks.ts';
import { hole } from '../../check/core/nodes.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { boolType, longType, type Type } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';

const rangeMembers = ['empty', 'front', 'next'];

/** Such types convert to and from all others, and can be looped over. */
export class UnknownTypes {
  /** The one that has no name. */
  readonly any: Type;
  private readonly behaviour: TypeBehaviour;

  /** `doubt` is told of each name that might have been a member of one. */
  constructor(doubt: (name: string) => void) {
    const indexed = (context: Context, base: Expr, index: syntax.Expression) => {
      checkValue(context, index);
      return this.value(base.span);
    };
    this.behaviour = {
      member: (_context, _base, name, span) => {
        doubt(name);
        return rangeMembers.includes(name) ? this.value(span) : undefined;
      },
      callMember: () => undefined,
      assignMember: () => undefined,
      convertTo: (_context, value, target) => hole(target, value.span),
      convertFrom: (_context, value) => this.value(value.span),
      truth: (_context, value) => hole(boolType, value.span),
      index: indexed,
      assignIndex: indexed,
      binary: (_context, _operator, _left, _right, span) => this.value(span),
      call: (_context, _callee, _args, span) => this.value(span),
    };
    this.any = this.named('?');
  }

  named(name: string): BehavingType {
    const { behaviour } = this;
    return { kind: 'macro', name, representation: longType, zeroInitializable: true, behaviour };
  }

  value(span: Span): Expr {
    return hole(this.any, span);
  }

  has(type: Type): boolean {
    return 'behaviour' in type && type.behaviour === this.behaviour;
  }
}
