// The diagnostics of a project. After an edit of a large one, a quick check of the likely places
// comes first. Every error that it gives has just been found: only warnings are carried over.

import { libraryPackage, type SourceLocation } from '../../check/core/host.ts';
import { WarningLevels } from '../../driver/arguments/warnings.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { overlaps, type SourceFile, type Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { Change, mentionsOf, wholeOf } from './changes.ts';
import type { Checks, Run } from './checks.ts';
import { diagnosticsOfThrown } from './faults.ts';
import { withoutGuesses } from './macros.ts';
import type { Project } from './project.ts';

/** A project of fewer characters is checked whole about as soon as in part. */
const largeProject = 100_000;

/** With more places than this to look at, so is a large one. */
const focusLimit = 300;

interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  /** The roots at the time, by the numbers of their files. */
  readonly trees: ReadonlyMap<number, syntax.Module>;
}

const isChecked = ({ packageName }: SourceLocation) => packageName !== libraryPackage;

export class Diagnosis {
  private readonly project: Project;
  private readonly checks: Checks;
  private readonly levels: WarningLevels;
  private last: Findings | undefined;

  constructor(project: Project, checks: Checks) {
    this.project = project;
    this.checks = checks;
    this.levels = new WarningLevels(project.newSession().args.all('W'));
  }

  /** What `neat check` would say. */
  whole(pause: () => void): readonly Diagnostic[] {
    return this.conclude(this.find({ roots: this.project.roots().locations, pause }));
  }

  /** Absent where a whole check is the better start. */
  quick(pause: () => void): readonly Diagnostic[] | undefined {
    const { last, project } = this;
    const { locations } = project.roots();
    const size = locations.reduce((sum, { file }) => sum + file.text.length, 0);
    if (!last || size < largeProject) return undefined;

    const changes = new Map<SourceFile, Change>();
    const focus: Span[] = [];
    const names: string[] = [];
    const edited: Span[] = [];
    for (const { file } of locations) {
      const tree = last.trees.get(file.id);
      if (!tree) focus.push(wholeOf(file));
      if (!tree || tree.file === file) continue;
      const change = new Change(tree.file, file);
      changes.set(tree.file, change);
      focus.push(change.focus);
      names.push(...change.namesIn(tree));
      edited.push(...change.surroundingsIn(tree));
    }
    if (changes.size === 0) return undefined;
    const [{ after }] = changes.values();
    const others = locations.map(({ file }) => file).filter((file) => file !== after.file);
    focus.push(...mentionsOf(names, [after.file, ...others]));

    const moved = (span: Span) => changes.get(span.file)?.moved(span) ?? span;
    const carried: Diagnostic[] = [];
    for (const old of last.diagnostics) {
      const span = moved(old.span);
      const related = old.related.map((note) => ({ ...note, span: moved(note.span) }));
      const isEdited = edited.some((part) => overlaps(part, old.span));
      if (old.severity === 'warning' && !isEdited)
        carried.push({ ...old, span, related, fixes: [] });
      else focus.push(span, ...related.map((note) => note.span));
    }
    if (focus.length > focusLimit) return undefined;
    const files = new Set(focus.map(({ file }) => file));
    const roots = [...files].flatMap((file) => project.locationOf(file) ?? []);
    const fresh = this.find({ roots: roots.filter(isChecked), focus, pause });
    const isFound = ({ span, name }: Diagnostic) =>
      fresh.some(
        (it) => it.name === name && it.span.file === span.file && it.span.start === span.start,
      );
    const isCurrent = ({ span }: Diagnostic) => project.files.isCurrent(span.file);
    return this.conclude([...fresh, ...carried.filter((old) => isCurrent(old) && !isFound(old))]);
  }

  private find(run: Run): readonly Diagnostic[] {
    if (run.roots.length === 0) return [];
    try {
      return this.checks.scope(() => {
        const { diagnostics, checker } = this.checks.run(run);
        if (this.project.setup.runsMacros) return diagnostics;
        const sources = [...checker.options.macros.sources.values()];
        return withoutGuesses(
          diagnostics,
          sources.flatMap(({ parsed }) => parsed?.module ?? []),
        );
      });
    } catch (error) {
      return diagnosticsOfThrown(error);
    }
  }

  private conclude(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
    const { project, checks, levels } = this;
    const { locations, problems } = project.roots();
    this.last = {
      diagnostics,
      trees: new Map(locations.map(({ file }) => [file.id, checks.treeOf(file)])),
    };
    return [...project.problems, ...problems, ...diagnostics]
      .filter((diagnostic) => !levels.isSilent(diagnostic))
      .map((diagnostic) => levels.promoted(diagnostic));
  }
}
