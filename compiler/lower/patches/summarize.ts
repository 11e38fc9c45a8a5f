// Writes the summary of a whole program that has been lowered.

import type { Fn } from '../../check/typed/declarations.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import { objectOf } from '../../check/typed/types.ts';
import { type Callee, indirectCallees } from '../analysis/outside.ts';
import type { Lowering } from '../emit/lowering.ts';
import { addEffect, type Effects, keyInWhole, placeOf, type Summary } from './summary.ts';

export function isNested(fn: Fn): boolean {
  return (fn.parent ?? fn.lambda) !== undefined;
}

/** Whether code could tell a patched program from one that is built whole. */
export function canBePatched({ literalCounts, survey }: Lowering): boolean {
  return !literalCounts && !survey.facts.handsOutReferences;
}

export function summarize(lowering: Lowering, linkName: (name: string) => string): Summary {
  const { survey, writes } = lowering;
  const effects = writes.effects();
  const found = new Map<Callee, number[]>();
  const note = (callee: Callee, index: number): void => {
    const known = found.get(callee) ?? [];
    found.set(callee, known);
    addEffect(known, index);
  };
  const dispatchers = [...survey.calledVirtually].map((method) => ({
    method,
    targets: writes.targetsOf(method),
  }));
  for (const [index, effect] of effects.entries()) {
    const causes = writes.causesOf(effect);
    for (const cause of causes) note(cause, index);
    for (const dispatcher of dispatchers) {
      if (dispatcher.targets.some((target) => causes.has(target))) note(dispatcher, index);
    }
  }
  const effectsOf = (callee: Callee): Effects => found.get(callee) ?? [];
  const outermost = [...lowering.functions].filter(([fn]) => !isNested(fn));
  return {
    facts: survey.facts,
    functions: outermost.map(([fn, symbol]) => ({
      name: fn.qualifiedName,
      path: fn.span.file.path,
      offset: fn.span.start,
      symbol: linkName(symbol),
      effects: effectsOf(fn),
      effectOnSelf: writes.effectOnSelf(fn),
    })),
    quoted: [...survey.quoted].map((span) => placeOf({ span })),
    effects,
    indirect: indirectCallees.map((callee) => [callee, effectsOf(callee)]),
    virtual: dispatchers.map((it) => [keyInWhole(it.method), effectsOf(it)]),
    exposed: writes.exposedEffects(),
    listedKeys: [...survey.listedKeys].map(qualifiedTypeName),
    observable: [...survey.instances.keys()]
      .filter((decl) => survey.endIsObservable(objectOf(decl)))
      .map((decl) => decl.qualifiedName),
    droppedWithHooks: lowering.drops.typesWithHooks().map(qualifiedTypeName),
    decisions: [...lowering.decisions].map(([matter, decision]) => [
      matter,
      typeof decision === 'string' ? linkName(decision) : decision,
    ]),
  };
}
