// The files on which the preprocessed text of a header depends.

import path from 'node:path';
import { isFile, readBytes } from '../../system/files.ts';

export interface HeaderInputs {
  /** The files that were read, and those whose appearance would change what is read. */
  readonly files: readonly string[];
  /** Whether `#pragma pop_macro` may have restored a definition, which `-dD` does not show. */
  readonly restoresMacros: boolean;
}

/** Makes the preprocessor list the folders that it searches, before any complaint. */
export const listFolders = '-Wp,-v';

const endOfList = 'End of search list.\n';

export function withoutFolderList(stderr: string): string {
  const end = stderr.indexOf(endOfList);
  return end < 0 ? stderr : stderr.slice(end + endOfList.length);
}

function firstGroups(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), (match) => match[1]);
}

/** A folder that does not exist yet counts as searched first. */
function searchedFolders(stderr: string): string[] {
  const list = stderr.slice(0, Math.max(0, stderr.indexOf(endOfList)));
  const absent = firstGroups(list, /^ignoring nonexistent directory "(.*)"$/gm);
  return [...absent, ...firstGroups(list, /^ (.+)$/gm)];
}

/** The places where a new file would hide `file`: its name, in each folder that comes earlier. */
function rivalsOf(file: string, folders: readonly string[]): string[] {
  return folders.flatMap((folder, index) => {
    const name = path.relative(folder, file);
    if (name.startsWith('..')) return [];
    return folders.slice(0, index).map((earlier) => path.join(earlier, name));
  });
}

/** The names in `__has_include("name")`, also where a macro stands for the quoted name. */
function testedNames(source: string, preprocessed: string): string[] {
  return firstGroups(source, /has_include\w*\s*\(\s*([<"][^>"\n]+|\w+)/gi).flatMap((operand) => {
    if (/^\W/.test(operand)) return [operand.slice(1)];
    return firstGroups(preprocessed, new RegExp(`^#define ${operand} [<"]([^>"\\n]+)`, 'gm'));
  });
}

/** `stderr` is that of a preprocessor which was given `listFolders`. */
export function headerInputs(preprocessed: string, stderr: string): HeaderInputs {
  const folders = searchedFolders(stderr);
  const marked = new Set(firstGroups(preprocessed, /^# \d+ "([^<].*)"/gm));
  const files = new Set<string>();
  let restoresMacros = false;
  for (const quoted of marked) {
    const file = quoted.replace(/\\(.)/g, '$1');
    // A `#line` can name a file that does not exist.
    const source = isFile(file) ? readBytes(file).toString('latin1') : '';
    restoresMacros ||= source.includes('pop_macro');
    const tested = testedNames(source, preprocessed).flatMap((name) =>
      [path.dirname(file), ...folders].map((folder) => path.resolve(folder, name)),
    );
    for (const input of [file, ...rivalsOf(file, folders), ...tested]) files.add(input);
  }
  return { files: [...files], restoresMacros };
}
