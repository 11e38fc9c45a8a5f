// The list of completions for one place.

import { describe, describeBuiltIn, documentationOf } from '../descriptions.ts';
import { matches } from '../outline.ts';
import type { Completion } from '../results.ts';
import { builtInMember } from '../survey/built-ins.ts';
import { type Meaning, typeOfValue } from '../survey/lookups.ts';

export enum Rank {
  argument,
  local,
  member,
  ownModule,
  imported,
  keyword,
  /** A template that takes anything. */
  loose,
  notImported,
}

export class Items {
  /** The part of the word before the cursor. */
  readonly typed: string;
  readonly list: Completion[] = [];
  private readonly labels = new Set<string>();

  constructor(typed: string) {
    this.typed = typed;
  }

  /** Whether `name` fits what is typed, and is not listed yet. */
  wants(name: string): boolean {
    const isHidden = name.startsWith('__') && !this.typed.startsWith('_');
    return name !== '' && !isHidden && !this.labels.has(name) && matches(name, this.typed);
  }

  /** Several modules may offer one name, so those that need an import do not count as listed. */
  add(item: Completion): void {
    if (!item.extraEdits) this.labels.add(item.label);
    this.list.push(item);
  }

  addWords(words: Iterable<string>, kind: Completion['kind'], rank: Rank): void {
    for (const label of words) if (this.wants(label)) this.add({ label, kind, detail: '', rank });
  }
}

export function itemFor(label: string, { entity, targets }: Meaning, rank: Rank): Completion {
  const type = typeOfValue(entity);
  const [first] = targets;
  if (first) {
    const more = targets.length > 1 ? ` (and ${targets.length - 1} more)` : '';
    const detail = describe(first, type, false) + more;
    return { label, kind: first.kind, detail, doc: documentationOf(first), rank };
  }
  const kind = entity?.kind === 'builtin' ? 'method' : 'field';
  const detail = describeBuiltIn(label, entity, type);
  return { label, kind, detail, doc: builtInMember(label)?.doc, rank };
}
