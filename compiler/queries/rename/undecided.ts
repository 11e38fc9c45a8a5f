// Words that may mean what is being renamed, though the checker could not tell.

import { memberNames } from '../../check/declarations/member-names.ts';
import { stringType } from '../../check/typed/types.ts';
import { formatLocation, isWithin, type Span, spanText } from '../../source/file.ts';
import { isWord, Token } from '../../syntax/lexer/tokens.ts';
import type { Project } from '../project.ts';
import { type Declared, isMember, keyOf } from '../survey/declared.ts';
import { Certainty } from '../survey/findings.ts';
import type { Survey } from '../survey/survey.ts';
import { spanOfToken, tokenBefore, tokensOf } from '../words.ts';

const comprehensionModes = 'any all first sum min max count join argmin argmax'.split(' ');
const comprehensionClauses = ['where', 'base'];
const macroNames = ['assert', 'once', 'JSONValue', 'c_header', 'package', 'code'];
const takeFixedWords = ['version', 'pragma', '__traits', 'extern', 'package'];

/** Whether the grammar gives a word that the checker has not met a meaning that is no name. */
function isSyntax(word: Span): boolean {
  const { file } = word;
  const { texts, starts, ends, kinds } = tokensOf(file);
  const at = tokenBefore(file, word.end);
  const [previous, text] = [texts[at - 1], texts[at]];
  const isSymbol =
    previous === ':' && ends[at - 1] === starts[at] && ends[at - 2] !== starts[at - 1];
  if (isSymbol || (previous === ':' && ['(', '[', ',', '|', '!', '='].includes(texts[at - 2])))
    return true;
  if (previous === '(' && takeFixedWords.includes(texts[at - 2])) return true;
  if (previous === '[' && comprehensionModes.includes(text)) return true;
  if (previous !== '.' && (comprehensionClauses.includes(text) || macroNames.includes(text)))
    return true;
  let first = at;
  while (texts[first - 1] === '.' && isWord(kinds[first - 2])) first -= 2;
  if (texts[first - 1] === 'import' || texts[first - 1] === 'module') return true;
  return texts[first - 1] === '.' && texts[first - 5] === 'package';
}

/** The text in which a local name can be meant. */
function reachOf({ kind, span, context }: Declared): Span | undefined {
  const isLocal = kind === 'variable' || kind === 'parameter' || kind === 'typeParameter';
  if (!isLocal && !context?.fn.deferredBody) return undefined;
  const { file } = span;
  const { texts, partners, starts, ends } = tokensOf(file);
  // From its name to the end of the declaration at module level that holds it.
  let last = 0;
  for (; last < texts.length - 1; last++) {
    last = Math.max(last, partners[last]);
    if (starts[last] > span.start && (texts[last] === '}' || texts[last] === ';')) break;
  }
  let first = last;
  for (; first > 0; first--) {
    if (starts[first] < span.start && (texts[first] === '}' || texts[first] === ';')) break;
    if (partners[first] > 0) first = Math.min(first, partners[first]);
  }
  return { file, start: starts[Math.max(first, 0)], end: ends[last] };
}

function mayMean(word: Span, declared: Declared): boolean {
  const { texts } = tokensOf(word.file);
  const at = tokenBefore(word.file, word.end);
  const isLabel = ['(', ','].includes(texts[at - 1]) && texts[at + 1] === '=';
  if (isLabel && !['=', '>'].includes(texts[at + 2]))
    return declared.kind === 'parameter' || declared.kind === 'field';
  const reach = reachOf(declared);
  if (!reach) return true;
  const isAfterDot = texts[at - 1] === '.' && texts[at - 2] !== '.';
  const type = declared.variable?.type.kind;
  const isCallable = !type || ['lambda', 'delegate', 'function', 'macro'].includes(type);
  return isWithin(word, reach) && (isCallable || !isAfterDot);
}

/** `__traits(hasMember, x, "name")` */
function traitAbout(project: Project, names: readonly string[]): Span | undefined {
  for (const { file } of project.ownModules()) {
    if (!file.text.includes('hasMember')) continue;
    const { texts, kinds, partners } = tokensOf(file);
    for (let at = texts.indexOf('hasMember'); at > 0; at = texts.indexOf('hasMember', at + 1)) {
      const text = partners[at - 1] - 2;
      const span = kinds[text] === Token.stringText ? spanOfToken(file, text) : undefined;
      if (span && names.includes(spanText(span))) return span;
    }
  }
  return undefined;
}

export function undecidedUse(
  project: Project,
  { findings, places }: Survey & { readonly places: readonly Span[] },
  renamed: readonly Declared[],
  newName: string,
): string | undefined {
  const [{ name }] = renamed;
  const keys = new Set(renamed.map(keyOf));
  const renamesMember = renamed.some(isMember);
  const trait = renamesMember && traitAbout(project, [name, newName]);
  if (trait) return `\`__traits\` asks for \`${spanText(trait)}\`, at ${formatLocation(trait)}`;
  const hasNamesake =
    memberNames(stringType).includes(name) ||
    [...findings.occurrences.values()].some(
      (each) => each.name === name && each.targets.some(isMember),
    );
  const isUndecided = (word: Span): boolean => {
    const occurrence = findings.at(word);
    if (!occurrence) return !isSyntax(word) && renamed.some((each) => mayMean(word, each));
    if (occurrence.certainty === Certainty.lost) return renamed.some((each) => mayMean(word, each));
    if (occurrence.certainty !== Certainty.doubtful) return false;
    // In `x.f` with an unknown `x`, the function `f` is meant unless some type has such a member.
    const isGuessed = occurrence.targets.some((target) => keys.has(keyOf(target)));
    return renamesMember || (isGuessed && hasNamesake);
  };
  const word = places.find((place) => spanText(place) === name && isUndecided(place));
  if (!word) return undefined;
  const cause =
    findings.at(word)?.certainty === Certainty.doubtful
      ? 'it depends on a type that is not known there'
      : 'that code has an error, or only a macro reads it';
  return `cannot tell whether \`${name}\` at ${formatLocation(word)} must change too: ${cause}`;
}
