// Questions about the name under the cursor: what it is, and where it is declared.

import { attempt } from '../check/core/context.ts';
import { importedModule } from '../check/modules/loader.ts';
import type { ModuleSymbol } from '../check/modules/modules.ts';
import { typeName } from '../check/typed/type-names.ts';
import type { Type } from '../check/typed/types.ts';
import { isWithin, noSpan, type SourceFile, type Span, spanText } from '../source/file.ts';
import { describe, documentationOf } from './descriptions.ts';
import type { Project } from './project.ts';
import type { Hover, Location } from './results.ts';
import { type Declared, keyOf, moduleDeclared } from './survey/declared.ts';
import { Certainty, type Occurrence } from './survey/findings.ts';
import type { Recorder } from './survey/recorder.ts';
import { surveyAt } from './survey/survey.ts';
import { wordAt } from './words.ts';

export interface Subject {
  readonly occurrence: Occurrence;
  readonly recorder: Recorder;
}

/** The name of a module in an import is one occurrence, however many dots it has. */
function moduleAt(module: ModuleSymbol, word: Span): Occurrence | undefined {
  const imports = [
    ...[...module.imports, ...module.localImports].map(({ node }) => node),
    ...module.tree.entries.filter((entry) => entry.kind === 'import'),
  ];
  const name = imports.find((node) => isWithin(word, node.module.span))?.module;
  const target = name && attempt(() => importedModule(module, name));
  if (!name || !target || target.generated) return undefined;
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

export function subjectAt(project: Project, file: SourceFile, offset: number): Subject | undefined {
  const word = wordAt(file, offset);
  if (!word) return undefined;
  const { findings, recorder } = surveyAt(
    project,
    word,
    { names: [spanText(word)] },
    ({ findings, recorder }) => {
      const { certainty, types = [] } = findings.at(word) ?? {};
      return certainty === Certainty.sure && !types.includes(recorder.unknown.any);
    },
  );
  const module = recorder.checker?.modulesByFile.get(file);
  const occurrence = findings.at(word) ?? (module && moduleAt(module, word));
  return occurrence && { occurrence, recorder };
}

/** One for each declaration. */
export function distinct(targets: readonly Declared[]): Declared[] {
  const keys = targets.map(keyOf);
  return targets.filter((_, index) => keys.indexOf(keys[index]) === index);
}

/** At `this.x`, the field says more than the parameter. */
function meaningsOf({ targets, role }: Occurrence): Declared[] {
  const fields = role === 'write' ? targets.filter(({ kind }) => kind === 'field') : [];
  return fields.length > 0 ? fields : targets;
}

const hoverLines = 6;

export function hover(project: Project, file: SourceFile, offset: number): Hover | undefined {
  const { occurrence } = subjectAt(project, file, offset) ?? {};
  if (!occurrence) return undefined;
  const { name, span, types } = occurrence;
  const targets = meaningsOf(occurrence);
  const only = types.length === 1 ? types[0] : undefined;
  const lines =
    targets.length > 0
      ? targets.map((target) => describe(target, only, true))
      : types.map((type) => `${typeName(type)} ${name}`);
  if (lines.length === 0) return undefined;
  const value = targets[0]?.kind === 'alias' && only && targets[0].node && !targets[0].key;
  const code = [...new Set(lines)].slice(0, hoverLines).join('\n');
  const doc = targets.map(documentationOf).find((text) => text !== undefined);
  return { span, code: value ? `${code} // ${typeName(only)}` : code, doc };
}

export function locationsOf(targets: readonly Declared[]): Location[] {
  return distinct(targets).flatMap(({ name, kind, span, context }): Location | [] => {
    const header = context?.module.generated;
    if (header) return header.locate?.(name, kind === 'field' ? context.fn.name : undefined) ?? [];
    return span.file.id === noSpan.file.id ? [] : span;
  });
}

export function definition(project: Project, file: SourceFile, offset: number): Location[] {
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
  if (!subject) return [];
  const { occurrence, recorder } = subject;
  const types = [...occurrence.types, ...occurrence.targets.flatMap(({ type }) => type?.() ?? [])];
  const symbols = types.flatMap(namedTypesIn);
  return locationsOf(symbols.flatMap((symbol) => recorder.declarations.of(symbol) ?? []));
}
