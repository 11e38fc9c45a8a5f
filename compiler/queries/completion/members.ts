// What can follow a dot: members, and the functions whose first parameter fits.

import { superMethods } from '../../check/calls/construction.ts';
import { attempt, type Context, isLibraryFile } from '../../check/core/context.ts';
import { resolveType } from '../../check/core/doors.ts';
import { type Candidate, type Entity, isExpr } from '../../check/core/entities.ts';
import type { Template } from '../../check/declarations/templates.ts';
import { mapProperty } from '../../check/expressions/maps.ts';
import { findMemberOrFunction, memberOf, typeMember } from '../../check/expressions/members.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { type Type, voidPointerType } from '../../check/typed/types.ts';
import { tryConvert } from '../../check/types/conversions.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Declared } from '../survey/declared.ts';
import { type Items, itemFor, Rank } from './items.ts';
import { type Place, possibleMembers, rankOf, visibleNames } from './scope.ts';

export type Fit = 'well' | 'loosely' | undefined;

const kindsOfPatterns: Partial<Record<syntax.Expression['kind'], readonly Type['kind'][]>> = {
  arrayType: ['array'],
  mapType: ['map'],
  pointerType: ['pointer'],
  nullableType: ['object'],
  vectorType: ['vector'],
  tupleType: ['tuple'],
  sumType: ['sum'],
  functionType: ['function', 'delegate', 'lambda'],
};

/** The library's templates say what they need by the name of the module or the parameter. */
function needsRange({ context, span }: Template, { name }: syntax.Parameter): boolean {
  if (name?.text === 'range') return true;
  const isAboutRanges = /^std\.(algorithm|collections)$/.test(context.module.tree.name.text);
  return isAboutRanges && isLibraryFile(context.checker, span.file);
}

/** Only a whole call can instantiate a template, so this goes by the form of the parameter. */
function fitOfTemplate(context: Context, value: Expr, template: Template): Fit {
  const parameter = template.function?.parameters[0];
  const pattern = parameter?.type;
  if (!pattern) return undefined;
  const { type, span } = value;
  const well = (fits: unknown): Fit => (fits ? 'well' : undefined);
  if (pattern.kind === 'instantiation' && pattern.template.kind === 'identifier') {
    const { name } = pattern.template;
    const symbols = type.kind === 'object' ? type.decl.lineage() : [type];
    return well(
      symbols.some((each) => context.checker.instances.get(each)?.template.name === name),
    );
  }
  if (pattern.kind !== 'identifier')
    return well(kindsOfPatterns[pattern.kind]?.includes(type.kind));
  if (!template.node.parameters.some(({ text }) => text === pattern.name))
    return well(tryConvert(context, value, resolveType(template.context, pattern)));
  if (!needsRange(template, parameter)) return 'loosely';
  return well(findMemberOrFunction(context, value, { text: 'front', span }, span));
}

export function fitOf(context: Context, value: Expr, candidate: Candidate | undefined): Fit {
  return attempt((): Fit => {
    if (candidate?.kind === 'template') return fitOfTemplate(context, value, candidate);
    const first = candidate?.params[0];
    // Every object converts to the `void*` of `memcpy`.
    if (first?.type === voidPointerType && value.type.kind !== 'pointer') return undefined;
    return first && tryConvert(context, value, first.type) ? 'well' : undefined;
  });
}

function addFunctions(place: Place, items: Items, value: Expr): void {
  const { context, recorder } = place;
  for (const [name, meaning] of visibleNames(place, items, 'uniformCall')) {
    const { entity } = meaning;
    if (entity?.kind !== 'overloads') continue;
    const fits = entity.candidates.map((candidate) => fitOf(context, value, candidate));
    const fitting = entity.candidates.filter((_, index) => fits[index]);
    if (fitting.length === 0) continue;
    const targets = fitting.flatMap((each): Declared | [] => recorder.declarations.of(each) ?? []);
    const rank = fits.includes('well')
      ? Math.max(rankOf(meaning, context), Rank.ownModule)
      : Rank.loose;
    items.add(itemFor(name, { ...meaning, targets }, rank));
  }
}

/** There is no `base` after `super`. */
export function addMembers(place: Place, items: Items, base: Entity | undefined): void {
  const { recorder, context, span } = place;
  const value = base && isExpr(base) ? base : undefined;
  const type = base?.kind === 'type' ? base.type : (value?.type ?? context.fn.receiver);
  if (!type || recorder.unknown.has(type)) return;
  const find = (name: string): Entity | undefined => {
    if (value) return memberOf(context, value, name, span) ?? mapProperty(value, name, span);
    return base ? typeMember(context, type, name, span) : superMethods(context, name, span);
  };
  for (const name of possibleMembers(type)) {
    const meaning = items.wants(name) && recorder.lookups.probe(name, () => find(name));
    if (meaning) items.add(itemFor(name, meaning, Rank.member));
  }
  if (!value) return;
  const isOptional = type.kind === 'sum' || (type.kind === 'object' && type.nullable);
  if (isOptional || type.kind === 'enum') items.addWords(['case'], 'keyword', Rank.member);
  if (type.kind === 'object') items.addWords(['instanceOf'], 'keyword', Rank.keyword);
  addFunctions(place, items, value);
}
