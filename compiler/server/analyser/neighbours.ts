// A folder without a package.json may hold many programs. Those that matter are the ones that share
// a module with an open file. They are found from the text, since parsing would run their macros.

import type { SourceLocation } from '../../check/core/host.ts';
import type { SourceFile } from '../../source/file.ts';

const importedPaths = new WeakMap<SourceFile, readonly string[]>();

function importsOf(file: SourceFile): readonly string[] {
  const paths =
    importedPaths.get(file) ??
    Array.from(
      file.text.matchAll(/\bimport\s+([\w.]+)/g),
      ([, name]) => `${name.replaceAll('.', '/')}.nt`,
    );
  importedPaths.set(file, paths);
  return paths;
}

/** Those of `all` to which imports lead from `open`, forwards or backwards. */
export function connectedTo(
  open: readonly SourceLocation[],
  all: readonly SourceLocation[],
): SourceLocation[] {
  if (all.length === open.length) return [...all];
  const links = new Map<string, string[]>(all.map(({ path }) => [path, []]));
  const reached = new Set(open.map(({ path }) => path));
  for (const { file, path } of all) {
    for (const imported of importsOf(file).filter((other) => links.has(other))) {
      links.get(path)?.push(imported);
      links.get(imported)?.push(path);
    }
  }
  for (const path of reached) for (const next of links.get(path) ?? []) reached.add(next);
  return all.filter(({ path }) => reached.has(path));
}
