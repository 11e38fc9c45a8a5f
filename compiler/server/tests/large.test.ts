// A project large enough for the quick check. Whatever that says must be what `neat check` says.

import t from 'tap';
import { largeProjects } from '../../../bench/editor/projects.ts';
import { Workspace } from '../../driver/tests/workspace.ts';
import { connect, isClean } from './sessions.ts';

t.setTimeout(600_000);

const [, { files, edited, number }] = largeProjects(3500);

t.test('in one file', async (t) => {
  const space = new Workspace(t, files);
  const client = await connect(t, space);
  client.open(edited);
  await client.diagnostics(edited, isClean);

  /** Gives the errors that are published first, and those that stay. */
  const edit = async (old: string, text: string) => {
    client.replace(edited, old, text);
    const first = await client.diagnostics(edited);
    await client.settle(edited);
    const places = (list) =>
      list.map(({ range: { start } }) => `${start.line + 1}:${start.character + 1}`);
    return { first: places(first), last: places(await client.diagnostics(edited)) };
  };
  const byCommand = () => {
    space.write({ [edited]: client.text(edited) });
    const lines = space.neat('check --diagnostics=json').stderr.split('\n').filter(Boolean);
    const own = lines.map((line) => JSON.parse(line)).filter(({ file }) => file === edited);
    return own.map(({ start }) => `${start.line}:${start.column}`);
  };

  const head = `abstract class Worker${number} : Described {\n`;
  for (const [what, old, text, count] of [
    ['a warning', head, `${head}void added() { int idle = 1; }\n`, 1],
    ['it moves', 'import common;', 'import common;\n\n', 1],
    ['an error in a body', 'int idle = 1;', 'level += (1 + unknown);', 1],
    ['it moves too', 'import common;', 'import common;\n\n', 1],
    ['it is mended elsewhere', 'import common;', 'import common;\nalias unknown = 1;', 0],
    ['a bracket goes', 'unknown);', 'unknown;', 1],
    ['and returns', 'unknown;', 'unknown);', 0],
  ] as const) {
    const { first, last } = await edit(old, text);
    t.equal(last.length, count, what);
    t.strictSame(first, last, what);
  }

  const { first, last } = await edit(`class Worker${number} `, `class Renamed${number} `);
  t.ok(first.length > 0, 'the users of a changed declaration come first');
  t.strictSame(
    first.filter((place) => !last.includes(place)),
    [],
  );
  t.strictSame(last, byCommand());
  t.strictSame(await edit(`class Renamed${number} `, `class Worker${number} `), {
    first: [],
    last: [],
  });
  t.strictSame([await client.stop(), client.log], [0, '']);
});
