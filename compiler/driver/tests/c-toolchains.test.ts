// What depends on the C compiler, the C library and the files around a header.

import t from 'tap';
import { clang, locate } from '../../../harness/judge/toolchain.ts';
import { printed, program, refused, Workspace } from './workspace.ts';

t.setTimeout(600_000);

const importing = (header: string) =>
  `macro import std.macro.cimport;\nimport c_header("${header}");`;

t.test('a header is read again when a file appears that it tests for or includes', async (t) => {
  const space = new Workspace(t, {
    'app.nt': program('print("$NEAR $FAR $NAMED $DEPTH");', importing('own.h')),
    'second/sub/depth.h': '#define DEPTH 2\n',
    'second/own.h': [
      '#include <sub/depth.h>',
      '#define WANTED <named.h>',
      ...Object.entries({ NEAR: '"near.h"', FAR: '<lib/far.h>', NAMED: 'WANTED' }).map(
        ([name, file]) =>
          `#if __has_include(${file})\n#define ${name} 1\n#else\n#define ${name} 0\n#endif`,
      ),
      '',
    ].join('\n'),
  });
  const run = () => space.neat('run app.nt -Ifirst -Isecond');
  t.strictSame(run(), printed('0 0 0 2\n'));
  for (const [file, text, output] of [
    ['second/near.h', '', '1 0 0 2'],
    ['first/lib/far.h', '', '1 1 0 2'],
    ['first/named.h', '', '1 1 1 2'],
    ['first/sub/depth.h', '#define DEPTH 1\n', '1 1 1 1'],
  ]) {
    space.write({ [file]: text });
    t.strictSame(run(), printed(`${output}\n`), file);
  }
});

t.test('-static gives a program that loads no library', async (t) => {
  const space = new Workspace(t, {
    'app.nt': program('print("$(crc32(0, "a".ptr, 1) & 255)");', importing('zlib.h')),
    'hello.nt': program('print("hello");', '', 'hello'),
  });
  const isStatic = (file: string) =>
    !/INTERP|NEEDED/.test(space.run('readelf', ['-ld', file]).stdout);
  t.strictSame(space.neat('hello.nt'), printed(''));
  t.notOk(isStatic('hello'));
  t.strictSame(space.neat('hello.nt -static -run'), printed('hello\n'));
  t.ok(isStatic('hello'));
  t.strictSame(space.neat('app.nt -static -lz -run'), printed('67\n'));
  t.ok(isStatic('app'));
  const musl = 'hello.nt -static -backend c -target x86_64-linux-musl -o small';
  t.strictSame(space.neat(musl), printed(''));
  t.strictSame(space.run('./small'), printed('hello\n'));
  t.ok(isStatic('small'));
  t.match(space.neat('hello.nt -static --sanitize=address'), refused(/cannot be combined/));
});

t.test('CC can name musl-gcc', async (t) => {
  const space = new Workspace(t, { 'app.nt': program('print("hello");') });
  t.strictSame(space.neat('app.nt -O -L-static -run', { CC: 'musl-gcc' }), printed('hello\n'));
});

t.test('a header is read as C23, and its macros are built by clang', async (t) => {
  const body = `mut Window window = NARROW; WIDEN(window.width);
    print("$(sizeof(Window)) $(is_wide(window.width)) $(SHOWN(5).visible) $LIMIT");`;
  const space = new Workspace(t, {
    'app.nt': program(body, importing('own.h')),
    'own.h': `#include <stdbool.h>
typedef struct { bool visible; int width; } Window;
static inline bool is_wide(int width) { return width > 80; }
enum Level : unsigned char { LIMIT = 1'0 };
#define NARROW { false, 50 }
#define WIDEN(width) ((width) *= 2)
#define SHOWN(width) ((Window){ true, width })
`,
  });
  const CC = `${locate(clang)} -std=gnu23`;
  t.strictSame(space.neat('run app.nt -I.', { CC }), printed('8 true true 10\n'));
});

t.test('a string in a header that is not UTF-8 keeps its bytes', async (t) => {
  const space = new Workspace(t, {
    'app.nt': program('print("$(NAME.length) $(cast(int) NAME[3])");', importing('own.h')),
    'own.h': Buffer.from('#define NAME "caf\xe9"\n', 'latin1'),
  });
  t.strictSame(space.neat('run app.nt -I.'), printed('4 233\n'));
});
