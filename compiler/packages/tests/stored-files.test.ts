// Files that earlier releases wrote. Never change one of them: add another.

import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { formatLock, readLock } from '../lock-file.ts';
import { parseManifest, pinnedCompilerOf } from '../manifest.ts';
import { isEarlierRelease } from '../pinned-compiler.ts';
import { isVersion } from '../versions.ts';

const stored = (file: string) => fileURLToPath(new URL(`stored/${file}`, import.meta.url));

t.test('every lock file opens whole, and is written back as it was', async (t) => {
  for (const release of ['neat-0.7', '0.8.0', 'with-commits']) {
    const file = stored(`${release}/package-lock.json`);
    const pins = readLock(file) ?? new Map();
    t.equal(pins.get('../a')?.version, '1.0.0');
    t.equal(formatLock(pins), fs.readFileSync(file, 'utf8'), release);
  }
});

t.test('commits keep to the format of Neat 0.7', async (t) => {
  const file = stored('with-commits/package-lock.json');
  const text = fs.readFileSync(file, 'utf8');
  t.equal(readLock(file)?.get('../a')?.commit, '3f786850e387550fdab836ed7e6dc881de23001b');
  t.ok(Object.values<string>(JSON.parse(text)).every(isVersion));

  const folder = t.testdir({ lock: text.replace('"../a": "1.0.0"', '"../a": "1.1.0"') });
  const moved = readLock(`${folder}/lock`)?.get('../a');
  t.strictSame(moved, { version: '1.1.0' }, 'an older compiler has moved the pin');
});

t.test('every manifest opens, and suits each later compiler', async (t) => {
  const [original, own] = ['neat-0.7', '0.8.0'].map((release) =>
    fs.readFileSync(stored(`${release}/package.json.txt`)),
  );
  t.has(parseManifest('package.json', original), {
    program: { main: 'src/app.nt', binary: 'build/app' },
    dependencies: [{ source: '../a' }, { source: '../b' }],
  });
  t.has(parseManifest('package.json', own), { source: 'src', program: { binary: 'shapes' } });
  const pinned = pinnedCompilerOf(own) ?? '';
  for (const later of ['0.8.1', '0.10.0', '1.0.0-rc.1']) t.ok(isEarlierRelease(pinned, later));
  t.notOk(isEarlierRelease('0.10.0', '0.9.0'));
});
