// `neat add`, `neat remove`, `neat init --lib`, and folders as dependencies.

import t from 'tap';
import { Packages } from './package-workspace.ts';
import { printed, program, refused } from './workspace.ts';

t.setTimeout(600_000);

const manifest = `// The tool.
{
\t"type": "library", /* for now */
\t"dependencies": {
\t\t"maths": "^1" // 2 is slower
\t},
\t"sources": { "maths": "../maths" }
}
`.replaceAll('\n', '\r\n');

t.test('add and remove change only their entries', async (t) => {
  const space = new Packages(t);
  for (const version of ['1.0.0', '2.0.0']) space.library('maths', version);
  space.library('shapes', '1.2.0', { maths: '^1' });
  space.library('shapes', '2.0.0', { maths: '^2' });
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  space.write({ 'package.json': utf16(manifest) });

  t.strictSame(space.neat('add ../shapes/'), printed('Added shapes 1.2.0\n'));
  const added = manifest
    .replace(' // 2 is slower', ', // 2 is slower\r\n\t\t"shapes": "^1.2.0"')
    .replace('"../maths"', '"../maths", "shapes": "../shapes"');
  t.equal(space.read('package.json'), utf16(added).toString());
  t.equal(space.versions, '{"../maths": "1.0.0", "../shapes": "1.2.0"}');

  const lock = space.lock;
  for (const [line, message] of Object.entries({
    'add ../absent': 'cannot fetch',
    'add ../shapes --require ^2': 'cannot all be met',
    'add ../shapes --require 2': 'cannot parse the requirement',
    'add ../other --as maths': 'exists already',
    'add ext::true': 'the transport `ext`',
    'remove shapes colours': 'no dependency is called `colours`',
  })) {
    t.match(space.neat(line), refused(message), line);
  }
  t.strictSame([space.read('package.json'), space.lock], [utf16(added).toString(), lock]);

  t.strictSame(space.neat('remove shapes'), printed('Removed shapes\n'));
  t.equal(space.read('package.json'), utf16(manifest).toString());
  t.equal(space.versions, '{"../maths": "1.0.0"}');
});

t.test('a new library is used as a folder, and then by its tags', async (t) => {
  const space = new Packages(t);
  space.neat('init');
  t.match(space.neat('init --lib ../libs/my-words'), { stdout: 'src/my_words.nt' });
  t.strictSame(space.neat('add ../libs/my-words'), printed('Added my_words as a folder\n'));
  t.equal(space.lock, '{}');
  const using = (name: string) => program(`print(${name});`, 'import my_words;', 'main');
  space.write({ 'src/main.nt': using('greeting("you")') });
  t.strictSame(space.neat('run --locked -unittest=my_words'), printed('Hello you\n'));

  space.release('libs/my-words', '0.1.0', {});
  space.write({
    '../libs/my-words/src/my_words.nt': 'module my_words;\npublic import inner;\n',
    '../libs/my-words/package.json': {
      type: 'library',
      source: 'src',
      dependencies: { inner: '^1' },
      sources: { inner: '../inner' },
    },
    '../libs/inner/package.json': { type: 'library' },
    '../libs/inner/inner.nt': 'module inner;\nalias unreleased = "new";\n',
    'src/main.nt': using('unreleased'),
  });
  t.strictSame(space.neat('check'), printed(''), 'a folder names folders from where it is');
  t.strictSame(space.neat('add ../libs/my-words'), printed('Added my_words 0.1.0\n'));
  t.match(space.neat('check'), refused('unreleased'));
  t.match(space.neat('add ../libs/my-words --require folder'), { status: 0 });
  t.strictSame(space.neat('check'), printed(''));
});

t.test(
  'a folder stands in for every use of its path, but only if the project says so',
  async (t) => {
    const space = new Packages(t);
    space.library('maths', '1.0.0');
    space.git('../maths', 'tag', '--delete', 'v1.0.0');
    space.library('shapes', '1.0.0', { maths: '^3' });
    space.library('shapes', '1.1.0', { maths: 'folder' });
    space.project({ shapes: '*' });
    t.match(space.neat('check'), refused('it needs `maths` as a folder'));
    space.project({ shapes: '=1.0', maths: '^1' });
    t.match(space.neat('check'), refused('has no tag'));
    space.project({ shapes: '=1.0', maths: '*' });
    t.strictSame([space.neat('check'), space.versions], [printed(''), '{"../shapes": "1.0.0"}']);
    space.project({ absent: 'folder' });
    t.match(space.neat('check'), refused('is not a folder with a package.json'));
    space.project({ work: 'folder' });
    t.match(space.neat('check'), refused('is the project that is being built'));
  },
);
