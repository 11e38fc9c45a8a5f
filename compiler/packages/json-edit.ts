// Changes one entry of a JSON file and leaves its comments and layout as they are. The `modify` of
// jsonc-parser does not: it reformats the lines around a change and drops the comments between.

import { findNodeAtLocation, type Node, parseTree } from 'jsonc-parser';

const blanksAndComments = /^(?:\s|\/\/[^\r\n]*|\/\*.*?\*\/)*/s;
const commentsOnTheLine = /^(?:[ \t]*(?:\/\/[^\r\n]*|\/\*.*?\*\/))*/s;

function nodeAt(text: string, keys: readonly string[]): Node | undefined {
  const root = parseTree(text);
  return root && findNodeAtLocation(root, [...keys]);
}

function endOf(node: Node): number {
  return node.offset + node.length;
}

function splice(text: string, start: number, end: number, inserted = ''): string {
  return text.slice(0, start) + inserted + text.slice(end);
}

function skip(pattern: RegExp, text: string, offset: number): number {
  return offset + (pattern.exec(text.slice(offset))?.[0].length ?? 0);
}

/** The line break and the indentation with which the line of `offset` starts. */
function lineStartBefore(text: string, offset: number): string | undefined {
  return /((?:\r\n|\r|\n)[ \t]*)[^\r\n]*$/.exec(text.slice(0, offset))?.[1];
}

/** How the line of the object's last entry starts, unless the object opens on that line too. */
function entryLineStart(text: string, object: Node | undefined): string | undefined {
  const last = object?.children?.at(-1);
  if (object === undefined || last === undefined) return undefined;
  const isBroken = /[\r\n]/.test(text.slice(object.offset, last.offset));
  return isBroken ? lineStartBefore(text, last.offset) : undefined;
}

function append(text: string, object: Node, entry: string): string {
  const last = object.children?.at(-1);
  if (last !== undefined) {
    const lineStart = entryLineStart(text, object);
    if (lineStart === undefined) return splice(text, endOf(last), endOf(last), `, ${entry}`);
    const lineEnd = skip(commentsOnTheLine, text, endOf(last));
    const comments = text.slice(endOf(last), lineEnd);
    return splice(text, endOf(last), lineEnd, `,${comments}${lineStart}${entry}`);
  }
  const closing = endOf(object) - 1;
  const outer = entryLineStart(text, object.parent?.parent);
  if (outer === undefined) return splice(text, closing, closing, entry);
  const step = outer.replace(/[\r\n]/g, '');
  const contentEnd = text.slice(0, closing).trimEnd().length;
  return splice(text, contentEnd, closing, `${outer}${step}${entry}${outer}`);
}

/** Sets `key` in the object `table` of the top level, which is added if need be. */
export function setEntry(text: string, table: string, key: string, value: string): string {
  const written = JSON.stringify(value);
  const existing = nodeAt(text, [table, key]);
  if (existing !== undefined) return splice(text, existing.offset, endOf(existing), written);
  const object = nodeAt(text, [table]);
  if (object !== undefined) return append(text, object, `${JSON.stringify(key)}: ${written}`);
  const root = nodeAt(text, []);
  if (root === undefined) throw new Error('the text is not JSON');
  return setEntry(append(text, root, `${JSON.stringify(table)}: {}`), table, key, value);
}

/** Cuts a range and the blanks that set it off, and its line if nothing else stands there. */
function cut(text: string, start: number, end: number): string {
  const [before, after] = [text.slice(0, start), text.slice(end)];
  if (/^[ \t]*[\r\n]/.test(after)) {
    return before.replace(/(?:\r\n|\r|\n)?[ \t]*$/, '') + after.replace(/^[ \t]*/, '');
  }
  const isLastInLine = /^[ \t]*\}/.test(after) && /\S[ \t]*$/.test(before);
  return isLastInLine ? before.trimEnd() + after : before + after.trimStart();
}

/** Comments between the name and the value stay. */
function cutEntry(text: string, entry: Node): string {
  const [name, value] = entry.children ?? [];
  const colon = skip(blanksAndComments, text, endOf(name));
  const between = text.slice(endOf(name), colon) + text.slice(colon + 1, value.offset);
  if (between.trim() === '') return cut(text, entry.offset, endOf(entry));
  return splice(text, entry.offset, endOf(entry), between);
}

/** Removes every `key` from the object `table`. */
export function removeEntry(text: string, table: string, key: string): string {
  const entry = nodeAt(text, [table, key])?.parent;
  if (entry === undefined) return text;
  const siblings = entry.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(entry) - 1];
  const commaAfter = (node: Node) => skip(blanksAndComments, text, endOf(node));
  let edited: string;
  if (entry !== siblings.at(-1)) {
    const comma = commaAfter(entry);
    edited = cutEntry(splice(text, comma, comma + 1), entry);
  } else {
    edited = cutEntry(text, entry);
    if (previous) edited = splice(edited, commaAfter(previous), commaAfter(previous) + 1);
  }
  return removeEntry(edited, table, key);
}
