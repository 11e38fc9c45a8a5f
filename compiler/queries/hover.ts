// What the word under the cursor is, as a few lines of Neat and a doc comment.

import { typeName } from '../check/typed/type-names.ts';
import type { SourceFile, Span } from '../source/file.ts';
import {
  callableText,
  describe,
  describeBuiltIn,
  documentationOf,
  knownName,
} from './descriptions.ts';
import {
  constructorsAt,
  declarationsOfTypes,
  meaningsOf,
  type Subject,
  subjectAt,
  typesOf,
} from './navigation.ts';
import type { Project } from './project.ts';
import type { Hover } from './results.ts';
import { assertion, builtInMember } from './survey/built-ins.ts';
import type { Declared } from './survey/declared.ts';
import { isAssertion } from './undeclared.ts';
import { nameAfterAuto, wordAt } from './words.ts';

const lineLimit = 6;

function hoverOf(span: Span, lines: readonly string[], doc: string | undefined): Hover | undefined {
  const code = [...new Set(lines)].slice(0, lineLimit).join('\n');
  return code === '' ? undefined : { span, code, doc };
}

function firstDocumentation(targets: readonly Declared[]): string | undefined {
  return targets.map(documentationOf).find((text) => text !== undefined);
}

function ofDeclared({ occurrence, findings }: Subject): Hover | undefined {
  const { span, types, entity } = occurrence;
  const targets = meaningsOf(occurrence);
  const [{ kind, node, key }] = targets;
  const only = types.length === 1 ? types[0] : undefined;
  let suffix = '';
  if (kind === 'alias' && only && node && !key) suffix = ` // ${typeName(only)}`;
  // No text shows the value of a header's constant.
  if (kind === 'alias' && key && entity?.kind === 'integer') suffix = ` = ${entity.value}`;
  const called = constructorsAt(findings.constructions, span);
  const lines = [...targets, ...called].map((target) => describe(target, only, true) + suffix);
  return hoverOf(span, lines, firstDocumentation([...called, ...targets]));
}

function ofBuiltIn({ occurrence: { name, span, types, entity } }: Subject): Hover | undefined {
  const lines =
    types.length > 0
      ? types.map((type) => describeBuiltIn(name, entity, type))
      : [describeBuiltIn(name, entity)];
  return hoverOf(span, lines, builtInMember(name)?.doc);
}

/** `subject` is the name that the `auto` at `span` declares. */
function ofAuto(span: Span, subject: Subject): Hover | undefined {
  const lines = typesOf(subject.occurrence).flatMap((type) => knownName(type) ?? []);
  return hoverOf(span, lines, firstDocumentation(declarationsOfTypes(subject)));
}

export function hover(project: Project, file: SourceFile, offset: number): Hover | undefined {
  const word = wordAt(file, offset);
  const named = nameAfterAuto(file, offset);
  const subject = subjectAt(project, file, named?.start ?? offset);
  if (word && named) return subject && ofAuto(word, subject);
  if (subject) return (subject.occurrence.targets.length > 0 ? ofDeclared : ofBuiltIn)(subject);
  if (!word || !isAssertion(word)) return undefined;
  return hoverOf(word, [callableText(assertion)], assertion.doc);
}
