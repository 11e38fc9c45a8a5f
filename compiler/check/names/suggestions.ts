// The names that a misspelt one may stand for.

import { closestName } from '../../source/spelling.ts';

/** Searched for a name that lacks its import, most used first. */
export const commonModules = [
  'std.stdio',
  'std.string',
  'std.algorithm',
  'std.math',
  'std.error',
  'std.file',
  'std.json',
  'std.time',
  'std.thread',
  'std.process',
  'std.stream',
  'std.math.vector',
  'std.container.binheap',
  'neat.runtime.locrange',
  'c.stdlib',
];

export function closeNames(name: string, candidates: Iterable<string>): string[] {
  const closest = closestName(name, candidates);
  return closest ? [`did you mean \`${closest}\`?`] : [];
}
