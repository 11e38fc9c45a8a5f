// C code may set any locale, as `gtk_init` does. Neat's numbers keep their decimal point.
import { dirname, join } from 'node:path';
import { execaSync } from 'execa';
import t from 'tap';
import { buildHelper } from './helper-program.ts';

t.setTimeout(0);
const program = buildHelper('numbers_in_locale');
const folder = dirname(program);

const expected = [
  '2.5 1e-310 0.1 refused',
  '1.5 1 1.5',
  '2.50 2.50e+00 10000000000000000.000000 [1e-40]',
];

// The second has a decimal point of two bytes.
for (const [name, point] of Object.entries({ de_DE: ',', ps_AF: '\u066b' })) {
  execaSync('localedef', ['--no-archive', '-i', name, '-f', 'UTF-8', join(folder, name)]);
  const { stdout } = execaSync(program, [name], { env: { LOCPATH: folder } });
  t.same(stdout.split('\n'), [`C writes 0${point}5`, ...expected], name);
}
