// Completion: what kind of place the cursor is in, and so which names it gets.

import { isExpr } from '../../check/core/entities.ts';
import { primitiveTypes, variablesIn } from '../../check/names/scopes.ts';
import { typeName } from '../../check/typed/type-names.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { isWord, Token } from '../../syntax/lexer/tokens.ts';
import { callableText } from '../descriptions.ts';
import type { Project } from '../project.ts';
import type { Completion, Completions, NameKind } from '../results.ts';
import { callAt } from '../signatures.ts';
import type { MemberSite } from '../survey/cursor.ts';
import type { Recorder } from '../survey/recorder.ts';
import { type Survey, surveyAt } from '../survey/survey.ts';
import { isInCode, keywords, startsSymbol, tokenBefore, tokensOf, wordAt } from '../words.ts';
import { addOverrides, addStoredFields } from './inherited.ts';
import { Items, Rank } from './items.ts';
import { addMembers } from './members.ts';
import { addAssert, addImportables, addOwnName, addUnimported, importUpTo } from './modules.ts';
import { addNamesInScope } from './scope.ts';

export function complete(project: Project, file: SourceFile, offset: number): Completions {
  const cursor = { file, start: offset, end: offset };
  if (!isInCode(file, offset)) return { span: cursor, incomplete: false, items: [] };
  const span = { ...cursor, start: wordAt(file, offset)?.start ?? offset };
  const items = new Items(file.text.slice(span.start, offset));
  const { texts, ends } = tokensOf(file);
  const previous = tokenBefore(file, span.start);
  const line = importUpTo(file, previous);
  let incomplete = false;
  if (line) addImportables(items, line, project.importable(file));
  else if (previous === 0 && texts[0] === 'module')
    addOwnName(items, file, project.importable(file));
  else if (ends[previous] === span.start && startsSymbol(file, previous))
    addSymbols(project, items, span);
  else {
    const isAfterDot = texts[previous] === '.' && texts[previous - 1] !== '.';
    (isAfterDot ? completeMember : completeName)(project, items, span, previous);
    // The names of other modules come with the first letter, and only so many of them.
    incomplete = true;
  }
  const list = texts[previous] === 'new' ? items.list.filter(canFollowNew) : items.list;
  return { span, incomplete, items: list };
}

const kindsOfTypes: readonly NameKind[] = [
  'class',
  'interface',
  'struct',
  'union',
  'enum',
  'alias',
  'typeParameter',
];

/** Any type can, as in `new Point[](3)`. */
function canFollowNew({ kind, label }: Completion): boolean {
  return kindsOfTypes.includes(kind) || primitiveTypes.has(label) || label === 'string';
}

/** The index of an `override` that the word after `previous` goes on with, or -1. */
function overrideUpTo(file: SourceFile, previous: number): number {
  const { texts } = tokensOf(file);
  for (let at = previous; at >= 0 && !/^[{};=]$/.test(texts[at]); at--) {
    const opensParameters = texts[at] === '(' && texts[at - 1] !== 'override';
    if (opensParameters) break;
    if (texts[at] === 'override') return at;
  }
  return -1;
}

/** Symbols are not declared, so these are the ones in the types at hand, and in the rest of the file. */
function addSymbols(project: Project, items: Items, span: Span): void {
  const { file, start } = span;
  const { recorder } = surveyAt(project, span, { cursor: span });
  const context = recorder.cursor?.context;
  const types = [
    ...(context ? variablesIn(context.scope) : []),
    ...(context?.returns?.type ? [{ type: context.returns.type }] : []),
  ].map(({ type }) => typeName(type));
  const parameters = callAt(recorder, file, start)?.callables.map(callableText) ?? [];
  const atHand = [...parameters, ...types].join().match(/(?<=:)[\p{L}\d_]+/gu) ?? [];
  items.addWords(atHand, 'symbol', Rank.argument);
  const { texts, kinds, starts, ends } = tokensOf(file);
  for (let at = texts.indexOf(':'); at >= 0; at = texts.indexOf(':', at + 1)) {
    const isSymbol = isWord(kinds[at + 1]) && starts[at + 1] === ends[at] && startsSymbol(file, at);
    if (isSymbol && ends[at] !== start) items.addWords([texts[at + 1]], 'symbol', Rank.local);
  }
  items.addWords(['else'], 'symbol', Rank.keyword);
}

function knownSite({ cursor, unknown }: Recorder): MemberSite | undefined {
  return cursor?.members.find(({ base }) => !base || !('type' in base && unknown.has(base.type)));
}

function completeMember(project: Project, items: Items, span: Span, dot: number): void {
  const { file } = span;
  const { texts, kinds, starts, ends } = tokensOf(file);
  // `1.` is more likely to go on with a digit.
  if (kinds[dot - 1] === Token.number && items.typed === '') return;
  // After `x.` and a line break, the parser takes the first word of the next line for the member.
  const cursor = { file, start: ends[dot], end: Math.max(starts[dot + 1], ends[dot]) };
  const hasSite = ({ recorder }: Survey) => knownSite(recorder) !== undefined;
  const survey = surveyAt(project, cursor, { cursor }, hasSite);
  const { recorder } = survey;
  const site = knownSite(recorder);
  if (!site && texts[dot - 1] === 'this') addStoredFields(survey, items, span);
  if (!site) return;
  const { context, base } = site;
  const place = { recorder, context, span };
  addMembers(place, items, base);
  if (base && isExpr(base)) addUnimported(place, items, project.importable(file), base);
}

function completeName(project: Project, items: Items, span: Span, previous: number): void {
  const { file } = span;
  const { texts, kinds, ends } = tokensOf(file);
  const names = [texts[previous + 1]];
  const survey = surveyAt(project, span, { cursor: span, names });
  const { recorder, findings } = survey;
  const override = overrideUpTo(file, previous);
  if (override >= 0) addOverrides(survey, items, span, override < previous);
  // Nothing helps with a name that is being invented. On a new line, it may be a statement's start.
  const isOnSameLine = !file.text.slice(ends[previous], span.start).includes('\n');
  if (isOnSameLine && findings.at(span)?.role === 'declaration') return;
  const context = recorder.cursor?.context ?? recorder.checker?.modulesByFile.get(file)?.context;
  const call = callAt(recorder, file, span.start);
  const startsArgument = texts[previous] === ',' || previous === call?.opener;
  for (const { parameters, given = 0 } of call && startsArgument ? call.callables : []) {
    const { declared, text: detail } = parameters[given + (call?.commas ?? 0)] ?? { text: '' };
    const label = `${declared?.name}=`;
    if (declared?.name && items.wants(label))
      items.add({ label, kind: 'parameter', detail, rank: Rank.argument });
  }
  const place = context && { recorder, context, span };
  if (place) addNamesInScope(place, items);
  if (kinds[previous] === Token.interpolation) return;
  items.addWords([...keywords, ...primitiveTypes.keys(), 'string'], 'keyword', Rank.keyword);
  if (!place) return;
  addAssert(place, items);
  addUnimported(place, items, project.importable(file));
}
