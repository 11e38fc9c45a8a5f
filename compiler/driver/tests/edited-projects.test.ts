// A project is edited at random, again and again. Each rebuild must say and do exactly what a whole
// build of the same text does.
//
// node --import tsx compiler/driver/tests/edited-projects.test.ts --seed 100 --count 12 --edits 30

import { parseArgs } from 'node:util';
import t from 'tap';
import { EditedProject } from './edited-project.ts';
import { Workspace } from './workspace.ts';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    count: { type: 'string', default: '1' },
    edits: { type: 'string', default: '4' },
  },
});
const [firstSeed, count, edits] = [values.seed, values.count, values.edits].map(Number);

t.setTimeout(count * edits * 120_000);

const manners = [
  { command: 'app.nt' },
  { command: 'app.nt -unittest' },
  { command: 'app.nt -g', hasMacro: true },
  { command: 'unittest app.nt' },
  { command: 'app.nt -unittest -backend c' },
  { command: 'app.nt -g -unittest' },
];

/** Only with the comment is the program large enough to be patched. */
const padding = (length: number) => `module padding;\n/* ${' '.repeat(length)} */\n`;

const reasons: string[] = [];
let rebuilds = 0;

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { command, hasMacro = false } = manners[seed % manners.length];
  t.test(`rebuilds of seed ${seed} with \`neat ${command}\``, async (t) => {
    const project = new EditedProject(seed, hasMacro);
    const patched = new Workspace(t, { 'padding.nt': padding(200_000) });
    const whole = new Workspace(t, { 'padding.nt': padding(0) });
    const observe = (space: Workspace, failingStep: number) => {
      space.write(project.files);
      const built = space.neat(`${command} -v`, { NEAT_VERIFY: '1' });
      const refusal = /^# building all of the program: (.*)/m.exec(built.stdout)?.[1];
      // A whole build of this size links one unit, and each patch another in front of it.
      const reason = /unit\.o \S+unit\.o /.test(built.stdout) ? refusal : (refusal ?? 'no patch');
      const report = built.stdout.replace(/^[#$] .*\n/gm, '');
      const runs = built.status === 0 && command.startsWith('app.nt');
      const results = [[], ['.'.repeat(failingStep)]].map(
        (args) => runs && space.run('./app', args),
      );
      return { reason, seen: { ...built, stdout: report, results } };
    };
    for (let edit = 0; edit <= edits; edit++) {
      const kind = edit === 0 ? 'no edit' : project.edit();
      const failingStep = 1 + ((edit * 7) % 23);
      const { reason, seen } = observe(patched, failingStep);
      const isSame = t.strictSame(seen, observe(whole, failingStep).seen, `${edit}: ${kind}`);
      if (!isSame) return t.comment(JSON.stringify(project.files));
      if (/^error/m.test(seen.stderr)) {
        if (edit === 0) return t.fail('the first text is faulty', { stderr: seen.stderr });
        project.undo();
      } else if (edit > 0) {
        rebuilds++;
        if (reason) reasons.push(reason);
      }
    }
  });
}

t.test('most of the rebuilds were patches', async (t) => {
  for (const reason of reasons.toSorted()) t.comment(reason);
  t.ok(rebuilds > 0 && reasons.length <= rebuilds / 3, `${reasons.length} of ${rebuilds} were not`);
});
