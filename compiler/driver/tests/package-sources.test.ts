// Sources that change after they were pinned, and commits that lead elsewhere.

import fs from 'node:fs';
import t from 'tap';
import { Packages } from './package-workspace.ts';
import { checkout, printed, program, refused } from './workspace.ts';

t.setTimeout(600_000);

t.test('after a tag has moved, a lock file builds the same code or says why not', async (t) => {
  const space = new Packages(t);
  space.library('a', '1.0.0');
  const first = space.commit('a');
  space.project({ a: '^1' });
  t.strictSame(space.neat('check'), printed(''));
  const lock = `{"../a": "1.0.0", "../a#${first}": "1.0.0"}`;
  t.equal(space.lock, lock);

  space.library('a', '9.0.0');
  space.git('../a', 'tag', '--force', '--annotate', '--message', 'again', 'v1.0.0');
  space.forgetFetches();
  const warned = { status: 0, stderr: /tag v1.0.0 of `..\/a` has moved; using the pinned commit/ };
  t.match(space.neat('run'), { ...warned, stdout: 'a-1.0.0' });
  t.equal(space.lock, lock);

  fs.rmSync(space.path('../a'), { recursive: true });
  space.library('a', '9.0.0');
  space.git('../a', 'tag', 'v1.0.0');
  t.strictSame(space.neat('check'), printed(''), 'the cache still has it');
  space.forgetFetches();
  t.match(space.neat('check'), refused(/has moved, and the pinned commit \w+ is gone/));
  t.equal(space.lock, lock);
  t.match(space.neat('update a --locked'), refused('`--locked` forbids'));
  t.match(space.neat('update a'), { stdout: `a 1.0.0, commit ${first.slice(0, 10)} -> ` });
  t.equal(space.lock, lock.replace(first, space.commit('a')));
});

t.test('a deleted tag is noticed', async (t) => {
  const space = new Packages(t);
  for (const version of ['1.0.0', '1.1.0']) space.library('a', version);
  space.project({ a: '*' });
  space.neat('check');
  const lock = space.lock;
  space.git('../a', 'tag', '--delete', 'v1.1.0');
  t.strictSame(space.neat('update'), printed('a 1.1.0 -> 1.0.0\n'));

  space.write({ 'package-lock.json': lock });
  space.forgetFetches();
  t.match(space.neat('check --locked'), {
    status: 0,
    stderr: 'has been deleted; using the pinned',
  });
  space.write({ 'package-lock.json': '{"../a": "1.1.0"}' });
  t.match(space.neat('check'), { status: 0, stderr: 'has been deleted; choosing another' });
  t.equal(space.versions, '{"../a": "1.0.0"}');
});

t.test('the lock files of earlier releases gain their commits when they may', async (t) => {
  const space = new Packages(t);
  for (const version of ['1.0.0', '1.1.0']) {
    for (const name of ['a', 'b']) space.library(name, version);
  }
  space.project({ a: '^1', b: '^1' });
  for (const release of ['neat-0.7', '0.8.0']) {
    const old = space.read(
      `${checkout}/compiler/packages/tests/stored/${release}/package-lock.json`,
    );
    space.write({ 'package-lock.json': old });
    t.strictSame([space.neat('check --locked'), space.lock], [printed(''), old]);
    t.strictSame([space.neat('check --offline'), space.versions], [printed(''), old]);
    for (const name of ['a', 'b']) t.match(space.lock, `${name}#${space.commit(name, 'v1.0.0')}`);
  }
});

t.test('submodules come with a package, by the rules for any source', async (t) => {
  const space = new Packages(t);
  const attach = (parent: string, url: string, child: string, more = '') => {
    space.write({ '.gitmodules': `[submodule "s"]\npath = sub\nurl = ${url}\n${more}` }, parent);
    fs.mkdirSync(space.path(`${parent}/sub`), { recursive: true });
    space.git(parent, 'init', '--quiet');
    space.git(parent, 'update-index', '--add', '--cacheinfo', `160000,${space.commit(child)},sub`);
  };
  space.release('deep', '1.0.0', { 'word.nt': 'module sub.sub.word;\nalias word = "deep";\n' });
  attach('../middle', '../deep', 'deep');
  space.release('middle', '1.0.0', {});
  space.git('../middle', 'tag', '--delete', 'v1.0.0');
  attach('../a', space.path('../middle'), 'middle');
  space.release('a', '1.0.0', { 'package.json': { type: 'library' } });
  space.project({ a: '*' });
  space.write({ 'src/app.nt': program('print(word);', 'import sub.sub.word;') });
  t.strictSame(space.neat('check'), printed(''));

  attach('../a', 'ext::true', 'middle');
  space.release('a', '1.1.0', {});
  t.match(space.neat('update'), refused(/submodule `sub` of `..\/a`: .* the transport `ext`/));
  t.equal(space.versions, '{"../a": "1.0.0"}');
  attach('../a', '../absent', 'middle', 'update = none\n');
  space.release('a', '1.2.0', {});
  t.strictSame(space.neat('update'), printed('a 1.0.0 -> 1.2.0\n'));
  attach('../a', '../absent', 'middle');
  space.release('a', '1.3.0', {
    'package.json': { type: 'library', source: 'src' },
    'src/a.nt': '',
  });
  t.match(space.neat('update'), { status: 0, stderr: /^warning: cannot get the submodule `sub`/ });
});

t.test('a link cannot lead out of a package', async (t) => {
  const space = new Packages(t);
  const module = 'module a;\nstring aVersion() => "";\n';
  space.write({ '../elsewhere/a.nt': module, '../a/real/a.nt': module });
  const releaseLinking = (version: string, link: string, target: string) => {
    fs.rmSync(space.path(`../a/${link}`), { force: true });
    fs.symlinkSync(target, space.path(`../a/${link}`));
    space.release('a', version, { 'package.json': { type: 'library', source: 'src' } });
    space.project({ a: `=${version}` });
    return space.neat('check');
  };
  t.match(releaseLinking('1.0.0', 'src', space.path('../elsewhere')), refused('a link leads it'));
  t.strictSame(releaseLinking('1.1.0', 'src', 'real'), printed(''));
  t.match(
    releaseLinking('1.2.0', 'real/a.nt', space.path('../elsewhere/a.nt')),
    refused('the link `real/a.nt` of `../a` is left out'),
  );
});
