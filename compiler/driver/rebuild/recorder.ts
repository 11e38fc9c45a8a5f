// Makes the record of a whole build, or of a patch together with the builds before it.

import path from 'node:path';
import { libraryPackage } from '../../check/core/host.ts';
import type { ModuleSymbol } from '../../check/modules/modules.ts';
import { Keys } from '../../lower/index.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import type { Checked } from '../front-end.ts';
import type { Session } from '../session.ts';
import { macroTokensOf } from './changes.ts';
import { type Imports, localImportsOf, topImportsOf, withPublicImports } from './imports.ts';
import { type Journal, noLookups } from './lookups.ts';
import { type Declaration, declarationsOf, Outlines, pack, unpack } from './outline.ts';
import type { BuildRecord, RecordedFile, RecordedModule } from './record.ts';
import { type RecordedWarning, recordWarning } from './warnings.ts';

/** In characters. A smaller program is built about as soon as it is patched. */
const smallestPatchable = 20_000;

export type Built = Pick<
  BuildRecord,
  'tools' | 'objects' | 'patched' | 'warnings' | 'keepsOrder' | 'summary'
>;

function union<Item>(earlier: Iterable<Item> = [], later: Iterable<Item> = []): Item[] {
  return [...new Set([...earlier, ...later])];
}

export class Recorder {
  readonly outlines = new Outlines((file) => this.declarationsIn(file));
  readonly keys = new Keys(this.outlines);
  private readonly journal: Journal;
  private readonly earlier: BuildRecord | undefined;
  /** The user's modules that this run checks whole, by the numbers of their files. */
  private readonly modules = new Map<number, ModuleSymbol>();
  private readonly declarations = new Map<number, readonly Declaration[]>();
  private readonly imports = new Map<number, Imports>();

  constructor(journal: Journal, earlier?: BuildRecord) {
    this.journal = journal;
    this.earlier = earlier;
  }

  /** Call it whenever more modules are checked whole. Gives all of them. */
  gatherModules(): ReadonlyMap<number, ModuleSymbol> {
    this.journal.checker.modulesByFile.forEach((module, { id }) => {
      if (module.checkedWhole && module.packageName !== libraryPackage)
        this.modules.set(id, module);
    });
    return this.modules;
  }

  isWorthwhile({ program, macros }: Checked): boolean {
    const own = [...this.gatherModules().values()];
    const size = own.reduce((sum, { tree }) => sum + tree.file.text.length, 0);
    if (size < smallestPatchable || !macros.areRepeatable()) return false;
    // A summary tells types apart by the names of their modules.
    const { modules } = program;
    const hasNamesakes = new Set(modules.map(({ name }) => name)).size < modules.length;
    return !hasNamesakes && this.modules.has(0);
  }

  /** Only once the check is over. */
  readonly importsOf = (file: number): Imports | undefined => {
    const module = this.modules.get(file);
    if (!module) return this.earlier?.files[file]?.module;
    const imports = this.imports.get(file) ?? {
      imports: topImportsOf(module),
      localImports: localImportsOf(module),
    };
    this.imports.set(file, imports);
    return imports;
  };

  recordWarnings(warnings: readonly Diagnostic[]): Map<Diagnostic, RecordedWarning> {
    const { checker } = this.journal;
    return new Map(warnings.map((each) => [each, recordWarning(each, checker, this.outlines)]));
  }

  record({ inputs }: Session, checked: Checked, built: Built): BuildRecord {
    const { program, sources, headers } = checked;
    const { earlier, journal, outlines, modules } = this;
    const files = sources.files.map((file) => this.describeFile(file, checked));
    // A folder is noted for its list of modules, which the root that imports them all shows.
    const covered = new Set([
      ...files.map((file) => path.resolve(file.path)),
      ...sources.listedFolders,
    ]);
    return {
      ...built,
      files,
      otherInputs: [...inputs].filter(([file]) => !covered.has(file)),
      libraries: union(earlier?.libraries, program.libraries),
      headers: headers.work,
      lookups: journal.addTo(earlier?.lookups ?? noLookups, outlines, ({ id }) => modules.has(id)),
    };
  }

  private declarationsIn(file: number): readonly Declaration[] | undefined {
    let declarations = this.declarations.get(file);
    if (declarations) return declarations;
    const tree = this.modules.get(file)?.tree;
    const packed = this.earlier?.files[file]?.module?.declarations;
    declarations = tree ? declarationsOf(tree) : packed === undefined ? undefined : unpack(packed);
    if (declarations) this.declarations.set(file, declarations);
    return declarations;
  }

  private describeFile(file: SourceFile, checked: Checked): RecordedFile {
    const recorded = this.earlier?.files[file.id];
    const source = this.journal.checker.options.macros.sources.get(file);
    return {
      path: file.path,
      text: file.text,
      packageName: recorded?.packageName ?? source?.packageName ?? libraryPackage,
      module: this.describeModule(file, checked),
      macroText:
        Math.max(recorded?.macroText ?? 0, checked.macros.texts.get(file) ?? 0) || undefined,
    };
  }

  private describeModule(file: SourceFile, { reliances }: Checked): RecordedModule | undefined {
    const module = this.modules.get(file.id);
    const relied = [...(reliances.get(file) ?? [])].map(({ id }) => id);
    const dispatches = this.journal.dispatches.get(file);
    if (!module) {
      const recorded = this.earlier?.files[file.id]?.module;
      if (!recorded) return undefined;
      const reliesOn = union(recorded.reliesOn, relied);
      return { ...recorded, reliesOn, dispatches: union(recorded.dispatches, dispatches) };
    }
    const { imports = [], localImports = [] } = this.importsOf(file.id) ?? {};
    const isTested = module.checker.options.unittestPackages.has(module.packageName);
    return {
      name: module.tree.name.text,
      declarations: pack(this.declarationsIn(file.id) ?? []),
      macroTokens: macroTokensOf(module.tree),
      imports,
      localImports,
      tests: (isTested ? module.unittests : []).map((test) => ({
        key: this.keys.ofFunction(test) ?? '',
        start: test.span.start,
        end: test.span.end,
      })),
      reliesOn: union(relied, this.idleImportsOf(module)),
      dispatches: union(dispatches),
    };
  }

  /** Whether an import that gives no name is called unused depends on what its module has. */
  private idleImportsOf({ imports, localImports }: ModuleSymbol): Set<number> {
    const idle = [...imports, ...localImports].filter(
      ({ isPublic, found, module }) => !isPublic && found.size === 0 && !module().generated,
    );
    const files = idle.map(({ module }) => module().tree.file.id);
    return withPublicImports(this.importsOf, files);
  }
}
