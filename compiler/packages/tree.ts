// The two kinds of entry in a commit that lead elsewhere: submodules and symbolic links.

import fs from 'node:fs';
import path from 'node:path';
import { contains, remove, statOf } from '../system/files.ts';
import type { Commit } from './lock-file.ts';
import { isRemote } from './source-names.ts';

export interface TreeEntry {
  readonly path: string;
  readonly hash: string;
}

export interface Submodule {
  readonly path: string;
  readonly commit: Commit;
  readonly source: string;
}

/** From the answer of `git ls-tree -r -z`. */
export function specialEntries(listing: string) {
  const withMode = (mode: string): TreeEntry[] =>
    listing
      .split('\0')
      .filter((line) => line.startsWith(mode))
      .map((line) => ({ path: line.slice(line.indexOf('\t') + 1), hash: line.split(/[ \t]/)[2] }));
  return { links: withMode('120000'), submodules: withMode('160000') };
}

/** As git does it: `../b.git` in `host:team/a.git` is `host:team/b.git`. */
export function submoduleSource(parent: string, url: string): string {
  if (!/^\.\.?\//.test(url)) return url;
  if (!isRemote(parent)) return path.resolve(parent, url);
  const [, host = '', within = ''] = /^([^:]*:\/\/[^/]*|[^:]*:)(.*)$/.exec(parent) ?? [];
  return host + path.posix.join(host.includes('://') ? '/' : '', within, url);
}

/**
 * Those of `entries` that a recursive clone would fetch. `settings` is .gitmodules as
 * `git config -z --list` prints it.
 */
export function declaredSubmodules(
  parent: string,
  entries: readonly TreeEntry[],
  settings: string,
): Submodule[] {
  const values = new Map(
    settings.split('\0').map((setting) => {
      const [key, ...lines] = setting.split('\n');
      return [key, lines.join('\n')];
    }),
  );
  return entries.flatMap(({ path, hash }) => {
    const [key] = [...values].find(([key, value]) => key.endsWith('.path') && value === path) ?? [];
    const setting = (name: string) => key && values.get(key.replace(/path$/, name));
    const url = setting('url');
    if (url === undefined || setting('update') === 'none') return [];
    return [{ path, commit: hash, source: submoduleSource(parent, url) }];
  });
}

/** Whether one of two folders of a commit is, or lies in, the other. */
export function overlap(one: string, other: string): boolean {
  const [a, b] = [one, other].map((folder) => path.resolve('/commit', folder));
  return contains(a, b) || contains(b, a);
}

/** Whether `file` exists and, with all links followed, lies in `folder`. */
export function staysInside(folder: string, file: string): boolean {
  if (statOf(file) === undefined) return false;
  return contains(fs.realpathSync.native(folder), fs.realpathSync.native(file));
}

/** Removes the links that lead to nothing inside of `folder`, and gives their paths. */
export function removeStrayLinks(folder: string, links: readonly TreeEntry[]): string[] {
  const stray = links
    .map((link) => link.path)
    .filter((link) => !staysInside(folder, path.join(folder, link)));
  for (const link of stray) remove(path.join(folder, link));
  return stray;
}
