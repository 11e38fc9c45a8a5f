import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import t from 'tap';
import { inScratchFolder } from './native.ts';
import { backends, neat } from './neat.ts';

t.setTimeout(600_000);

const shapes = `module shapes;

struct Point { int x; double y; }
enum Colour { red, green }
class Node { int weight; this(this.weight) {} }

int area(int width, int height) {
    int product = width * height;
    return product;
}

void main() {
    auto corner = Point(3, 4.5);
    string name = "square";
    auto colour = Colour.green;
    auto node = new Node(7);
    int register = area(corner.x, 5);
    for (int i in [10]) {
        area(i, i);
    }
    for (int i in [20]) {
        area(i, i);
    }
}
`;

const session: [command: string, reply: RegExp][] = [
  ['break shapes.nt:17', /shapes\.nt, line 17/],
  ['run', /shapes\.main \(\) at \S*shapes\.nt:17/],
  ['print corner', /\{x = 3, y = 4\.5\}/],
  ['print name', /length = 6, ptr = \S+ (<\S+> )?"square"/],
  ['print colour', /= green/],
  ['print *node', /weight = 7/],
  ['step', /shapes\.area \(width=3, height=5\) at \S*shapes\.nt:8/],
  ['print width * 100 + height', /= 305/],
  ['next', /^9\s+return product;/],
  ['info locals', /product = 15/],
  ['backtrace', /#1 .* shapes\.main \(\) at \S*shapes\.nt:17/],
  ['break shapes.nt:22', /line 22/],
  ['continue', /shapes\.nt:22/],
  ['print i', /= 20/],
  ['break shapes.area', /line 8/],
];

const failing = `module failing;

int pick(int[] values, int index) {
    return values[index];
}

int descend(int depth) {
    if (depth == 0) return pick([1, 2], 5);
    return descend(depth - 1) + 1;
}

void main() {
    descend(3);
}
`;

const crash = `module crash;

int read(int* from, int count) {
    mut int doubled = count * 2;
    doubled += 1;
    int value = *from;
    return value + doubled;
}

void main() {
    read(cast(int*) 64, 3);
}
`;

const loops = `module loops;

extern(C) int rand();

void main(string[] args) {
    auto values = new int mut[](rand % 1000 + 1000);
    for (value in values) rand;
    mut int sum = 0;
    for (value in values) sum += value;
    if (sum == 1) rand;
}
`;

for (const backend of backends) {
  const build = (cwd: string, name: string, source: string, ...flags: string[]) => {
    writeFileSync(join(cwd, `${name}.nt`), source);
    return neat(cwd, `${name}.nt`, '-backend', backend, ...flags);
  };

  t.test(`gdb on ${backend}`, async (t) => {
    const commands = session.flatMap(([command]) => ['-ex', 'echo @@', '-ex', command]);
    const replies = inScratchFolder((cwd) => {
      build(cwd, 'shapes', shapes, '-g');
      const { all } = execaSync('gdb', ['-batch', '-nx', ...commands, 'shapes'], {
        cwd,
        all: true,
      });
      return all.split('@@').slice(1);
    });
    for (const [index, [command, reply]] of session.entries())
      t.match(replies[index], reply, command);
  });

  t.test(`a backtrace on ${backend}`, async (t) => {
    const { stderr } = inScratchFolder((cwd) => {
      build(cwd, 'failing', failing);
      return execaSync(join(cwd, 'failing'), { cwd, reject: false });
    });
    t.same(stderr.split('backtrace:\n')[1]?.split('\n'), [
      '  at failing.pick (failing.nt:4)',
      '  at failing.descend (failing.nt:8)',
      '  at failing.descend (failing.nt:9)',
      '  ... the same call 2 more times',
      '  at failing.main (failing.nt:13)',
    ]);
  });

  t.test(`a bad address is located among lines that cannot fail, on ${backend}`, async (t) => {
    const { stderr } = inScratchFolder((cwd) => {
      build(cwd, 'crash', crash);
      return execaSync(join(cwd, 'crash'), { cwd, reject: false });
    });
    t.match(stderr, 'backtrace:\n  at crash.read (crash.nt:6)\n  at crash.main (crash.nt:11)');
  });

  t.test(`the sanitizer finds a cycle that a finished call made, on ${backend}`, async (t) => {
    const source = `module cycle;
      class Node { mut nullable Node next; this() { } }
      void make() { auto node = new Node; node.next = node; }
      void main() { make; }`;
    const { stderr } = inScratchFolder((cwd) => {
      build(cwd, 'cycle', source, '--sanitize=address');
      return execaSync(join(cwd, 'cycle'), { cwd, reject: false });
    });
    t.match(stderr, /LeakSanitizer: detected memory leaks/);
  });

  t.test(`remarks on ${backend}`, async (t) => {
    const { stderr } = inScratchFolder((cwd) => build(cwd, 'loops', loops, '-O', '--remarks'));
    const reports = stderr.split(/^(?=remark|note|warning)/m);
    const about = (line: number) => reports.filter((each) => each.includes(`loops.nt:${line}:`));
    t.match(about(7).join(), /loop not vectorized: .*call/, 'a loop that calls C');
    t.match(about(9).join(), /vectorized loop|loop vectorized/, 'a sum');
  });
}
