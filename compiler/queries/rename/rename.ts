// Renaming: which words change, and the reasons not to.

import { primitiveTypes } from '../../check/names/scopes.ts';
import { type Edit, replace } from '../../source/edits.ts';
import { formatLocation, type SourceFile, type Span, spanText } from '../../source/file.ts';
import { Token } from '../../syntax/lexer/tokens.ts';
import { subjectAt } from '../navigation.ts';
import type { Project } from '../project.ts';
import { closure, extentFor, occurrencesOf } from '../references.ts';
import type { Refusal } from '../results.ts';
import { type Declared, isMember, isWritten } from '../survey/declared.ts';
import { Certainty, type Occurrence } from '../survey/findings.ts';
import { surveyNames } from '../survey/survey.ts';
import { keywords, tokensOf, wordAt } from '../words.ts';
import { clash } from './clashes.ts';
import { undecidedUse } from './undecided.ts';
import { changeOfMeaning } from './verification.ts';

/** The compiler looks for members of these names, and does something else if there is none. */
const hooks = /^(toString|opEquals|onEnter|onExit|__\w+)$/;

function faultOfName(name: string): string | undefined {
  const { kinds, texts } = tokensOf({ id: -1, path: '', text: name });
  if (name === '' || texts[0] !== name || kinds[0] === Token.punctuation || name === '_')
    return `\`${name}\` is not a valid name`;
  if (kinds[0] === Token.keyword || keywords.includes(name)) return `\`${name}\` is a keyword`;
  if (primitiveTypes.has(name) || name === 'string') return `\`${name}\` is a built-in type`;
  return undefined;
}

function isOwn(project: Project, { file }: Span): boolean {
  return project.ownModules().some((tree) => tree.file.path === file.path);
}

/** Why `declared` must keep its name, or cannot take `name`. */
function obstacle(project: Project, declared: Declared, name: string): string | undefined {
  const { kind, span, node, context } = declared;
  const subject = `\`${declared.name}\``;
  if (kind === 'module') return 'a module has the name of its file: rename the file instead';
  if (kind === 'constructor' || keywords.includes(name)) return `${subject} is a keyword`;
  if (context?.module.generated) return `${subject} is declared in a C header`;
  if (!isOwn(project, span))
    return `${subject} is declared outside of this project, in ${span.file.path}`;
  if (node?.kind === 'externFunction' || node?.kind === 'externVariable')
    return `${subject} is the name of a C symbol`;
  if (!isWritten(declared.name, span)) return `${subject} is declared by a macro`;
  if (isMember(declared) && hooks.test(name))
    return `the compiler gives a member named \`${name}\` a meaning of its own`;
  if (name === 'main' && kind === 'function' && !context?.scope.parent)
    return '`main` is where the program starts';
  return undefined;
}

function obstacleAmong(project: Project, targets: Iterable<Declared>, name?: string) {
  for (const declared of targets) {
    const found = obstacle(project, declared, name ?? declared.name);
    if (found) return found;
  }
  return undefined;
}

function whyNot(project: Project, occurrence: Occurrence | undefined): string | undefined {
  if (!occurrence) return 'there is no name here that can be renamed';
  const { name, targets, certainty } = occurrence;
  if (targets.length > 0) return obstacleAmong(project, targets);
  return certainty < Certainty.doubtful
    ? `\`${name}\` is built into the language`
    : `cannot tell what \`${name}\` means here`;
}

export function prepareRename(
  project: Project,
  file: SourceFile,
  offset: number,
): { readonly span: Span } | Refusal {
  const occurrence = subjectAt(project, file, offset)?.occurrence;
  const refusal = whyNot(project, occurrence);
  return occurrence && !refusal ? { span: occurrence.span } : { refusal: refusal ?? '' };
}

export function rename(
  project: Project,
  file: SourceFile,
  offset: number,
  newName: string,
): { readonly edits: Edit[] } | Refusal {
  const word = wordAt(file, offset);
  const fault = word ? faultOfName(newName) : whyNot(project, undefined);
  if (!word || fault) return { refusal: fault ?? '' };
  const name = spanText(word);
  const near = subjectAt(project, file, offset)?.occurrence;
  const extent = extentFor(project, file, near?.targets);
  const before = surveyNames(project, [...new Set([name, newName])], extent);
  const { findings } = before;
  const start = findings.at(word) ?? near;
  const early = whyNot(project, start);
  if (!start || early) return { refusal: early ?? '' };
  if (name === newName) return { edits: [] };

  // One word can mean several declarations, as in a template or an import, so these change together.
  const shared = [...findings.occurrences.values()]
    .filter((each) => each.name === name)
    .map(({ targets }) => targets);
  const group = closure(start.targets, [...findings.links, ...shared]);
  const occurrences = occurrencesOf(findings, name, group);
  const declared = occurrences
    .filter(({ role }) => role === 'declaration')
    .flatMap(({ targets }) => targets);
  const foreign = occurrences.find(({ span }) => !isOwn(project, span));
  const edits = occurrences.map(({ span }) => replace(span, newName));
  const refusal =
    obstacleAmong(project, group.values()) ??
    obstacleAmong(project, group.values(), newName) ??
    (foreign &&
      `\`${name}\` is needed outside of this project, at ${formatLocation(foreign.span)}`) ??
    clash(findings, declared, newName) ??
    undecidedUse(project, before, [...declared, ...group.values()], newName) ??
    changeOfMeaning(project, extent, findings, edits, name, newName);
  return refusal ? { refusal } : { edits };
}
