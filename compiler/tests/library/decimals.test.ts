// The runtime's decimals against the C library's. DECIMAL_ROUNDS asks for a longer run.
import { join } from 'node:path';
import { execaSync } from 'execa';
import t from 'tap';
import { checkout } from '../../driver/tests/workspace.ts';

const sources = [
  'compiler/tests/library/decimals.c',
  'runtime/system/writing-decimals.c',
  'runtime/system/powers.c',
];

t.setTimeout(600_000);

t.test('numbers are read and written as in C', (t) => {
  const program = join(t.testdir(), 'decimals');
  const flags = ['-O1', '-Iruntime', '-fsanitize=address,undefined', '-fno-sanitize-recover'];
  execaSync('gcc', [...flags, ...sources, '-lm', '-pthread', '-o', program], { cwd: checkout });
  t.equal(execaSync(program, [process.env.DECIMAL_ROUNDS ?? '5000']).stdout, '0 differences');
  t.end();
});
