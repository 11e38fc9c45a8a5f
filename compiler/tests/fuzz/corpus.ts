import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import { projectFolder } from '../memory-build.ts';
import { type Sample, sampleOf } from './mutate.ts';

/** Cases that need another process to compile, for a C header or a macro, are left out. */
export function corpusSamples(): Sample[] {
  return globSync('conformance/**/*.nt', { cwd: projectFolder, ignore: '**/support/**' })
    .sort()
    .map((path) => ({ path, text: readFileSync(join(projectFolder, path), 'utf8') }))
    .filter(
      ({ text }) =>
        text.length < 6000 && !/c_header|easymacro|neat\.base|import support/.test(text),
    )
    .map(({ path, text }) => sampleOf(path, text.replace(/^\/\*---.*?---\*\/\n/s, '')));
}
