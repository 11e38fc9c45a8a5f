import t from 'tap';
import { CompileError } from '../../source/diagnostic.ts';
import { parseArguments, wordsOfIni } from '../arguments/parse.ts';
import { macroSettingsOf, settingsOf, versionsOf } from '../arguments/settings.ts';

const parse = (line: string) => parseArguments(line.split(' '));

function errorOf(line: string): string {
  try {
    settingsOf(parse(line));
    return 'accepted';
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return [error.message, ...error.diagnostics[0].help].join('; ');
  }
}

t.test('every spelling of a flag with a value', async (t) => {
  for (const line of [
    '-output x',
    '--output x',
    '-output=x',
    '--output=x',
    '-o x',
    '-ox',
    '-o y -ox',
  ]) {
    t.equal(parse(line).last('output'), 'x', line);
  }
  t.match(errorOf('--o x'), 'unknown flag `--o`');
  t.match(errorOf('-o=x'), 'unknown flag `-o`; write `-o x`');
  t.match(errorOf('-o -x'), '`-o` is missing its parameter');
  t.match(errorOf('-rv'), '`-r` expected no parameter');
  t.match(errorOf('-release=1'), 'expected no parameter');
});

t.test('a long name comes before a letter with a value', async (t) => {
  const args = parse('-loop -lm -l z -L-Wl,-rpath=/x -Pa:dir=1 a.nt -run -- -o b');
  t.ok(args.has('loop'));
  t.strictSame(args.all('l'), ['m', 'z']);
  t.strictSame(args.all('L'), ['-Wl,-rpath=/x']);
  t.strictSame(args.all('package'), ['a:dir=1']);
  t.strictSame([args.positional, args.extra], [['a.nt'], ['-o', 'b']]);
});

t.test('`-lib` links the library `ib`, except with `init`', async (t) => {
  t.strictSame(parse('a.nt -lm -lib -lz').all('l'), ['m', 'ib', 'z']);
  t.notOk(parse('build -lib').has('lib'));
  for (const line of ['init -lib', '-lib init shapes', 'init --lib']) {
    t.strictSame([parse(line).has('lib'), parse(line).all('l')], [true, []], line);
  }
});

t.test('optional values', async (t) => {
  for (const line of ['-j8', '-jobs=8', '-jobs 8']) t.equal(parse(line).last('jobs'), '8', line);
  t.strictSame([parse('-j 8').last('jobs'), parse('-j 8').positional], ['4', ['8']]);
  t.match(errorOf('-jx'), 'expected an integer');
  t.strictSame(parse('-unittest a.nt --unittest=b').all('unittest'), ['', 'b']);
});

t.test('a misspelling gets a suggestion', async (t) => {
  t.match(errorOf('--relase'), 'did you mean `--release`?');
  t.match(errorOf('-relase'), 'did you mean `-release`?');
  const typo = parse('-outptu');
  t.equal(typo.last('output'), 'utptu');
  t.match(typo.warnings, ['did you mean `-output`?']);
});

t.test('the flags of old build scripts are accepted', async (t) => {
  const ini = wordsOfIni('-syspackage compiler:my src\r\n-macro-backend=c\n\n');
  t.strictSame(ini, ['-syspackage', 'compiler:my src', '-macro-backend=c']);
  const line = '-dllsafe -macro-m32 -next-generation --file-id-pin 1 b.nt -file-id-output f a.nt';
  t.strictSame(parse(line).positional, ['a.nt']);
});

t.test('what cannot be honoured says so', async (t) => {
  t.match(errorOf('-m32'), '64-bit code only');
  t.match(errorOf('-target aarch64-linux-gnu'), 'x86-64 only');
  t.match(errorOf('-backend d'), 'unknown backend `d`');
  t.match(errorOf('-target windows --sanitize=address'), 'not supported for Windows');
});

t.test('version identifiers', async (t) => {
  const args = parse('-target x86_64-w64-mingw32 -version a -macro-version=b');
  t.strictSame([...versionsOf(settingsOf(args))], ['windows', 'mingw', 'a']);
  t.strictSame([...versionsOf(macroSettingsOf(args))], ['linux', 'macro', 'b']);
});
