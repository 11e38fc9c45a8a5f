// `neat fmt`: which files it takes, and how it treats them.

import fs from 'node:fs';
import t from 'tap';
import { printed, refused, Workspace } from './workspace.ts';

t.setTimeout(300_000);

const ugly = 'module a;void main(){print("é");}';
const tidy = 'module a;\nvoid main() {\n    print("é");\n}\n';

t.test('files and folders are rewritten in place, and a faulty file stops nothing', async (t) => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
  const untouched = {
    'src/broken.nt': 'module a;void main(){x=;}',
    'src/latin.nt': Buffer.from(ugly, 'latin1'),
    'src/locked.nt': ugly,
    'src/tidy.nt': tidy,
    'src/notes.txt': ugly,
    'src/.hidden/a.nt': ugly,
  };
  const space = new Workspace(t, { ...untouched, 'src/z/wide.nt': utf16(ugly), 'real.nt': ugly });
  fs.symlinkSync('real.nt', space.path('link.nt'));
  fs.chmodSync(space.path('real.nt'), 0o766);
  fs.chmodSync(space.path('src/locked.nt'), 0o444);
  const stamps = () =>
    Object.keys(untouched).map((file) => {
      const { ino, mtimeMs } = fs.statSync(space.path(file));
      return [file, ino, mtimeMs];
    });
  const before = stamps();

  const { status, stdout, stderr } = space.neat('fmt absent.nt src link.nt');
  t.strictSame({ status, stdout }, { status: 1, stdout: '' });
  t.match(stderr, 'cannot read `absent.nt`: no such file');
  t.match(stderr, /expected an expression.*\n.*src\/broken.nt:1:24/);
  t.match(stderr, 'not UTF-8');
  t.match(stderr, 'cannot write `src/locked.nt`: it is read-only');
  t.strictSame(stamps(), before);
  t.strictSame(fs.readFileSync(space.path('src/z/wide.nt')), utf16(tidy));
  t.equal(space.read('real.nt'), tidy);
  t.equal(fs.statSync(space.path('real.nt')).mode & 0o777, 0o766);
  t.ok(fs.lstatSync(space.path('link.nt')).isSymbolicLink());
  t.strictSame(space.list(), ['link.nt', 'real.nt', 'src']);
});

t.test('a project is checked and formatted without its dependencies', async (t) => {
  const space = new Workspace(t, {
    'package.json': { type: 'library', dependencies: { dep: '*' }, sources: { dep: 'dep' } },
    'a.nt': ugly,
    'b.nt': tidy,
    'dep/package.json': { type: 'library' },
    'dep/a.nt': ugly,
  });
  t.strictSame(space.neat('fmt --check'), { status: 1, stdout: 'a.nt\n', stderr: '' });
  t.equal(space.read('a.nt'), ugly);
  t.strictSame(space.neat('fmt'), printed(''));
  t.strictSame([space.read('a.nt'), space.read('dep/a.nt')], [tidy, ugly]);
});

t.test('standard input goes to standard output', async (t) => {
  const space = new Workspace(t);
  t.strictSame(space.neat('fmt -', {}, ugly), printed(tidy));
  t.match(space.neat('fmt -', {}, 'module a'), { status: 1, stdout: /^$/, stderr: '<stdin>:1:' });
  t.match(space.neat('fmt'), refused('`neat fmt .`'));
});

t.test('what `neat init` writes is formatted', async (t) => {
  const space = new Workspace(t);
  t.match(space.neat('init program'), { status: 0 });
  t.match(space.neat('init --lib library'), { status: 0 });
  t.strictSame(space.neat('fmt --check program/src/main.nt library/src/library.nt'), printed(''));
});

t.test('a macro is read in the project and in its dependencies, to keep its syntax', async (t) => {
  const macro = (sign: string) => `module m;\nvoid hook() => parser.accept("${sign}");\n`;
  const main = (last: string) =>
    'module app.main;\nmacro import app.power;\nmacro import send;\n' +
    `alias a = 2**3;\nalias b = c<-d;\n${last}\n`;
  const space = new Workspace(t, {
    'top/package.json': {
      type: 'library',
      source: 'src',
      dependencies: { dep: '*' },
      sources: { dep: '../dep' },
    },
    'top/src/app/main.nt': main('alias e=f*-g;'),
    'top/src/app/power.nt': macro('**'),
    'dep/package.json': { type: 'library', source: 'lib' },
    'dep/lib/send.nt': macro('<-'),
  });
  t.equal(space.neat('fmt top').status, 0);
  t.equal(space.read('top/src/app/main.nt'), main('alias e = f * -g;'));
});
