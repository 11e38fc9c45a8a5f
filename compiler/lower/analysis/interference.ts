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
import { DelegateCalls, type DelegateKind } from './delegate-calls.ts';
import { isLocal, type Location } from './locations.ts';
import type { Callee } from './outside.ts';
import type { Sharing } from './sharing.ts';
import type { Survey } from './survey.ts';
import { isNoisy } from './traits.ts';
import type { OtherThreads, Writes } from './writes.ts';

/** The kinds of delegate stand in the place of `delegates`. */
type Code = Callee | DelegateKind;

function synchronizes(node: Expr): boolean {
  if (node.kind === 'callIndirect') return node.callee.type.kind === 'function';
  if (node.kind === 'intrinsic') {
    return atomicIntrinsics.has(node.name) || node.name.startsWith('weak.');
  }
  const external = node.kind === 'call' && node.fn.external;
  return !!external && !selfContained.has(external.symbol);
}

export class Interference implements OtherThreads {
  private readonly survey: Survey;
  private readonly writes: Writes;
  private readonly sharing: Sharing;
  private readonly settled: ReadonlySet<ClassField>;
  private readonly delegates: DelegateCalls;
  /** The functions that synchronize themselves. Only through them can C call back. */
  private readonly callingOut: readonly Callee[];
  private readonly synchronizing: ReadonlySet<Code>;
  private readonly writers = new Map<Location, ReadonlySet<Code>>();

  constructor(survey: Survey, writes: Writes, sharing: Sharing, settled: ReadonlySet<ClassField>) {
    this.survey = survey;
    this.writes = writes;
    this.sharing = sharing;
    this.settled = settled;
    this.delegates = new DelegateCalls(survey);
    this.callingOut = [...survey.functions]
      .filter(([, { body }]) => body && someNode(body.code, synchronizes))
      .map(([fn]) => fn);
    this.synchronizing = this.withCallers(this.callingOut);
  }

  mayOverwriteAnywhere(location: Location): boolean {
    // Through a weak reference, a thread can wait for another to drop an object.
    const { usesWeakReferences } = this.survey.facts;
    const letsOthersIn = usesWeakReferences || this.synchronizing.has('hooks');
    return this.writersOf(location).has('hooks') || (letsOthersIn && this.isContested(location));
  }

  mayOverwriteDuring(call: Expr, location: Location): boolean {
    // Whether such a struct is copied shows, and must not depend on the kind of build.
    if (typeof location === 'object' && 'kind' in location && isNoisy(location)) return true;
    const writers = this.writersOf(location);
    return this.calleesOf(call).some(
      (callee) =>
        writers.has(callee) ||
        ((callee === 'pointers' || this.synchronizing.has(callee)) && this.isContested(location)),
    );
  }

  private calleesOf(call: Expr): readonly Code[] {
    const invoked = behaviourOf(call).invokes?.(call);
    if (!invoked || (invoked === 'pointers' && !synchronizes(call))) return [];
    if (invoked === 'delegates' && call.kind === 'callIndirect') {
      return [this.delegates.kindOf(call.callee.type)];
    }
    if (typeof invoked === 'string') return [invoked];
    return invoked.virtual ? [...this.survey.implementationsOf(invoked.fn)] : [invoked.fn];
  }

  /** Whether one thread may end a value there that another has read. */
  private isContested(location: Location): boolean {
    const isField = typeof location === 'object' && !isLocal(location) && 'mutable' in location;
    if (isField && this.settled.has(location)) return false;
    if (isField && !this.sharing.hasSharedObjects(location.owner)) return false;
    return this.writes.directWriters.has(location) || this.writes.isExposed(location);
  }

  private writersOf(location: Location): ReadonlySet<Code> {
    const writers =
      this.writers.get(location) ?? this.withCallers(this.writes.directWriters.get(location) ?? []);
    this.writers.set(location, writers);
    return writers;
  }

  private withCallers(callees: readonly Callee[]): Set<Code> {
    const all = new Set<Code>(callees);
    for (const code of all) for (const caller of this.callersOf(code)) all.add(caller);
    return all;
  }

  private callersOf(code: Code): readonly Code[] {
    if (code === 'pointers') return this.callingOut;
    if (code === 'delegates') return [];
    if (typeof code === 'object' && 'callers' in code) return code.callers;
    return [...(this.writes.callers.get(code) ?? []), ...this.delegates.kindsLeadingTo(code)];
  }
}
