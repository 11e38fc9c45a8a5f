// Follows the changes of declarations to all the code whose meaning they may alter.
//
//   int area(int side) becomes int area(long side)     `area` is gone, and a new one is there
//   void show() { print("$(area(2))"); }               stale: its body has searched for `area`
//   alias size = area;                                 gone, and so on for all who search for `size`

import { demand, type Fate, Unpatchable } from '../../lower/index.ts';
import type { Change } from './changes.ts';
import { sees } from './imports.ts';
import { type Asker, askersOf } from './lookups.ts';
import { type Declaration, fileIdOf, moduleId, type Outlines } from './outline.ts';
import type { BuildRecord } from './record.ts';

export class Impact {
  readonly fates = new Map<string, Fate>();
  readonly moved = new Set<string>();
  readonly added = new Set<string>();
  /** The numbers of the files in which some code may have another meaning. */
  readonly files = new Set<number>();
  /** The ids of the types that have other functions than before, inherited ones included. */
  readonly types = new Set<string>();
  private readonly record: BuildRecord;
  private readonly outlines: Outlines;
  private readonly followed = new Set<string>();

  /** `outlines` has the present text. */
  constructor(record: BuildRecord, outlines: Outlines) {
    this.record = record;
    this.outlines = outlines;
  }

  /** Call it for all the changes of all files before `follow`. */
  note(change: Change, { id }: Declaration): void {
    if (change === 'added') this.added.add(id);
    else this.fates.set(id, change === 'moved' || change === 'rewritten' ? 'stale' : 'gone');
    if (change === 'moved' || change === 'redefined') this.moved.add(id);
  }

  follow(change: Change, declaration: Declaration): void {
    const { kind, name, holder } = declaration;
    if (change === 'moved' || change === 'rewritten' || this.added.has(holder)) return;
    if (kind === 'import' || kind === 'macroImport') return;
    const isNewToModule = change === 'added' && name !== '' && this.isModule(holder);
    if (isNewToModule) this.followName(holder, name);
    else this.redefine(declaration);
  }

  /** All that has searched `holder` for `name` may now find something else. */
  followSearch(holder: string, name: string): void {
    const search = `${holder} ${name}`;
    if (this.followed.has(search)) return;
    this.followed.add(search);
    for (const asker of askersOf(this.record.lookups, holder, name)) this.affect(asker, name);
  }

  private isModule(id: string): boolean {
    return id === moduleId(fileIdOf(id));
  }

  private redefine({ id, kind, name, holder, mayBeHook }: Declaration): void {
    if ((kind !== 'function' && kind !== 'named') || mayBeHook) {
      const subject = this.isModule(holder) ? name : this.outlines.withId(holder)?.name;
      const { path } = this.record.files[fileIdOf(id)];
      throw new Unpatchable(`${subject ? `\`${subject}\`` : 'a line'} in ${path} has changed`);
    }
    if (name !== '') this.followName(holder, name);
  }

  private followName(holder: string, name: string): void {
    const { files, lookups } = this.record;
    if (this.isModule(holder)) {
      const graph = (file: number) => files[file]?.module;
      for (const file of files.keys()) {
        if (sees(graph, file, fileIdOf(holder))) this.followSearch(moduleId(file), name);
      }
      return;
    }
    for (const type of [holder, ...(lookups.heirs[holder] ?? [])]) {
      const isPlain = this.outlines.withId(type)?.kind === 'type';
      demand(isPlain, `a template or a local class inherits \`${name}\``);
      if (name !== 'this') this.types.add(type);
      this.followSearch(type, name);
    }
  }

  private affect({ id, isBody }: Asker, name: string): void {
    demand(id !== undefined, `code that is none of the program's own looks for \`${name}\``);
    const declaration = this.outlines.withId(id);
    if (!declaration || this.added.has(id) || this.fates.get(id) === 'gone') return;
    const file = fileIdOf(id);
    const { macroText = 0 } = this.record.files[file];
    demand(declaration.start >= macroText, `a macro looks for \`${name}\``);
    this.files.add(file);
    if (declaration.kind === 'import') return;
    const isStale = isBody && declaration.kind === 'function';
    this.fates.set(id, isStale ? 'stale' : 'gone');
    if (!isStale) this.redefine(declaration);
  }
}
