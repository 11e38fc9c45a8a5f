// Has the checker declare what stands at some place of a file that it may not have loaded yet.

import { ClassSymbol } from '../../check/declarations/classes.ts';
import type { Declaration as Declared } from '../../check/declarations/declarations.ts';
import { RecordSymbol } from '../../check/declarations/structs.ts';
import type { ModuleSymbol } from '../../check/modules/modules.ts';
import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { Span } from '../../source/file.ts';
import type { Journal } from './lookups.ts';
import { fileIdOf, type Outlines } from './outline.ts';

export class Summoner {
  private readonly journal: Journal;
  private readonly outlines: Outlines;
  private readonly load: (file: number) => ModuleSymbol;

  constructor(journal: Journal, outlines: Outlines, load: Summoner['load']) {
    this.journal = journal;
    this.outlines = outlines;
    this.load = load;
  }

  functionsAt(site: string): Fn[] {
    return this.foundAt(site, this.journal.functions);
  }

  classesAt(site: string): ClassDecl[] {
    return this.foundAt(site, this.journal.classes);
  }

  /** `declared` grows as the holder of the site is declared. */
  private foundAt<Found extends { readonly span: Span }>(site: string, declared: Found[]): Found[] {
    const module = this.load(fileIdOf(site));
    const { holder = site, start = 0, end = Infinity } = this.outlines.withId(site) ?? {};
    this.membersOf(module, holder);
    const { file } = module.tree;
    return declared.filter(
      ({ span }) => span.file === file && span.start >= start && span.start < end,
    );
  }

  /** Declares the members of a module or a type, and gives those that may be types. */
  private membersOf(module: ModuleSymbol, holder: string): Iterable<Declared> {
    const type = this.outlines.withId(holder);
    if (!type) return module.declarations;
    const members = [...this.membersOf(module, type.holder)];
    const found = members.find(({ name }) => name.span.start === type.anchor);
    const { context } = module;
    const entity = found?.resolve({
      name: type.name,
      purpose: 'any',
      context,
      span: found.name.span,
    });
    const made = entity?.kind === 'type' ? entity.type : undefined;
    const symbol = made?.kind === 'object' ? made.decl : made;
    const hasMembers = symbol instanceof ClassSymbol || symbol instanceof RecordSymbol;
    return hasMembers ? symbol.members().nested.values() : [];
  }
}
