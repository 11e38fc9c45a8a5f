import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';
import t from 'tap';

t.setTimeout(600_000);

const bundle = fileURLToPath(new URL('../../../dist/neat.cjs', import.meta.url));

const zoo = `module zoo;

interface Loud { string sound(); }
class Animal { string name; mut nullable Animal friend; this(this.name) { } }
class Dog : Animal, Loud {
    int tricks;
    this(string name, this.tricks) { super(name); }
    override string sound() { return "woof"; }
}
struct Circle { double radius; double area() { return radius * radius; } }
class Box(T) { T content; this(this.content) { } }
enum Light { red, green }
enum Apple { green, red }
alias Shape = (Circle | int | string | :none);

int greet(string text, int times, bool loudly, Animal to, Circle around, mut long extra) {
    mut int total = times;
    auto add = (int step) => total + step;
    total += 1;
    return add(2);
}

void main(string[] args) {
    string word = "hello world"[0 .. 5];
    int[] numbers = [1, 2, 3];
    string[][] nested = [["a"], [], ["b", "c"]];
    mut int[string] ages;
    int[string] nobody;
    ages["ada"] = 36;
    ages["bob"] = 7;
    ages["eve"] = 20;
    ages.remove("bob");
    Shape round = Circle(1.5);
    Shape number = 5;
    Shape label = "five";
    Shape none = :none;
    auto rex = new Dog("Rex", 3);
    Animal animal = rex;
    Loud loud = rex;
    nullable Animal missing = null;
    rex.friend = rex;
    bool yes = true;
    ubyte small = 200;
    auto light = Light.green;
    auto apple = Apple.green;
    Shape[(int, string)] marks = [(1, "a"): round];
    auto box = new Box!string(word);
    greet(word, 3, true, animal, Circle(2), 9);
    int größe = 12;
    auto cells = new int mut[](1);
    for (i in 0 .. 5) cells[0] += größe + i;
    for (i, text in nested[2]) {
        int word = 77;
        cells[0] += word;
    }
    Circle(3).area;
    rex.friend = null;
    for (i, number in [1, 2, 3, 4]) numbers[args.length + i * 2];
}
`;

const lineOf = (text) => zoo.split('\n').findIndex((line) => line.includes(text)) + 1;
const dog = /Dog = \{name = "Rex", friend = Dog at 0x[0-9a-f]+, tricks = 3\}/;

const session = [
  [`break zoo.nt:${lineOf('greet(word')}`, 'Breakpoint 1 '],
  ['run', /zoo\.main/],
  ['print args', /length 2 = \{".*", "a b"\}/],
  ['print word', /= "hello"\n/],
  ['print numbers', '= int[] of length 3 = {1, 2, 3}\n'],
  [
    'print nested',
    '{string[] of length 1 = {"a"}, string[] of length 0, string[] of length 2 = {"b", "c"}}',
  ],
  ['print ages', '= int[string] of length 2 = {["ada"] = 36, ["eve"] = 20}\n'],
  ['print nobody', '= int[string] of length 0\n'],
  ['print marks', '{[{_0 = 1, _1 = "a"}] = Circle = {radius = 1.5}}'],
  ['print $at(ages, "eve")', '= 20\n'],
  ['print $at($at(nested, 2), 1)', '= "c"\n'],
  ['print round', '= Circle = {radius = 1.5}\n'],
  ['print number', /= 5\n/],
  ['print label', '= "five"\n'],
  ['print none', '= :none\n'],
  ['print animal', dog],
  ['print *animal', dog],
  ['print loud', dog],
  ['print $real(loud).tricks', /= 3\n/],
  ['print box', '= Box!(string) = {content = "hello"}'],
  ['print missing', '= null\n'],
  ['print yes', '= true\n'],
  ['print small', '= 200\n'],
  ['print light', '= green\n'],
  ['print apple', '= green\n'],
  ['step', /zoo\.greet \(text.*times=3, loudly=true, to=Dog/],
  [
    'info args',
    /^text = "hello"\ntimes = 3\nloudly = true\nto = Dog.*\naround = \{radius = 2\}\nextra = 9\n$/,
  ],
  ['backtrace', /#0 .*zoo\.greet \(text="hello", times=3, loudly=true/],
  ['next 3', /return add/],
  ['info locals', /^((add = .*|total = 4)\n){2}$/],
  [`break zoo.greet.function1`, 'Breakpoint 2 '],
  ['continue', /step=2/],
  ['print total', /= 4\n/],
  [`break zoo.nt:${lineOf('+= word')} if i == 1`, 'Breakpoint 3 '],
  ['continue', /\+= word/],
  ['print word + i', '= 78\n'],
  ['print größe', '= 12\n'],
  ['print cells', '= int mut[] of length 1 = {147}\n'],
  ['break zoo.Circle.area', 'Breakpoint 4 '],
  ['continue', /zoo\.Circle\.area/],
  ['print this', '= {radius = 3}\n'],
  ['finish', /Value returned is \$\d+ = 9\n/],
  ['continue', /zoo\.main[\s\S]*numbers\[args\.length \+ i/],
  ['print i * 10 + number', /= 12\n/],
  ['print word', '= "hello"\n'],
  ['print numbers.length', /= 3\n/],
];

function debug(cwd, ...words) {
  const options = { cwd, reject: false };
  return execaSync(process.execPath, [bundle, 'debug', ...words], options);
}

for (const backend of ['llvm', 'c']) {
  t.test(`gdb prints the values of a program from ${backend}`, async (t) => {
    const cwd = t.testdir();
    writeFileSync(join(cwd, 'zoo.nt'), zoo);
    const commands = session.flatMap(([command]) => ['-ex', 'echo @@', '-ex', command]);
    const words = ['-batch', '-nx', ...commands].map((word) => `--gdb=${word}`);
    const { stdout, stderr } = debug(cwd, 'zoo.nt', '-backend', backend, ...words, '--', 'a b');
    const replies = `${stdout}\n`.split('@@').slice(1);
    for (const [index, [command, reply]] of session.entries()) {
      t.match(replies[index], reply, command);
    }
    t.match(stderr, 'Array index out of bounds: 4');
    t.notMatch(stdout + stderr, /Python Exception|<error|<invalid>/);
  });
}

t.test('a failed assert is named in the backtrace, and `finish` shows a `bool`', async (t) => {
  const source = `module odd;
macro import std.macro.assert;
bool isEven(int number) { return !(number % 2 == 1); }
void main() { assert(isEven(257)); }
`;
  const commands = ['break odd.isEven', 'run', 'finish', 'continue', 'backtrace'];
  const words = ['-batch', '-nx', ...commands.flatMap((command) => ['-ex', command])];
  const cwd = t.testdir({ 'odd.nt': source });
  const { stdout } = debug(cwd, 'odd.nt', ...words.map((word) => `--gdb=${word}`));
  t.match(stdout, 'Value returned is $1 = false');
  t.match(stdout, /neat_fail_assertion.*\n.*odd\.main/);
});

t.test('an optimized `main` keeps its lines', async (t) => {
  const words = ['-batch', '-nx', '-ex', 'run'].map((word) => `--gdb=${word}`);
  const { stdout } = debug(t.testdir({ 'zoo.nt': zoo }), 'zoo.nt', '-O', ...words);
  t.match(stdout, `zoo.nt:${lineOf('numbers[args')}`);
});

t.test('a program for Windows is refused', async (t) => {
  const { exitCode, stderr } = debug(t.testdir({ 'zoo.nt': zoo }), 'zoo.nt', '-target', 'windows');
  t.equal(exitCode, 1);
  t.match(stderr, 'for Linux only');
});
