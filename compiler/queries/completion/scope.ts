// The names in scope. Each is looked up as the checker would, which settles hiding and privacy.

import { attempt, type Context } from '../../check/core/context.ts';
import { memberNames } from '../../check/declarations/member-names.ts';
import { RecordSymbol } from '../../check/declarations/structs.ts';
import type { ImportLink, ModuleSymbol } from '../../check/modules/modules.ts';
import { lookUp, type Purpose, type Scope } from '../../check/names/scopes.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import { isMember } from '../survey/declared.ts';
import type { Meaning } from '../survey/lookups.ts';
import type { Recorder } from '../survey/recorder.ts';
import { type Items, itemFor, Rank } from './items.ts';

/** Where completion is asked for. */
export interface Place {
  readonly recorder: Recorder;
  readonly context: Context;
  readonly span: Span;
}

const builtInMembers: Partial<Record<Type['kind'], readonly string[]>> = {
  enum: ['toString'],
  integer: ['min', 'max'],
  map: ['length', 'empty', 'resize', 'allocate'],
  vector: ['x', 'y', 'z', 'w'],
};

/** Those of a value and those of the type itself, private ones too. */
export function possibleMembers(type: Type): string[] {
  if (type.kind === 'pointer') return possibleMembers(type.target);
  const nested = type instanceof RecordSymbol ? type.members().nested.keys() : [];
  const declared = attempt(() => memberNames(type)) ?? [];
  return [...declared, ...nested, ...(builtInMembers[type.kind] ?? [])];
}

function* offeredBy(link: ImportLink, seen: Set<ModuleSymbol>): Generator<string> {
  if (link.symbols) return yield* link.symbols;
  const module = attempt(link.module);
  if (!module || module.generated || seen.has(module)) return;
  seen.add(module);
  yield* module.publicNames();
  for (const further of module.imports) if (further.isPublic) yield* offeredBy(further, seen);
}

function* possibleNames({ scope: innermost, module }: Context): Generator<string> {
  for (let scope: Scope | undefined = innermost; scope?.parent; scope = scope.parent) {
    const { name, variable, exposes, names } = scope;
    const subject = exposes ?? (name === undefined ? variable?.type : undefined);
    if (name) yield name;
    if (subject) yield* possibleMembers(subject);
    if (names) yield* attempt(names) ?? [];
  }
  yield* module.declarations.map(({ name }) => name.text);
  const seen = new Set<ModuleSymbol>();
  for (const link of [...module.imports, ...module.localImports]) yield* offeredBy(link, seen);
  yield 'print';
}

export function* visibleNames(
  { recorder, context, span }: Place,
  items: Items,
  purpose: Purpose,
): Generator<[string, Meaning]> {
  for (const name of new Set(possibleNames(context))) {
    if (!items.wants(name)) continue;
    const meaning = recorder.lookups.probe(name, () => lookUp({ name, purpose, context, span }));
    if (meaning) yield [name, meaning];
  }
}

export function rankOf({ targets: [first] }: Meaning, { module }: Context): Rank {
  if (!first || isMember(first)) return Rank.member;
  if (!first.context || first.context.fn.deferredBody) return Rank.local;
  return first.context.module === module ? Rank.ownModule : Rank.imported;
}

const headerNameLimit = 100;

export function addNamesInScope(place: Place, items: Items): void {
  const { context } = place;
  for (const [name, meaning] of visibleNames(place, items, 'any'))
    items.add(itemFor(name, meaning, rankOf(meaning, context)));
  if (items.typed === '') return;
  // A C header has tens of thousands of names, and making a declaration of one can take long.
  for (const link of [...context.module.imports, ...context.module.localImports]) {
    const header = link.symbols ? undefined : attempt(link.module);
    const fitting = [...(header?.generated?.names?.() ?? [])].filter(
      (name) => name.startsWith(items.typed) && items.wants(name),
    );
    const detail = header?.tree.name.text ?? '';
    for (const label of new Set(fitting.sort().slice(0, headerNameLimit))) {
      const kind = label === label.toUpperCase() ? 'alias' : 'function';
      items.add({ label, kind, detail, rank: Rank.imported });
    }
  }
}
