// Earlier code relies on what no code did when it was compiled: start a thread, overwrite a field
// that its caller borrows from, and so on. A patch must keep those promises, or replace that code.

import { headerCallbacks } from '../../check/typed/c-callbacks.ts';
import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import { isLocalType } from '../../check/typed/locality.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import { objectOf, type Type } from '../../check/typed/types.ts';
import { isWithin } from '../../source/file.ts';
import { describeEffect } from '../analysis/effects.ts';
import type { Survey } from '../analysis/survey.ts';
import type { Writes } from '../analysis/writes.ts';
import type { Lowering } from '../emit/lowering.ts';
import type { Base } from './base.ts';
import { demand } from './summary.ts';

/** Each build has its own copy of a lambda or a local type, so a value must stay on its side. */
function sharesLocalType(type: Type): boolean {
  const record = type.kind === 'object' ? type.decl : type;
  if (!('qualifiedName' in record && 'fields' in record)) return false;
  return !record.isLocal && record.fields.some((field) => isLocalType(field.type));
}

function outermost(fn: Fn): Fn {
  return fn.parent ? outermost(fn.parent) : fn;
}

/** Whether no earlier code can have a value of the class. */
function isNew({ revision }: Base, decl: ClassDecl): boolean {
  return decl.isLocal || revision.added.has(revision.keys.sites.at(decl.span)?.id ?? '');
}

function reviewFacts(base: Base, survey: Survey): void {
  const before: Record<string, boolean> = base.facts;
  for (const [fact, holds] of Object.entries(survey.facts)) {
    // `givesCodeToC` reads as `gives code to C`.
    const words = fact.replace(/[A-Z]/g, ' $&').replace(/[A-Z][a-z]/g, (it) => it.toLowerCase());
    demand(holds === before[fact], `it is new that the program ${words}`);
  }
  for (const type of survey.listedKeys) {
    demand(base.listsKeysOf(type), `no map with keys of \`${qualifiedTypeName(type)}\` was listed`);
  }
  for (const decl of survey.weaklyReferenced) {
    const isKnown = base.isWeaklyReferenced(decl) || isNew(base, decl);
    demand(isKnown, `the program had no weak reference to a \`${decl.qualifiedName}\``);
  }
}

/** It has a name, or is written in a function that has, and so is replaced together with that. */
function existsOnce({ keys }: Base, survey: Survey, fn: Fn): boolean {
  const owner = outermost(fn);
  if (keys.ofFunction(owner) === undefined) return false;
  const body = survey.bodyOf(owner);
  return owner === fn || (body !== undefined && isWithin(fn.span, body.code.span));
}

/** What cannot be named may be in the program twice, which must not show. */
function reviewCopies(base: Base, survey: Survey): void {
  const { keys } = base;
  for (const { fn, span } of survey.onces) {
    const isWritten = !survey.functions.get(fn)?.quoted.includes(span);
    const isSingle = isWritten && keys.ofFunction(outermost(fn)) !== undefined;
    demand(isSingle, 'a `once` could run a second time');
  }
  for (const fn of survey.pointerTargets) {
    const isSingle = fn.parent !== undefined || keys.ofFunction(fn) !== undefined;
    demand(isSingle, `\`${fn.qualifiedName}\` could get a second address`);
    const takesByte = headerCallbacks.has(fn) && fn.params.some(({ type }) => type.kind === 'bool');
    demand(!takesByte || !base.known(fn)?.pointer, `C may call \`${fn.qualifiedName}\` otherwise`);
  }
  // All who make a delegate of `&f` share one lambda that calls it, and likewise that of an alias.
  for (const fn of survey.facts.comparesDelegates ? survey.delegateTargets : []) {
    demand(existsOnce(base, survey, fn), `\`${fn.qualifiedName}\` could get a second address`);
  }
  for (const decl of survey.classes) {
    const isSingle = decl.isLocal || keys.ofClass(decl) !== undefined;
    demand(isSingle, `\`${decl.qualifiedName}\` could get a second method table`);
  }
  for (const type of survey.types) {
    demand(!sharesLocalType(type), 'a lambda could reach code that was compiled before');
  }
}

/** What earlier closures keep, and when earlier code drops a value, depends on what it may hold. */
function reviewDrops(base: Base, { survey, drops }: Lowering): void {
  for (const type of drops.typesWithHooks()) {
    const isKnown = base.dropRunsHooks(type) || (type.kind === 'object' && isNew(base, type.decl));
    demand(isKnown, `no \`${qualifiedTypeName(type)}\` held a destructor`);
  }
  for (const decl of survey.facts.usesWeakReferences ? [] : survey.instances.keys()) {
    if (base.endIsObservable(decl) || isNew(base, decl)) continue;
    const problem = `the end of a \`${decl.qualifiedName}\` could not show`;
    demand(!survey.endIsObservable(objectOf(decl)), problem);
  }
}

/** Has the functions compiled again whose callees no longer do what they were compiled for. */
function renewMisled({ graph, summary, effects }: Base, writes: Writes): void {
  for (const [fn, index] of [...graph.replaced]) {
    if (writes.effectOnSelf(fn) === (summary.nodes[index].effectOnSelf ?? 0)) continue;
    demand(graph.renewCallersOf(index), `\`${fn.qualifiedName}\` treats \`this\` differently`);
  }
  graph.nodes.forEach(({ assumes }, index) => {
    const isMisled = assumes?.some(
      ([callee, effect, has]) => writes.causesOf(effects[effect]).has(callee) !== (has === 1),
    );
    if (isMisled) graph.renew(index);
  });
}

/**
 * Tells whether the earlier code stays right beside the patch. If not, the base has more to replace
 * now, and the analyses must be repeated. Throws `Unpatchable` if that would not help.
 */
export function reviewPatch(base: Base, lowering: Lowering): boolean {
  const { survey, writes } = lowering;
  reviewFacts(base, survey);
  reviewCopies(base, survey);
  reviewDrops(base, lowering);
  for (const effect of writes.exposedEffects()) {
    demand(base.exposes(effect), `nothing took the address of ${describeEffect(effect)}`);
  }
  const retired = base.graph.retiredCount;
  renewMisled(base, writes);
  return base.graph.retiredCount === retired;
}
