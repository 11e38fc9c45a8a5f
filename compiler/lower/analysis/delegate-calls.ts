// Which functions the call of a delegate can run. Every program with threads has a delegate that
// locks, so without this no visitor could borrow.
//
//   visit(node);    a `void delegate!(Node)` never leads to the `void run()` that starts a job

import { someNode } from '../../check/typed/children.ts';
import type { Fn } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { DelegateType, Type } from '../../check/typed/types.ts';
import { appendTo } from '../../source/lists.ts';
import { behaviourOf } from './behaviours.ts';
import type { Callee } from './outside.ts';
import type { Survey } from './survey.ts';

/** The same for all the types under which one delegate can be seen. */
export function delegateKey({ params }: DelegateType): string {
  return params.map((type) => layoutOf(type).size).join();
}

/** Stands for the functions that the delegates with one key lead to. */
export interface DelegateKind {
  /** The functions that call such a delegate. */
  readonly callers: Fn[];
}

function changesKey([from, to]: readonly [Type, Type]): boolean {
  if (from.kind !== 'delegate' || to.kind !== 'delegate') return false;
  return delegateKey(from) !== delegateKey(to);
}

export class DelegateCalls {
  private readonly kindsByTarget = new Map<Callee, DelegateKind[]>();
  private readonly kinds = new Map<string, DelegateKind>();
  /** Otherwise all delegates are of one kind. */
  private readonly keysHold: boolean;

  constructor(survey: Survey) {
    const makers: { fn: Fn; type: Type }[] = [];
    const calls: { fn: Fn; type: Type }[] = [];
    const casts = [...survey.reinterpretations];
    for (const [fn, { body }] of survey.functions) {
      const note = (node: Expr): boolean => {
        const { type } = node;
        if (node.kind === 'delegate' && node.receiver?.virtual) {
          for (const target of survey.implementationsOf(node.fn)) makers.push({ fn: target, type });
        } else if (node.kind === 'delegate' || node.kind === 'closure') {
          makers.push({ fn: node.fn, type });
        } else if (node.kind === 'retype' || node.kind === 'bitCast') {
          casts.push([node.operand.type, type]);
        } else if (node.kind === 'callIndirect') {
          const isOfDelegate = behaviourOf(node).invokes?.(node) === 'delegates';
          if (isOfDelegate) calls.push({ fn, type: node.callee.type });
        }
        return false;
      };
      if (body) someNode(body.code, note);
    }
    const allHaveKeys = [...makers, ...calls].every(({ type }) => type.kind === 'delegate');
    this.keysHold = allHaveKeys && !casts.some(changesKey);
    for (const { fn, type } of makers) appendTo(this.kindsByTarget, fn, this.kindOf(type));
    for (const { fn, type } of calls) this.kindOf(type).callers.push(fn);
  }

  kindsLeadingTo(callee: Callee): readonly DelegateKind[] {
    return this.kindsByTarget.get(callee) ?? [];
  }

  kindOf(type: Type): DelegateKind {
    const key = this.keysHold && type.kind === 'delegate' ? delegateKey(type) : 'any';
    const kind = this.kinds.get(key) ?? { callers: [] };
    this.kinds.set(key, kind);
    return kind;
  }
}
