// Questions about the name under the cursor: what it is, and where it is declared.

import { attempt } from '../check/core/context.ts';
import { importedModule } from '../check/modules/loader.ts';
import type { ModuleSymbol } from '../check/modules/modules.ts';
import type { Type } from '../check/typed/types.ts';
import { isWithin, noSpan, type SourceFile, type Span, spanText } from '../source/file.ts';
import type { Project } from './project.ts';
import type { Location } from './results.ts';
import { type Declared, keyOf, moduleDeclared, placeKey } from './survey/declared.ts';
import { Certainty, type Construction, type Findings, type Occurrence } from './survey/findings.ts';
import { type Survey, surveyAt } from './survey/survey.ts';
import { nameAfterAuto, wordAt } from './words.ts';

export interface Subject extends Survey {
  readonly occurrence: Occurrence;
}

/** The name of a module in an import is one occurrence, however many dots it has. */
function moduleAt(module: ModuleSymbol, word: Span): Occurrence | undefined {
  const imports = [
    ...[...module.imports, ...module.localImports].map(({ node }) => node),
    ...module.tree.entries.filter((entry) => entry.kind === 'import'),
  ];
  const name = imports.find((node) => isWithin(word, node.module.span))?.module;
  const target = name && attempt(() => importedModule(module, name));
  if (!name || !target) return undefined;
  const targets = [moduleDeclared(target)];
  return {
    name: name.name,
    span: name.span,
    role: 'read',
    certainty: Certainty.sure,
    targets,
    types: [],
  };
}

/** `super(...)` means a constructor. */
function superAt({ constructions }: Findings, word: Span): Occurrence | undefined {
  const name = spanText(word);
  const targets = constructorsAt(constructions, word);
  if (name !== 'super' || targets.length === 0) return undefined;
  return { name, span: word, role: 'read', certainty: Certainty.sure, targets, types: [] };
}

export function constructorsAt(constructions: readonly Construction[], word: Span): Declared[] {
  const key = placeKey(word);
  return constructions.filter((each) => placeKey(each.word) === key).map(({ called }) => called);
}

/** The name of a header is a string, in which the cursor counts as a word. */
function headerAt(file: SourceFile, offset: number): Span | undefined {
  const line = file.text.slice(file.text.lastIndexOf('\n', offset - 1) + 1, offset);
  return /\bc_header\s*\(\s*("[^"]*)?$/.test(line)
    ? { file, start: offset, end: offset }
    : undefined;
}

export function subjectAt(project: Project, file: SourceFile, offset: number): Subject | undefined {
  const word = wordAt(file, offset) ?? headerAt(file, offset);
  if (!word) return undefined;
  const { findings, recorder } = surveyAt(
    project,
    word,
    { names: [spanText(word)], wantsConstructions: true },
    ({ findings, recorder }) => {
      const { certainty, types = [] } = findings.at(word) ?? {};
      return certainty === Certainty.sure && !types.includes(recorder.unknown.any);
    },
  );
  const module = recorder.checker?.modulesByFile.get(file);
  const occurrence =
    findings.at(word) ?? superAt(findings, word) ?? (module && moduleAt(module, word));
  return occurrence && { occurrence, findings, recorder };
}

/** One for each declaration. */
export function distinct(targets: readonly Declared[]): Declared[] {
  const keys = targets.map(keyOf);
  return targets.filter((_, index) => keys.indexOf(keys[index]) === index);
}

/** At `this.x`, the field says more than the parameter. */
export function meaningsOf({ targets, role }: Occurrence): Declared[] {
  const fields = role === 'write' ? targets.filter(({ kind }) => kind === 'field') : [];
  return fields.length > 0 ? fields : targets;
}

export function locationsOf(targets: readonly Declared[]): Location[] {
  return distinct(targets).flatMap(({ name, kind, span, context }): Location | [] => {
    const header = context?.module.generated;
    if (header) return header.locate?.(name, kind === 'field' ? context.fn.name : undefined) ?? [];
    return span.file.id === noSpan.file.id ? [] : span;
  });
}

export function definition(project: Project, file: SourceFile, offset: number): Location[] {
  const named = nameAfterAuto(file, offset);
  if (named) return typeDefinition(project, file, named.start);
  const subject = subjectAt(project, file, offset);
  return subject ? locationsOf(meaningsOf(subject.occurrence)) : [];
}

/** The checker's symbols for the declared types in `type`, such as `Point` in `Point[]`. */
function namedTypesIn(type: Type): object[] {
  switch (type.kind) {
    case 'object':
      return [type.decl];
    case 'pointer':
      return namedTypesIn(type.target);
    case 'array':
    case 'vector':
      return namedTypesIn(type.element);
    case 'map':
      return [type.value, type.key].flatMap(namedTypesIn);
    case 'sum':
      return type.members.flatMap(namedTypesIn);
    case 'tuple':
      return type.fields.flatMap((field) => namedTypesIn(field.type));
    default:
      return [type];
  }
}

export function typeDefinition(project: Project, file: SourceFile, offset: number): Location[] {
  const subject = subjectAt(project, file, offset);
  return subject ? locationsOf(declarationsOfTypes(subject)) : [];
}

export function typesOf({ types, targets }: Occurrence): Type[] {
  return [...types, ...targets.flatMap(({ type }) => type?.() ?? [])];
}

export function declarationsOfTypes({ occurrence, recorder }: Subject): Declared[] {
  const symbols = typesOf(occurrence).flatMap(namedTypesIn);
  return symbols.flatMap((symbol) => recorder.declarations.of(symbol) ?? []);
}
