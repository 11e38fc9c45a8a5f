// Running mutants, and collecting the crashes and hangs among them.

import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { createContext, Script } from 'node:vm';
import t from 'tap';
import type { Mutant } from './mutate.ts';

const { values } = parseArgs({
  options: {
    count: { type: 'string' },
    seed: { type: 'string', default: '1' },
    keep: { type: 'string' },
  },
});

export function campaignOptions(defaultCount: number): { seed: number; count: number } {
  return { seed: Number(values.seed), count: Number(values.count ?? defaultCount) };
}

/** Far beyond what any sample needs, even on a busy machine. */
const hangMilliseconds = 60_000;

// Only a script can be interrupted in the middle of a loop.
const context = createContext({ work: () => {} });
const callWork = new Script('work()');

/** One line for each distinct fault. With `--keep=FOLDER`, its shortest mutant is written there. */
export function findFaults(mutants: Iterable<Mutant>, test: (mutant: Mutant) => void): string[] {
  // Each mutant has a time limit of its own, and a campaign may be long.
  t.setTimeout(0);
  const faults = new Map<string, { count: number; mutant: Mutant; stack: string }>();
  for (const mutant of mutants) {
    context.work = () => test(mutant);
    try {
      callWork.runInContext(context, { timeout: hangMilliseconds });
    } catch (error) {
      const stack = String(Object(error).stack ?? Object(error).message);
      const site = /\/((?:compiler|harness)\/[^:]+:\d+)/.exec(stack)?.[1] ?? '';
      const key = `${stack
        .split('\n')[0]
        .replace(/`.*?`|'.*?'|\d+/g, '_')
        .slice(0, 60)} ${site}`;
      const known = faults.get(key) ?? { count: 0, mutant, stack };
      const shortest = mutant.text.length < known.mutant.text.length ? { mutant, stack } : known;
      faults.set(key, { ...shortest, count: known.count + 1 });
    }
  }
  return Array.from(faults, ([key, { count, mutant, stack }], index) => {
    if (values.keep === undefined) return `${count} times, as from ${mutant.name}: ${key}`;
    const folder = join(values.keep, String(index));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, basename(mutant.name)), mutant.text);
    writeFileSync(join(folder, 'stack.txt'), `${mutant.name}\n${stack}\n`);
    return `${count} times, as in ${folder}: ${key}`;
  });
}
