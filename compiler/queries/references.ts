// All the places that mean one declaration.

import { attempt } from '../check/core/context.ts';
import { libraryPackage } from '../check/core/host.ts';
import { FunctionSymbol } from '../check/declarations/functions.ts';
import { type SourceFile, type Span, spanText } from '../source/file.ts';
import type * as syntax from '../syntax/tree.ts';
import { locationsOf, subjectAt } from './navigation.ts';
import type { Project } from './project.ts';
import type { Location, Reference } from './results.ts';
import { type Declared, keyOf, placeKey } from './survey/declared.ts';
import type { Findings, Occurrence } from './survey/findings.ts';
import { type Extent, surveyNames } from './survey/survey.ts';
import { importsOfModule, isSymbol, usesOfSymbol } from './undeclared.ts';
import { wordAt, wordsNamed } from './words.ts';

/** By key: `first`, and all that `groups` tie to them, however indirectly. */
export function closure(
  first: readonly Declared[],
  groups: readonly (readonly Declared[])[],
): Map<string, Declared> {
  const found = new Map(first.map((declared) => [keyOf(declared), declared]));
  for (let size = 0; size < found.size; ) {
    size = found.size;
    for (const group of groups) {
      if (!group.some((declared) => found.has(keyOf(declared)))) continue;
      for (const declared of group)
        found.set(keyOf(declared), found.get(keyOf(declared)) ?? declared);
    }
  }
  return found;
}

function inTextOrder(a: Span, b: Span): number {
  return a.file.path.localeCompare(b.file.path) || a.start - b.start;
}

/** In the order of the text. */
export function occurrencesOf(
  findings: Findings,
  name: string,
  keys: ReadonlyMap<string, Declared>,
): Occurrence[] {
  return [...findings.occurrences.values()]
    .filter((each) => each.name === name && each.targets.some((target) => keys.has(keyOf(target))))
    .sort((a, b) => inTextOrder(a.span, b.span));
}

function referencesIn(project: Project, word: Span | undefined, extent: Extent): Reference[] {
  if (!word) return [];
  const name = spanText(word);
  const { findings } = surveyNames(project, [name], extent);
  const keys = closure(findings.at(word)?.targets ?? [], findings.links);
  return occurrencesOf(findings, name, keys).map(({ span, role }) => ({ span, role }));
}

/** A file of the library or a dependency is checked only if it is asked about. */
function wholeProject(project: Project, file: SourceFile): Extent {
  const own = project.ownModules().map((tree) => tree.file);
  return own.includes(file) ? {} : { files: [...own, file] };
}

/** Whether only `file` can name `declared`, or have a say in what the names around it mean. */
function isConfined(project: Project, file: SourceFile, declared: Declared): boolean {
  const { name, kind, span, variable } = declared;
  if (!variable || span.file !== file || /\.\s*\$(expr|stmt|type)/.test(file.text)) return false;
  if (!(variable.owner instanceof FunctionSymbol) || variable.owner.signature().context.origin)
    return false;
  const mayBeLabel = ({ file: other }: syntax.Module) =>
    other !== file &&
    wordsNamed(other, name).some(({ end }) => /^\s*=/.test(other.text.slice(end, end + 80)));
  return kind === 'variable' || !project.ownModules().some(mayBeLabel);
}

/** The files that must be checked to find all the uses of `targets`, which are named in `file`. */
export function extentFor(
  project: Project,
  file: SourceFile,
  targets: readonly Declared[] = [],
): Extent {
  const isLocal =
    targets.length > 0 && targets.every((each) => attempt(() => isConfined(project, file, each)));
  return isLocal ? { files: [file] } : wholeProject(project, file);
}

/** A constructor is called by the name of its type, of a derived one, or by `super`. */
function callsOfConstructor(project: Project, declared: Declared, extent: Extent): Reference[] {
  const names = [declared.context?.fn.name ?? '', 'super'];
  const { constructions } = surveyNames(project, names, extent, true).findings;
  const words = constructions
    .filter(({ called }) => keyOf(called) === keyOf(declared))
    .map(({ word }) => [placeKey(word), word] as const);
  const calls = [...new Map(words).values()].sort(inTextOrder);
  return [
    { span: declared.span, role: 'declaration' },
    ...calls.map((span): Reference => ({ span, role: 'read' })),
  ];
}

/** A dependency may use its own name in bodies that nothing of the project reaches. */
function withHomes(project: Project, extent: Extent, targets: readonly Declared[]): Extent {
  const own = project.ownModules().map((tree) => tree.file);
  const homes = targets
    .flatMap(({ context }) => context?.module ?? [])
    .filter(({ generated, packageName }) => !generated && packageName !== libraryPackage)
    .map(({ tree }) => tree.file)
    .filter((file) => !own.includes(file));
  return homes.length > 0 ? { files: [...new Set([...(extent.files ?? own), ...homes])] } : extent;
}

export function references(project: Project, file: SourceFile, offset: number): Reference[] {
  const word = wordAt(file, offset);
  const { name = '', targets = [] } = subjectAt(project, file, offset)?.occurrence ?? {};
  const [first] = targets;
  if (word && !first && isSymbol(word)) return usesOfSymbol(project.ownModules(), word);
  if (first?.kind === 'module') return importsOfModule(project.ownModules(), name);
  const extent = withHomes(project, extentFor(project, file, targets), targets);
  if (first?.kind === 'constructor') return callsOfConstructor(project, first, extent);
  return referencesIn(project, word, extent);
}

/** The references in `file` alone. */
export function highlights(project: Project, file: SourceFile, offset: number): Reference[] {
  const found = referencesIn(project, wordAt(file, offset), { files: [file] });
  return found.filter(({ span }) => span.file === file);
}

/** The overrides of a method, or the classes that derive from a class or an interface. */
export function implementations(project: Project, file: SourceFile, offset: number): Location[] {
  const word = wordAt(file, offset);
  if (!word) return [];
  const { findings, recorder } = surveyNames(
    project,
    [spanText(word)],
    wholeProject(project, file),
  );
  const keys = new Set(findings.at(word)?.targets.map(keyOf));
  const overrides = findings.links
    .filter(([, leader]) => leader.kind === 'method' && keys.has(keyOf(leader)))
    .map(([follower]) => follower);
  const heirs = findings.classes.filter((symbol) =>
    attempt(() => symbol.lineage())?.some(
      (each) => each !== symbol && keys.has(placeKey(each.span)),
    ),
  );
  return locationsOf([
    ...overrides,
    ...heirs.flatMap((symbol) => recorder.declarations.of(symbol) ?? []),
  ]);
}
