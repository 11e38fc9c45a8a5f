import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import t from 'tap';
import { projectRoot } from '../../../harness/project.ts';
import { measure } from './measure.ts';

t.setTimeout(600_000);

// Each line says what it must count as. One without a verdict must not count at all.
const program = `
import * as everything from './helper.ts';
// A comment is no code, and neither is a type.
interface Shape {
  readonly sides: number;
}
const { helper } = { ...everything }; // wholly
const mode: string = process.argv[2]; // wholly
if (mode === 'first') { // wholly
  helper('é'); // wholly
} else if (mode === 'second') { // wholly
  helper( // wholly
    // Inside a call too.
    mode, // wholly
  );
} else {
  helper('neither'); // missed
}
if (mode === 'third') helper('never'); // partly
if (mode === 'second') process.exitCode = 3; // wholly
`;
const helper = `// The bundler makes an object of this file's exports.
export function helper(text: string): number { // wholly
  return text.length; // wholly
}
export function neverCalled(): number { // missed
  return 1; // missed
}
`;
const neverImported = `
export function forgotten(): number { // missed
  return 2; // missed
}
`;

t.test('a line counts by what ran of it in any process', async (t) => {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'coverage test ')));
  t.teardown(() => rmSync(scratch, { recursive: true }));
  const sources = Object.entries({ program, helper, neverImported }).map(([name, text]) => ({
    path: join(scratch, `${name}.ts`),
    text,
  }));
  for (const { path, text } of sources) writeFileSync(path, text);
  const files = sources.map(({ path }) => path);
  const { lines, failures } = await measure({ files, runs: [['first'], ['second']], scratch });
  for (const { path, text } of sources) {
    const expected = text.split('\n').flatMap((line, index) => {
      const verdict = /\/\/ (wholly|partly|missed)$/.exec(line)?.[1];
      return verdict ? [[index + 1, verdict]] : [];
    });
    t.strictSame([...lines.get(path)], expected, path);
  }
  t.match(failures, { length: 1, 0: /exit code 3/ });
});

t.test('the command compiles cases of each kind, and fails below its share', async (t) => {
  const cases = ['codegen/syntax_tree', 'syntax/refuse_empty_condition'];
  const args = ['--import=tsx', 'compiler/tests/coverage/main.ts', '-j1', '--least=97', '--list'];
  const { stdout, stderr, exitCode } = await execa(process.execPath, [...args, ...cases], {
    cwd: projectRoot,
    reject: false,
  });
  t.equal(stderr, 'The cases reach less than 97% of the lines.');
  t.equal(exitCode, 1);
  t.match(stdout, /missed: export function printModule/);
  for (const entry of ['printTree', 'printCUnit', 'streamProgram', 'verifyModule']) {
    t.notMatch(stdout, new RegExp(`missed: export function ${entry}\\(`), `${entry} is reached`);
  }
});
