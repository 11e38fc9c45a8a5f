// Every project under examples/ passes its tests, builds without a warning and does what its README
// shows.

import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'glob';
import t from 'tap';
import { checkout, neat, printed, Workspace } from '../driver/tests/workspace.ts';

t.setTimeout(900_000);

/** Each `$ neat ...` line of a `console` block, with the lines below it. */
function transcripts(markdown: string) {
  return Array.from(markdown.matchAll(/^```console\n(.*?)^```/gms))
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((entry) => {
      const [line = '', ...output] = entry.split('\n');
      return { line, output: output.join('\n') };
    });
}

const examples = path.join(checkout, 'examples');
const projects = globSync('*/{,*/}package.json', { cwd: examples }).map(path.dirname).sort();
t.ok(projects.length > 0, 'there are examples');

for (const project of projects) {
  t.test(project, async (t) => {
    const space = new Workspace(t);
    fs.cpSync(examples, space.folder, { recursive: true });
    const run = (...args: string[]) => space.run('env', ['-C', project, neat, ...args]);
    t.match(space.read('README.md'), `](${project.split('/')[0]})`, 'it is listed');

    const passed = { status: 0, stdout: /^[1-9]\d* passed, 0 failed$/m, stderr: /^$/ };
    t.match(run('unittest', '--locked'), passed);
    const readme = `${project}/README.md`;
    const shown = fs.existsSync(space.path(readme)) ? transcripts(space.read(readme)) : [];
    for (const { line, output } of shown) {
      const [program, ...args] = line.split(' ');
      t.strictSame({ program, ...run(...args) }, { program: 'neat', ...printed(output) }, line);
    }
    const isProgram = /"type":\s*"binary"/.test(space.read(`${project}/package.json`));
    const wasBuilt = shown.some(({ line }) => /^neat (run|build)\b/.test(line));
    t.strictSame(run(isProgram && !wasBuilt ? 'build' : 'check'), printed(''));
  });
}
