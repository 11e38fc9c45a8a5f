// Programs of the conformance suite, picked by a seed.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { globSync } from 'glob';
import { projectFolder } from '../../tests/memory-build.ts';

/** Those that need other files, or another process to compile, are left out. */
export const programs = globSync('conformance/**/*.nt', {
  cwd: projectFolder,
  ignore: '**/support/**',
})
  .sort()
  .map((name) => ({
    name,
    path: basename(name),
    text: readFileSync(join(projectFolder, name), 'utf8').replace(/^\/\*---.*?---\*\/\n/s, ''),
  }))
  .filter(({ text }) => text.length < 5000 && !/c_header|easymacro|neat\.base|support/.test(text));

/** For each round, a number for each choice that it makes. */
export function choices(options: { seed: number; count: number }, each: number): number[][] {
  const numbers = fc.array(fc.noBias(fc.nat()), { minLength: each, maxLength: each });
  return fc.sample(numbers, { seed: options.seed, numRuns: options.count });
}

export const pick = <Item>(items: readonly Item[], choice: number): Item =>
  items[choice % items.length];
