import t from 'tap';
import type { Case } from '../corpus/case.ts';
import { configurations, pickConfigurations } from '../corpus/configurations.ts';
import { parseDirectives } from '../corpus/directives.ts';
import { type Header, parseHeader } from '../corpus/header.ts';
import { judgeCode } from '../judge/code-check.ts';
import { judgeBytes } from '../judge/difference.ts';
import { judgeRefusal } from '../judge/messages.ts';
import { planJobs } from '../run/plan.ts';
import { Progress } from '../run/progress.ts';

function sample(id: string, header: Header = {}, lines: number[] = []): Case {
  const marks = lines.map((line) => ({ line, text: '' }));
  const place = { id, path: `/c/${id}.nt`, folder: '/c', name: id };
  return { ...place, source: '', header, marks, warnings: [], directives: [] };
}

t.test('a header is validated', async (t) => {
  const mistakes = {
    'about: x\nflag: []': /unknown key `flag`/,
    'exit: 1': /`about` is missing/,
    'about: x\nexit: 256': /`exit` must be a number/,
    'about: x\ntargets: [mac]': /one of linux, windows/,
    'about: x\nargs: [1]': /in quotes/,
    'about: x\nskip: true': /`skip` must be text/,
    'about: x\nskip-in: c-*': /needs a reason/,
    'about: a: b': /not YAML/,
    'about: x\nabout: y': /not YAML/,
  };
  for (const [yaml, message] of Object.entries(mistakes)) {
    t.throws(() => parseHeader(`/*---\n${yaml}\n---*/\n`), message);
  }
  t.throws(() => parseHeader('module a;\n'), /starts with a header/);
  t.same(parseHeader('\uFEFF/*---\r\nabout: x\r\n---*/\r\n'), { about: 'x' });
});

t.test('directives match as in FileCheck', async (t) => {
  const code = 'fn a\n  %1 = load  x\n  add %1, %1\nfn b\n  retain y\n  retain z\n';
  const table = {
    'CHECK: load x|CHECK-NEXT: add': 'pass',
    'CHECK: add|CHECK: load': 'wrong-code',
    'CHECK: fn a|CHECK-NEXT: add': 'wrong-code',
    'CHECK: add|CHECK-SAME: , %1': 'pass',
    'CHECK: load|CHECK-SAME: add': 'wrong-code',
    'CHECK-LABEL: fn a|CHECK-NOT: retain|CHECK-LABEL: fn b': 'pass',
    'CHECK-LABEL: fn a|CHECK: retain|CHECK-LABEL: fn b': 'wrong-code',
    'CHECK: fn a|CHECK-NOT: retain': 'wrong-code',
    'CHECK-COUNT-2: retain {{[yz]}}': 'pass',
    'CHECK-COUNT-3: retain': 'wrong-code',
    'CHECK: [[V:%[0-9]]] = load|CHECK: add [[V]], [[V]]': 'pass',
    'CHECK: retain [[V:.]]|CHECK: retain [[V]]': 'wrong-code',
    'CHECK: l.ad': 'wrong-code',
    'CHECK-NOT: {{(}}': 'wrong-code',
  };
  for (const [lines, verdict] of Object.entries(table)) {
    const directives = parseDirectives(`// ${lines.replaceAll('|', '\n// ')}`);
    t.equal(judgeCode(directives, code).verdict, verdict, lines);
  }
  t.throws(() => parseDirectives('// CHECK-NXT: x'), /unknown directive/);
});

t.test('marks need errors of their own in the main file', async (t) => {
  const error = (place: string) => `error: no\n  --> ${place}:1\n`;
  const verdict = (lines: number[], output: string) =>
    judgeRefusal(sample('a', {}, lines), output).verdict;
  t.equal(verdict([3], error('a.nt:3') + error('a.nt:9')), 'pass');
  t.equal(verdict([3, 5], error('a.nt:3')), 'wrong-error');
  t.equal(verdict([3, 5], ['a.nt:3', 'a.nt:5', 'a.nt:9'].map(error).join('')), 'wrong-error');
  t.equal(verdict([3], error('support/a.nt:3')), 'wrong-error');
  t.equal(verdict([3], `${error('a.nt:1')}note: declared here\n  --> a.nt:3:1\n`), 'wrong-error');
  t.equal(verdict([3], `warning: odd\n  --> a.nt:3:1\n${error('a.nt:1')}`), 'wrong-error');
});

t.test('output is compared as bytes', async (t) => {
  const compare = (a: string, b: string) =>
    judgeBytes('wrong-output', Buffer.from(a, 'latin1'), Buffer.from(b, 'latin1'));
  t.match(compare('a\n', 'a\r\n').detail, '+a\\x0d');
  t.match(compare('\xfe', '\xff').detail, '+\\xff');
  t.match(compare('a\n', 'a').detail, 'No newline at end of file');
});

t.test('a share is fixed, grows by adding, and leaves whole configurations whole', async (t) => {
  const cases = Array.from({ length: 1000 }, (_, n) => sample(`case${n}`));
  const plan = (share: number, from = cases) =>
    planJobs(from, {
      configurations,
      share,
      whole: pickConfigurations(['llvm-linux,c-linux']),
    }).map((job) => `${job.configuration.name} ${job.testCase.id}`);
  const count = (name: string) => plan(10).filter((job) => job.startsWith(`${name} `)).length;
  t.same([count('llvm-linux'), count('c-linux')], [1000, 1000]);
  t.ok(Math.abs(count('c-windows-O') - 100) < 30);
  const larger = new Set(plan(20));
  t.ok(plan(10).every((job) => larger.has(job)));
  t.same(plan(100, [sample('bad', {}, [1])]), ['llvm-linux bad']);
  t.ok(
    plan(0, [sample('code', { emit: 'ir', targets: ['windows', 'linux'] })]).includes(
      'llvm-windows code',
    ),
  );
  t.same(plan(0, [sample('win', { targets: ['windows'] })]), ['llvm-windows win']);
});

t.test('the progress line has a bar, the count and the time left', async (t) => {
  let shown = '';
  const progress = new Progress(4, { isTTY: true, write: (text) => (shown = text) });
  progress.advance({ case: 'a', configuration: 'c-linux', verdict: 'refused', seconds: 1 });
  t.match(shown, /\[#{6}-{18}\] 1\/4, 1 failed, about \d+ s left$/);
});
