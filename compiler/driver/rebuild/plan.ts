// Steers the check of a rebuild. It starts with the edited files, and takes in those that the edits
// bear on. Of all others, as of the library, only what is needed is looked at.

import type { Checker } from '../../check/core/context.ts';
import { loadModule } from '../../check/modules/loader.ts';
import type { ModuleSymbol } from '../../check/modules/modules.ts';
import type { ClassDecl } from '../../check/typed/declarations.ts';
import { demand } from '../../lower/index.ts';
import { hasErrors } from '../../source/diagnostic.ts';
import { noSpan, type SourceFile } from '../../source/file.ts';
import type { Sources } from '../sources.ts';
import { type Change, changesBetween, macroTokensOf } from './changes.ts';
import { Impact } from './impact.ts';
import { type Import, importOrder, localImportsOf, topImportsOf } from './imports.ts';
import { Journal, namesAskedOf } from './lookups.ts';
import { type Declaration, declarationsOf, moduleId, unpack } from './outline.ts';
import type { BuildRecord, RecordedModule } from './record.ts';
import { Recorder } from './recorder.ts';
import { Summoner } from './summoner.ts';
import { addWarnedFiles } from './warnings.ts';

function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

export class Plan {
  readonly journal = new Journal((checker) => this.steer(checker));
  readonly recorder: Recorder;
  readonly impact: Impact;
  readonly summoner: Summoner;
  readonly edited: ReadonlySet<number>;
  /** The numbers of the recorded files that are checked whole. */
  readonly checked: Set<number>;
  private readonly record: BuildRecord;
  private readonly sources: Sources;
  /** Those of the record, as they are now. */
  private readonly files: readonly SourceFile[];
  private readonly libraryFiles = new Map<SourceFile, boolean>();
  private hasNewClasses = false;

  constructor(record: BuildRecord, sources: Sources) {
    const { files } = sources;
    this.record = record;
    this.sources = sources;
    this.files = files;
    this.recorder = new Recorder(this.journal, record);
    this.impact = new Impact(record, this.recorder.outlines);
    this.summoner = new Summoner(this.journal, this.recorder.outlines, (file) => this.load(file));
    const edited = files.filter(({ id, text }) => text !== record.files[id].text);
    this.edited = new Set(edited.map(({ id }) => id));
    this.checked = new Set(this.edited);
  }

  /** Whether the checker is to check a file whole. It does so with a module that is new. */
  has(file: SourceFile): boolean {
    const recorded = this.record.files[file.id];
    if (recorded?.module) return this.checked.has(file.id);
    const isLibrary = this.libraryFiles.get(file) ?? this.sources.isLibrary(file);
    this.libraryFiles.set(file, isLibrary);
    return !isLibrary;
  }

  /** Call it after the check. Gives the numbers of the user's modules, the imported ones first. */
  reviewImports(): number[] {
    const { record, recorder } = this;
    const modules = recorder.gatherModules();
    const isOwn = (file: number) => recorder.importsOf(file) !== undefined;
    this.journal.checker.modulesByFile.forEach((module, { id, path }) => {
      const before = record.files[id]?.module?.localImports.filter(isOwn);
      if (!before) return;
      // The instance of a template has imports of its own, whichever file makes it.
      const now = localImportsOf(module).filter(isOwn);
      const agrees = modules.has(id) ? isSame(now, before) : now.every((it) => before.includes(it));
      demand(agrees, `the imports in the functions of ${path} have changed`);
    });
    const order = importOrder(recorder.importsOf, 0);
    for (const [id, { module, path }] of record.files.entries()) {
      demand(!module || order.includes(id), `${path} has left the program`);
    }
    const names = order.map(
      (id) => modules.get(id)?.tree.name.text ?? record.files[id].module?.name,
    );
    demand(new Set(names).size === names.length, 'two modules have one name');
    return order;
  }

  /** Whether the files are still read in the order that their numbers tell. */
  keepsOrder(): boolean {
    const { record, recorder } = this;
    const ownAmong = (imports: readonly Import[] = []) =>
      imports.map(({ file }) => file).filter((file) => recorder.importsOf(file));
    return [...this.edited].every((id) =>
      isSame(ownAmong(record.files[id].module?.imports), ownAmong(recorder.importsOf(id)?.imports)),
    );
  }

  private load(id: number): ModuleSymbol {
    const { path, packageName } = this.record.files[id];
    return loadModule(this.journal.checker, { file: this.files[id], packageName, path }, noSpan);
  }

  private steer(checker: Checker): void {
    const { impact, record } = this;
    const edits = [...this.edited].flatMap((id) => {
      const recorded = record.files[id].module;
      return recorded ? [{ recorded, module: this.load(id) }] : [];
    });
    if (hasErrors(checker.diagnostics)) return;
    this.recorder.gatherModules();
    const changes = edits.flatMap(({ recorded, module }) => this.changesIn(module, recorded));
    for (const [change, declaration] of changes) impact.note(change, declaration);
    for (const [change, declaration] of changes) impact.follow(change, declaration);
    for (const { recorded, module } of edits) this.followImports(module, recorded);
    this.hasNewClasses ||= changes.some(
      ([change, { kind }]) => change === 'added' && kind === 'type',
    );
    for (const id of this.filesToCheck()) this.check(id);
    // An override that is now missing, or not marked, is an error of the class that inherits.
    for (const decl of this.changedClasses()) decl.implementations;
  }

  changedClasses(): ClassDecl[] {
    return [...this.impact.types].flatMap((type) => this.summoner.classesAt(type));
  }

  private changesIn({ tree }: ModuleSymbol, recorded: RecordedModule): [Change, Declaration][] {
    const { file } = tree;
    const before = {
      file: { ...file, text: this.record.files[file.id].text },
      declarations: unpack(recorded.declarations),
      macroTokens: recorded.macroTokens,
    };
    const after = { file, declarations: declarationsOf(tree), macroTokens: macroTokensOf(tree) };
    return [...changesBetween(before, after)];
  }

  /** A name may mean something else if other imports offer it, or in another order. */
  private followImports(module: ModuleSymbol, { imports: before }: RecordedModule): void {
    const { id, path } = module.tree.file;
    const now = topImportsOf(module);
    if (isSame(before, now)) return;
    const publicAmong = (imports: readonly Import[]) => imports.filter(({ isPublic }) => isPublic);
    demand(isSame(publicAmong(before), publicAmong(now)), `the public imports of ${path} differ`);
    const { modulesByFile } = module.checker;
    const moduleOf = (file: number) =>
      modulesByFile.get(this.sources.files[file]) ?? this.load(file);
    const modules = new Map([...before, ...now].map(({ file }) => [file, moduleOf(file)]));
    this.hasNewClasses ||= [...modules].some(
      ([file, it]) => it.checkedWhole && !this.checked.has(file),
    );
    // Its order among the others counts too, if a C header can offer the name as well.
    const hasHeaders = module.imports.length > now.length;
    for (const name of namesAskedOf(this.record.lookups, moduleId(id))) {
      const offers = (imports: readonly Import[]) =>
        imports
          .filter(
            ({ file, symbols }) =>
              (symbols?.includes(name) ?? true) && modules.get(file)?.exported(name),
          )
          .map(({ file, symbols }) => [file, symbols !== undefined]);
      const [was, is] = [offers(before), offers(now)];
      if (!isSame(was, is)) this.impact.followSearch(moduleId(id), name);
      else if (hasHeaders && is.length > 0) this.impact.followSearch(moduleId(id), name);
    }
  }

  /** Those whose meaning may have changed, and those whose warnings may. */
  private filesToCheck(): Set<number> {
    const { impact, record } = this;
    const touched = new Set([...this.edited, ...impact.files]);
    const files = new Set(touched);
    const mayOverride = (name: string): boolean =>
      this.hasNewClasses || [...this.edited].some((id) => this.files[id].text.includes(name));
    for (const [id, { module }] of record.files.entries()) {
      const mayWarnAnew =
        module?.reliesOn.some((other) => touched.has(other)) ||
        module?.dispatches.some(mayOverride);
      if (mayWarnAnew) files.add(id);
    }
    addWarnedFiles(record.warnings, files, (id) => record.files[id]?.module !== undefined);
    return files;
  }

  private check(id: number): void {
    if (this.checked.has(id)) return;
    const loaded = this.journal.checker.modulesByFile.get(this.files[id]);
    this.checked.add(id);
    if (loaded) loaded.checkAll();
    else this.load(id);
  }
}
