// Which declarations have searched which module or type for which name. A new, removed or changed
// function can alter the meaning of those, and of no others.

import { attempt, type Checker, type Context, isLibraryFile } from '../../check/core/context.ts';
import type { Holder, Tracker } from '../../check/core/tracker.ts';
import type { ClassSymbol } from '../../check/declarations/classes.ts';
import type { Fn } from '../../check/typed/declarations.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { moduleId, type Outlines } from './outline.ts';

/** It only grows. An entry that is out of date costs at most the check of a file. */
export interface Lookups {
  /** The ids of declarations. */
  readonly askers: readonly string[];
  /** For the id of a module or a type, entries such as ` area:6,11`. See `Asker` for the numbers. */
  readonly byHolder: Readonly<Record<string, string>>;
  /** For the id of a class or an interface, the declarations that hold classes derived from it. */
  readonly heirs: Readonly<Record<string, readonly string[]>>;
}

export const noLookups: Lookups = { askers: [], byHolder: {}, heirs: {} };

/** As a number, twice the index of the id, plus 1 for a body. */
export interface Asker {
  /** Absent for code that stands in no declaration of the user's, such as a library template. */
  readonly id: string | undefined;
  /** It is the body of a plain function, on which nothing else depends. */
  readonly isBody: boolean;
}

const stranger = -1;

export function namesAskedOf({ byHolder }: Lookups, holder: string): Set<string> {
  return new Set(byHolder[holder]?.match(/(?<= )[^ :]+/g));
}

export function askersOf({ askers, byHolder }: Lookups, holder: string, name: string): Asker[] {
  const entries = (byHolder[holder] ?? '').split(` ${name}:`).slice(1);
  const numbers = entries.flatMap((entry) => entry.split(' ', 1)[0].split(',').map(Number));
  return numbers.map((number) => ({ id: askers[number >> 1], isBody: number % 2 === 1 }));
}

function outermost(fn: Fn): Fn {
  return fn.parent ? outermost(fn.parent) : fn;
}

/** The body of a function, or else the place of the name. */
type Place = Fn | Span;

/** Gathers what one check does. */
export class Journal implements Tracker {
  readonly functions: Fn[] = [];
  readonly classes: ClassSymbol[] = [];
  /** The names of the methods whose overrides the warnings of each file depend on. */
  readonly dispatches = new Map<SourceFile, Set<string>>();
  private started: Checker | undefined;
  /** Absent for a holder in the library, which no patch changes. */
  private readonly searches = new Map<Holder, Map<string, Place[]> | undefined>();
  private readonly steer: ((checker: Checker) => void) | undefined;

  constructor(steer?: (checker: Checker) => void) {
    this.steer = steer;
  }

  get checker(): Checker {
    if (!this.started) throw new Error('the check has not begun');
    return this.started;
  }

  begin(checker: Checker): void {
    this.started = checker;
    this.steer?.(checker);
  }

  function(fn: Fn): void {
    if (!fn.isLocal) this.functions.push(fn);
  }

  class(symbol: ClassSymbol): void {
    this.classes.push(symbol);
  }

  dispatch(file: SourceFile, methods: ReadonlySet<Fn>): void {
    for (const { name } of methods) {
      this.dispatches.set(file, (this.dispatches.get(file) ?? new Set<string>()).add(name));
    }
  }

  lookup({ checker, fn, returns }: Context, holder: Holder, name: string, span: Span): void {
    let names = this.searches.get(holder);
    if (!names) {
      if (this.searches.has(holder)) return;
      const { file } = 'tree' in holder ? holder.tree : holder.span;
      names = isLibraryFile(checker, file) ? undefined : new Map<string, Place[]>();
      this.searches.set(holder, names);
      if (!names) return;
    }
    // A function that the checker writes has no place, and serves all who need it.
    const place = returns || fn.span.file.id < 0 ? fn : span;
    const places = names.get(name);
    if (!places) names.set(name, [place]);
    else if (places[places.length - 1] !== place) places.push(place);
  }

  /** `isChecked` tells the files whose classes are all resolved. */
  addTo(earlier: Lookups, outlines: Outlines, isChecked: (file: SourceFile) => boolean): Lookups {
    const indexes = new Map(earlier.askers.map((id, index) => [id, index]));
    const numbers = new Map<Place, number>();
    const numberOf = (place: Place): number => {
      const isBody = 'qualifiedName' in place;
      const span = isBody ? outermost(place).span : place;
      const found = outlines.around(span);
      if (!found) return stranger;
      const index = indexes.get(found.id) ?? indexes.size;
      indexes.set(found.id, index);
      return (
        index * 2 + Number(found.kind === 'function' && (isBody || span.start >= found.headEnd))
      );
    };
    const byHolder = { ...earlier.byHolder };
    this.searches.forEach((names, holder) => {
      const id =
        'tree' in holder ? moduleId(holder.tree.file.id) : outlines.around(holder.span)?.id;
      if (!names || id === undefined) return;
      let entries = byHolder[id] ?? '';
      names.forEach((places, name) => {
        const askers = new Set<number>();
        for (const place of places) {
          const number = numbers.get(place) ?? numberOf(place);
          numbers.set(place, number);
          askers.add(number);
        }
        // A macro can search for any text, but no declaration has such a name.
        if (!/[ :]/.test(name)) entries += ` ${name}:${[...askers]}`;
      });
      byHolder[id] = entries;
    });
    const heirs = this.addHeirsTo(earlier.heirs, outlines, isChecked);
    return { askers: [...indexes.keys()], byHolder, heirs };
  }

  private addHeirsTo(
    earlier: Lookups['heirs'],
    outlines: Outlines,
    isChecked: (file: SourceFile) => boolean,
  ): Lookups['heirs'] {
    const heirs = { ...earlier };
    for (const symbol of this.classes) {
      const site = outlines.around(symbol.span);
      const isUnneeded = site
        ? site.kind === 'type' && !isChecked(symbol.span.file)
        : !symbol.isLocal;
      if (isUnneeded) continue;
      const heir = site?.id ?? '';
      for (const ancestor of attempt(() => symbol.lineage().slice(1)) ?? []) {
        const id = outlines.around(ancestor.span)?.id;
        if (id !== undefined && !heirs[id]?.includes(heir))
          heirs[id] = [...(heirs[id] ?? []), heir];
      }
    }
    return heirs;
  }
}
