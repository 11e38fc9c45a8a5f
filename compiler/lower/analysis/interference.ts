// When another thread may have overwritten a place. Without a data race, this thread must have let
// it in between: by a call of C, as every lock and wait is, or by an atomic operation.
//
//   auto left = node.left; sum(left);         `sum` only computes: no count
//   auto left = node.left; changed.wait;      meanwhile another thread may assign `left`: counted

import { someNode } from '../../check/typed/children.ts';
import type { ClassField } from '../../check/typed/declarations.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { atomicIntrinsics } from '../../ir/instructions.ts';
import { selfContained } from '../../ir/passes/runtime-functions.ts';
import { behaviourOf } from './behaviours.ts';
import { isLocal, type Location } from './locations.ts';
import type { Callee } from './outside.ts';
import type { Sharing } from './sharing.ts';
import type { Survey } from './survey.ts';
import { isNoisy } from './traits.ts';
import type { OtherThreads, Writes } from './writes.ts';

function synchronizes(node: Expr): boolean {
  if (node.kind === 'callIndirect') return node.callee.type.kind === 'function';
  if (node.kind === 'intrinsic') {
    return atomicIntrinsics.has(node.name) || node.name.startsWith('weak.');
  }
  const external = node.kind === 'call' && node.fn.external;
  return !!external && !selfContained.has(external.symbol);
}

export class Interference implements OtherThreads {
  readonly actsAnywhere: boolean;
  private readonly survey: Survey;
  private readonly writes: Writes;
  private readonly sharing: Sharing;
  private readonly settled: ReadonlySet<ClassField>;
  private readonly synchronizing: ReadonlySet<Callee>;

  constructor(survey: Survey, writes: Writes, sharing: Sharing, settled: ReadonlySet<ClassField>) {
    this.settled = settled;
    this.survey = survey;
    this.writes = writes;
    this.sharing = sharing;
    const direct = [...survey.functions]
      .filter(([, { body }]) => body && someNode(body.code, synchronizes))
      .map(([fn]) => fn);
    this.synchronizing = writes.withCallers(direct);
    // Through a weak reference, a thread can wait for another to drop an object.
    this.actsAnywhere = this.synchronizing.has('hooks') || survey.facts.usesWeakReferences;
  }

  mayOverwrite(location: Location): boolean {
    const isField = typeof location === 'object' && !isLocal(location) && 'mutable' in location;
    if (isField && this.settled.has(location)) return false;
    if (isField && !this.sharing.hasSharedObjects(location.owner)) return false;
    return this.writes.writersOf(location).size > 0;
  }

  mayOverwriteDuring(call: Expr, location: Location): boolean {
    // Whether such a struct is copied shows, and must not depend on the kind of build.
    const isStruct = typeof location === 'object' && 'kind' in location;
    if (isStruct && isNoisy(location)) return true;
    if (!this.mayOverwrite(location)) return false;
    const invoked = behaviourOf(call).invokes?.(call);
    if (invoked === undefined) return false;
    if (invoked === 'pointers') return synchronizes(call);
    if (typeof invoked === 'string') return this.synchronizing.has(invoked);
    const targets = invoked.virtual ? [...this.survey.implementationsOf(invoked.fn)] : [invoked.fn];
    return targets.some((target) => this.synchronizing.has(target));
  }
}
