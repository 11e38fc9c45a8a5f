// Runs the checker on the project's present texts, with the trees that earlier runs have left.

import path from 'node:path';
import { type CheckOptions, libraryPackage, type SourceLocation } from '../../check/core/host.ts';
import { type CheckResult, checkProgram } from '../../check/program.ts';
import { settingsOf, versionsOf } from '../../driver/arguments/settings.ts';
import { NativeMacroTools } from '../../driver/macros/tools.ts';
import { CHeaders } from '../../driver/native/c-headers.ts';
import type { PackageSet } from '../../driver/package-set.ts';
import type { Session } from '../../driver/session.ts';
import { Sources } from '../../driver/sources.ts';
import type { SourceFile } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { inertTreeOf } from '../inert-parse.ts';
import { editorMacros, type MacroWatcher, SharedHeaders } from './macros.ts';
import { isOutdated, type Project } from './project.ts';
import { Trees } from './trees.ts';

export interface Run extends Pick<CheckOptions, 'focus' | 'observer' | 'pause'> {
  readonly wholeFiles?: ReadonlySet<SourceFile>;
  readonly roots: readonly SourceLocation[];
  /** Stand in for files, in this run alone. */
  readonly substitutes?: ReadonlyMap<SourceFile, SourceFile>;
}

/** A root that cannot fail to load, so that a faulty module hides no other. */
const emptyRoot: SourceFile = { id: 2 ** 30, path: '<project>', text: 'module __root;\n' };

class EditorSources extends Sources {
  private readonly find: (file: string) => SourceFile | undefined;
  private readonly found = new Set<SourceFile>();

  constructor(session: Session, packages: PackageSet, find: EditorSources['find']) {
    super(session, packages);
    this.find = find;
  }

  override get files(): SourceFile[] {
    return [...this.found];
  }

  override readSource(packageName: string, relative: string): SourceFile | undefined {
    const home = this.packages.all.find(({ name }) => name === packageName);
    const file = home && this.find(path.join(home.folder, relative));
    if (file) this.found.add(file);
    return file;
  }
}

export class Checks {
  private readonly project: Project;
  private readonly watcher: MacroWatcher | undefined;
  private readonly headers: SharedHeaders;
  private trees = new Trees();
  /** Those for which the trees were made. */
  private packages: PackageSet;
  /** Of the runs whose results may still be in use. */
  private readonly sessions: Session[] = [];
  /** The stamps of what has been read besides modules, such as C headers. */
  private readonly inputs = new Map<string, string>();

  constructor(project: Project, watcher: MacroWatcher) {
    this.project = project;
    this.packages = project.packages;
    this.watcher = project.setup.runsMacros ? watcher : undefined;
    this.headers = new SharedHeaders(project.setup.runsMacros);
  }

  /** The results of the runs in `work` can be used, and their macros live, until it returns. */
  scope<Result>(work: () => Result): Result {
    const depth = this.sessions.length;
    const outer = this.headers.exchange(undefined);
    try {
      return work();
    } finally {
      this.headers.exchange(outer);
      for (const session of this.sessions.splice(depth)) {
        for (const [file, stamp] of session.inputs) this.inputs.set(file, stamp);
        session.dispose();
      }
    }
  }

  run({ roots, substitutes, ...options }: Run): CheckResult {
    const { project, headers } = this;
    const { files, packages, own } = project;
    if (packages !== this.packages) [this.trees, this.packages] = [new Trees(), packages];
    const { trees } = this;
    const session = project.newSession();
    this.sessions.push(session);
    const settings = settingsOf(session.args);
    const inEffect = (file: SourceFile) => substitutes?.get(file) ?? file;
    const sources = new EditorSources(session, packages, (place) => {
      const file = files.read(place);
      return file && inEffect(file);
    });
    const tools = new NativeMacroTools(session, sources, settings, new CHeaders(session, settings));
    headers.exchange(tools.headers);
    const macros = editorMacros(tools, headers, this.watcher);
    trees.lend(macros.sources);
    const [first, ...others] = roots.map((root) => ({ ...root, file: inEffect(root.file) }));
    const empty = { file: emptyRoot, packageName: own.name, path: '__root.nt' };
    const isAlone = first && others.length === 0;
    try {
      return checkProgram(sources, {
        ...options,
        root: isAlone ? first : empty,
        otherRoots: isAlone || !first ? [] : [first, ...others],
        wholeFiles: options.wholeFiles && new Set([...options.wholeFiles].map(inEffect)),
        versions: versionsOf(settings),
        needsMain: false,
        macros,
        unittestPackages: new Set(),
        ownPackages: new Set([own.name]),
        diagnosticsOnly: !options.observer,
        soundBodies: ({ file, packageName }) =>
          packageName === libraryPackage && !files.open.has(path.resolve(file.path))
            ? undefined
            : trees.soundBodiesOf(file),
      });
    } finally {
      trees.keep(macros.sources, (file) => files.isCurrent(file));
    }
  }

  /** Runs no macro. */
  treeOf(file: SourceFile): syntax.Module {
    return this.trees.of(file) ?? inertTreeOf(file, this.trees.soundBodiesOf(file));
  }

  /** Tells whether one of the other inputs has changed since the last call. */
  refresh(): boolean {
    if (!isOutdated(this.inputs)) return false;
    this.inputs.clear();
    return true;
  }
}
