// Builds stress.c with the runtime's allocator alone, and runs its scenarios.

import { join } from 'node:path';
import { execaSync } from 'execa';
import t from 'tap';
import { Workshop } from '../../../harness/judge/workshop.ts';
import { checkout } from '../../driver/tests/workspace.ts';

t.setTimeout(600_000);

const sources = [
  'compiler/tests/allocator/stress.c',
  'runtime/core/memory.c',
  'runtime/core/chunks.c',
  'runtime/core/favorite.c',
];
const withThreads = ['handoff', 'short-threads', 'mixed', 'favorites'];
const all = [...withThreads, 'other-sizes', 'to-the-system'];

const builds = [
  { name: 'linux', command: 'gcc', flags: [], scenarios: all },
  { name: 'tsan', command: 'clang-19', flags: ['-fsanitize=thread'], scenarios: withThreads },
  { name: 'windows', command: 'x86_64-w64-mingw32-gcc', flags: ['-static'], scenarios: all },
];

await Workshop.open(async ({ scratch, wine }) => {
  for (const { name, command, flags, scenarios } of builds) {
    await t.test(name, async (t) => {
      const executable = join(scratch, `${name}.exe`);
      const words = ['-O1', '-w', '-Iruntime', ...flags, ...sources, '-lpthread', '-o', executable];
      execaSync(command, words, { cwd: checkout });
      const [program, ...args] = [...(name === 'windows' ? await wine.launcher() : []), executable];
      for (const scenario of scenarios) {
        const env = { ...wine.env, SCENARIO: scenario };
        const { stdout, stderr, exitCode } = execaSync(program, args, { env, reject: false });
        t.same({ stdout, exitCode }, { stdout: 'done', exitCode: 0 }, scenario, { stderr });
      }
    });
  }
});
