// C code may set any locale, as `gtk_init` does. Neat's numbers keep their decimal point.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';
import t from 'tap';

const here = fileURLToPath(new URL('.', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'neat-locale-'));
t.teardown(() => rmSync(folder, { recursive: true, force: true }));
t.setTimeout(0);

const program = join(folder, 'numbers');
const compiler = join(here, '../../../dist/neat.cjs');
execaSync(process.execPath, [compiler, 'numbers_in_locale.nt', '-o', program], { cwd: here });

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
