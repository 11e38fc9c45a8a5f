// The compiler works away from its checkout, however it was installed.

import fs from 'node:fs';
import path from 'node:path';
import t, { type Test } from 'tap';
import { checkout, hello, printed, Workspace } from './workspace.ts';

t.setTimeout(900_000);

const quiet = ['--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];

/** The working tree as a git repository of its own, so that no test rebuilds the real dist/. */
function snapshot(space: Workspace): string {
  const copy = space.path('../source');
  for (const name of fs.readdirSync(checkout)) {
    if (['.git', '.tap', 'node_modules', 'dist', 'reports'].includes(name)) continue;
    fs.cpSync(path.join(checkout, name), path.join(copy, name), { recursive: true });
  }
  space.release('source', '0.0.0', {});
  return copy;
}

function npm(space: Workspace, ...args: string[]): void {
  const { status, stderr } = space.run('npm', [...args, ...quiet]);
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${stderr}`);
}

function tryOut(t: Test, command: string): void {
  const space = new Workspace(t, { 'hello.nt': hello.replace('app', 'hello') });
  t.strictSame(space.run(command, ['hello.nt']), printed(''));
  t.strictSame(space.run('./hello'), printed('hello\n'));
  t.equal(space.run(command, ['init']).status, 0);
  t.strictSame(space.run(command, ['run']), printed('Hello World\n'));
  t.match(space.run(command, ['unittest']), { status: 0, stdout: '1 passed, 0 failed' });
}

t.test('from npm pack, through links and from a read-only folder', async (t) => {
  const space = new Workspace(t);
  const source = snapshot(space);
  fs.symlinkSync(path.join(checkout, 'node_modules'), path.join(source, 'node_modules'));
  npm(space, 'pack', source);
  const prefix = space.path('../prefix with späce');
  npm(space, 'install', '--global', '--prefix', prefix, space.path(space.list()[0]));
  fs.rmSync(source, { recursive: true });
  fs.symlinkSync(path.join(prefix, 'bin/neat'), space.path('link'));

  // Permissions do not stop root, so the test also looks for anything written.
  const written = () => space.run('find', [prefix, '-printf', '%p %T@\n']).stdout;
  const before = written();
  space.run('chmod', ['-R', 'a-w', prefix]);
  t.teardown(() => space.run('chmod', ['-R', 'u+w', prefix]));
  tryOut(t, space.path('link'));
  t.ok(written() === before, 'the installation is unchanged');
});

t.test('from a git URL', async (t) => {
  const space = new Workspace(t);
  const source = snapshot(space);
  const prefix = space.path('../prefix');
  npm(space, 'install', '--global', '--prefix', prefix, `git+file://${source}`);
  fs.rmSync(source, { recursive: true });
  tryOut(t, path.join(prefix, 'bin/neat'));
  t.equal(space.run(path.join(prefix, 'bin/neat-conformance'), ['--help']).status, 0);
});
