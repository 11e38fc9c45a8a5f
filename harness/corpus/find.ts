import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { globSync } from 'glob';
import { Minimatch } from 'minimatch';
import { HarnessError } from '../project.ts';
import { type Case, loadCase } from './case.ts';

/**
 * Loads the cases that any pattern picks, or all of them. A pattern is a path, or a glob on ids or
 * on bare names; one that picks nothing is an error, since a typo would otherwise pass.
 */
export function findCases(corpus: string, patterns: readonly string[] = []): Case[] {
  const ids = globSync('**/*.nt', { cwd: corpus, ignore: '**/support/**', nodir: true })
    .map((file) => file.slice(0, -'.nt'.length))
    .sort();
  if (ids.length === 0) throw new HarnessError(`there are no cases in ${corpus}`);
  const picked = patterns.length === 0 ? ids : patterns.flatMap((p) => pick(corpus, ids, p));
  return [...new Set(picked)].map((id) => loadCase(corpus, join(corpus, `${id}.nt`)));
}

function pick(corpus: string, ids: readonly string[], pattern: string): string[] {
  const bare = pattern.replace(/\.(nt|out|err)$|\/$/, '');
  const asPath = relative(corpus, resolve(bare));
  const inside = !asPath.startsWith('..');
  const globs = [bare, `${bare}/**`, ...(inside ? [asPath, join(asPath, '**')] : [])];
  const matchers = globs.map((glob) => new Minimatch(glob, { matchBase: true }));
  const found = ids.filter((id) => matchers.some((matcher) => matcher.match(id)));
  if (found.length > 0) return found;
  if (!inside && existsSync(`${bare}.nt`)) return [asPath];
  throw new HarnessError(`no case matches \`${pattern}\``);
}
