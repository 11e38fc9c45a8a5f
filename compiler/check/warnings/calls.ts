// What the walk notes at a call or a closure: the callee, and the copies that it may change.

import { extended } from '../../source/lists.ts';
import { isVariable } from '../core/context.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Expr, ExprOf, Receiver } from '../typed/tree.ts';
import { outermost } from '../types/places.ts';
import { fillOfEmptyMap } from './empty-maps.ts';
import type { Suspicion } from './findings.ts';
import { callOnCopy, changeInClosure } from './lost-changes.ts';
import type { Stores } from './stores.ts';
import type { Holder, Summary } from './summary.ts';
import { isDispatched } from './unused-results.ts';

export class Calls {
  private readonly summary: Summary;
  private readonly stores: Stores;
  private readonly suspicions: Suspicion[];

  constructor(summary: Summary, stores: Stores, suspicions: Suspicion[]) {
    this.summary = summary;
    this.stores = stores;
    this.suspicions = suspicions;
  }

  callee(fn: Fn, receiver?: Receiver): void {
    const { summary } = this;
    if (isDispatched(receiver)) summary.dispatched = extended(summary.dispatched, fn);
    else if (summary.callees?.at(-1) !== fn) summary.callees = extended(summary.callees, fn);
  }

  /** `value`, which has been visited, is copied into the callee's `holder`. */
  argument(node: ExprOf<'call'>, holder: Holder, value: Expr): void {
    if (value.kind !== 'local') return;
    const { kind } = value.type;
    if (kind !== 'map' && kind !== 'struct' && kind !== 'tuple') return;
    const usage = this.stores.usages.get(value.local);
    if (!usage?.mayLackTable()) return;
    const seenFrom = this.stores.seenFrom(usage, node.span);
    this.suspicions.push(fillOfEmptyMap(node, holder, usage, seenFrom));
  }

  /** The receiver has been visited: the method may show what it finds, so the call is a read too. */
  receiver(node: ExprOf<'call' | 'delegate'>, receiver: Receiver, isDropped: boolean): void {
    const { stores } = this;
    const { value, inPlace } = receiver;
    if (value.type.kind !== 'struct') return;
    const root = outermost(value);
    const local = root.kind === 'local' ? root.local : undefined;
    const usage = local && stores.usages.get(local);
    if (isDropped) stores.fill(value, node.span, node.fn);
    if (inPlace) {
      stores.change(value, node.span, false, node.fn);
      if (usage && !isDropped) usage.lastChange = undefined;
    } else if (isDropped && node.kind === 'call') {
      this.argument(node, 'this', value);
    }
    const isCopyOfWith = local !== undefined && isVariable(local) && local.onAssignment;
    if (inPlace && !isCopyOfWith) return;
    const seenFrom = usage ? stores.seenFrom(usage, node.span) : Infinity;
    const suspicion = callOnCopy(node, value, isDropped, usage, seenFrom);
    if (suspicion) this.suspicions.push(suspicion);
  }

  closure(node: ExprOf<'lambda' | 'closure'>): void {
    const { stores } = this;
    if (node.kind === 'closure') this.callee(node.fn);
    for (const local of node.inScope) {
      const usage = local.mutable && !local.byReference ? stores.usages.get(local) : undefined;
      if (usage)
        this.suspicions.push(changeInClosure(node, usage, stores.seenFrom(usage, node.span)));
    }
  }
}
