// Where a header declares a name, by the line markers of the preprocessor's output.

import { tokenizeC } from './tokens.ts';

interface Place {
  readonly path: string;
  readonly line: number;
}

interface PlacedToken extends Place {
  readonly text: string;
}

function markerOf(content: string): Place | undefined {
  const marker = /^# *(?:line )?(\d+) "((?:\\.|[^"\\])*)"/.exec(content);
  return marker ? { path: marker[2].replace(/\\(.)/g, '$1'), line: Number(marker[1]) } : undefined;
}

/** A `#define` gives just two tokens: `#` and its name. */
function placedTokens(output: string): PlacedToken[] {
  const tokens: PlacedToken[] = [];
  let path = '';
  let line = 0;
  for (const content of output.split('\n')) {
    const marker = markerOf(content);
    if (marker) {
      ({ path, line } = marker);
      continue;
    }
    const defined = /^\s*#\s*define\s+([\w$]+)/.exec(content)?.[1];
    const texts = defined ? ['#', defined] : /^\s*#/.test(content) ? [] : tokenizeC(content);
    if (!path.startsWith('<')) for (const text of texts) tokens.push({ text, path, line });
    line++;
  }
  return tokens;
}

interface Mention {
  readonly place: Place;
  /** The lower, the likelier it is the declaration. */
  readonly rank: number;
  /** Of a field: the tags and the `typedef` names of the records around it. */
  readonly records: readonly Set<string>[];
}

function mentionsOf(tokens: readonly PlacedToken[], name: string): Mention[] {
  const mentions: Mention[] = [];
  const braces: { isEnum: boolean; names: Set<string> }[] = [];
  let parentheses = 0;
  const at = (index: number) => tokens[index]?.text ?? '';
  for (const [index, { text, path, line }] of tokens.entries()) {
    if (text === '(') parentheses++;
    if (text === ')') parentheses--;
    if (text === '}') braces.pop()?.names.add(at(index + 1));
    if (text === '{') {
      const before = [at(index - 2), at(index - 1)];
      braces.push({ isEnum: before.includes('enum'), names: new Set(before.slice(1)) });
    }
    if (text !== name) continue;
    const isTag = ['struct', 'union', 'enum'].includes(at(index - 1));
    const isPointer = parentheses === 1 && at(index - 2) === '(' && at(index - 1) === '*';
    const isOutermost = braces.at(-1)?.isEnum ?? true;
    const declares = isTag
      ? at(index + 1) === '{'
      : isOutermost && (parentheses === 0 || isPointer);
    const isMacro = at(index - 1) === '#';
    // `isalpha` is a function and a macro, and a call means the function.
    const rank = isMacro ? 2 : declares ? Number(isTag) : isTag ? 3 : 4;
    const records = isMacro || isTag ? [] : braces.map(({ names }) => names);
    mentions.push({ place: { path, line }, rank, records });
  }
  return mentions;
}

/** The file that `#include <header>` has found. */
export function locateHeader(output: string, header: string): Place | undefined {
  for (const content of output.split('\n')) {
    const path = markerOf(content)?.path;
    if (path && `/${path.replaceAll('\\', '/')}`.endsWith(`/${header}`)) return { path, line: 1 };
  }
  return undefined;
}

export function locateIn(output: string, name: string, record?: string): Place | undefined {
  const tokens = placedTokens(output);
  let mentions = mentionsOf(tokens, name);
  if (mentions.length === 0) mentions = mentionsOf(tokens, withoutKind(name));
  if (record === undefined) return mentions.sort((a, b) => a.rank - b.rank)[0]?.place;
  const fields = mentions.filter(({ records }) => records.length > 0);
  const own = fields.find(({ records }) => records.some((names) => names.has(withoutKind(record))));
  return (own ?? fields[0])?.place;
}

/** Neat's `struct_stat` is C's `struct stat`. */
function withoutKind(name: string): string {
  return name.replace(/^(struct|union|enum)[_ ]/, '');
}
