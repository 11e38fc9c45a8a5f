// The code of the base relies on what no code did when it was compiled: start a thread, overwrite
// a field that its caller borrows from, and so on. A patch must keep all those promises.

import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import { Drops } from '../analysis/drops.ts';
import { describeEffect } from '../analysis/effects.ts';
import { type Callee, indirectCallees } from '../analysis/outside.ts';
import type { Survey } from '../analysis/survey.ts';
import { heldTypes, reaches } from '../analysis/traits.ts';
import type { Writes } from '../analysis/writes.ts';
import { type Base, Unpatchable } from './base.ts';
import { hasEffect } from './summary.ts';

function demand(holds: boolean, otherwise: string): void {
  if (!holds) throw new Unpatchable(otherwise);
}

/** The layout of a lambda's frames is not in the summary, so only its own side may call it. */
function sharesLambdas(type: Type): boolean {
  const record = type.kind === 'object' ? type.decl : type;
  if (!('qualifiedName' in record && 'fields' in record)) return false;
  const fields = record.fields.map((field) => field.type);
  const inside = (each: Type) => (each.kind === 'pointer' ? [each.target] : heldTypes(each));
  return reaches(fields, (each) => each.kind === 'lambda', inside) && !record.isLocal;
}

function reviewSurvey(base: Base, survey: Survey): void {
  const before: Record<string, boolean> = base.facts;
  for (const [fact, holds] of Object.entries(survey.facts)) {
    demand(holds === before[fact], `it is new that the program ${fact}`);
  }
  for (const type of survey.listedKeys) {
    demand(base.listsKeysOf(type), `no map with keys of \`${qualifiedTypeName(type)}\` was listed`);
  }
  for (const span of survey.onces) {
    demand(base.revision.formerOffset(span) === undefined, 'a `once` could run a second time');
  }
  for (const type of survey.types) {
    demand(!sharesLambdas(type), 'a lambda could reach code that was compiled before');
  }
}

/** What the closures of the base keep depends on what any delegate may hold. */
function reviewDrops(base: Base, survey: Survey): void {
  for (const type of new Drops(survey).typesWithHooks()) {
    demand(base.dropRunsHooks(type), `no \`${qualifiedTypeName(type)}\` held a destructor`);
  }
}

function reviewWrites(base: Base, writes: Writes): void {
  const { effects } = base;
  for (const effect of writes.exposedEffects()) {
    demand(base.exposes(effect), `nothing took the address of ${describeEffect(effect)}`);
  }
  const known = new Set(effects);
  for (const effect of writes.effects()) {
    demand(known.has(effect), `nothing overwrote ${describeEffect(effect)}`);
  }

  const promises = [
    ...[...base.replaced].map(([fn, its]) => ({ callee: fn, name: its.name, did: its.effects })),
    ...indirectCallees.map((name) => ({ callee: name, name, did: base.callees.get(name) ?? [] })),
  ] satisfies { callee: Callee }[];
  for (const [index, effect] of effects.entries()) {
    const causes = writes.causesOf(effect);
    for (const { callee, name, did } of promises) {
      const [does, used] = [causes.has(callee), hasEffect(did, index)];
      // A caller's copy that is no longer needed shows if it runs a copy constructor.
      const kept = base.facts.hasHooks ? does === used : used || !does;
      demand(kept, `the effect of \`${name}\` on ${describeEffect(effect)} has changed`);
    }
  }
  for (const [fn, { name, effectOnSelf }] of base.replaced) {
    demand(writes.effectOnSelf(fn) === effectOnSelf, `\`${name}\` treats \`this\` differently`);
  }
}

/** Throws `Unpatchable` unless the base's code stays right beside the patch. */
export function reviewPatch(base: Base, survey: Survey, writes: Writes): void {
  reviewSurvey(base, survey);
  reviewDrops(base, survey);
  reviewWrites(base, writes);
}
