// What is kept between checks must never show: after any edits, the analyser finds what a new one
// finds, and its quick check finds no error that the whole one lacks. COUNT and SEED give longer runs.

import t from 'tap';
import { largeProjects } from '../../../bench/editor/projects.ts';
import { neat, Workspace } from '../../driver/tests/workspace.ts';
import { formatLocation } from '../../source/file.ts';
import { Checks } from '../analyser/checks.ts';
import { Diagnosis } from '../analyser/diagnosis.ts';
import { Project } from '../analyser/project.ts';

t.setTimeout(3_600_000);

const count = Number(process.env.COUNT ?? 3);
let state = Number(process.env.SEED ?? 1);

function below(limit: number): number {
  state = (state * 48271) % 2147483647;
  return state % limit;
}

function analyserIn(folder: string) {
  const home = { folder, hasManifest: true, workspace: folder };
  const project = new Project({ executable: neat, flags: [], runsMacros: false, home });
  return { project, diagnosis: new Diagnosis(project, new Checks(project, undefined)) };
}

t.test('a crash of the checker is a diagnostic, and the next check is sound', async (t) => {
  const files = {
    'package.json': { type: 'library' },
    'app.nt': 'module app;\nint f() => lost;\n',
  };
  const { folder } = new Workspace(t, files);
  const start = process.cwd();
  process.chdir(folder);
  const { diagnosis } = analyserIn(folder);
  const logged = t.capture(console, 'error');
  const overflow = (): number => overflow() + 1;
  t.match(diagnosis.whole(overflow), [{ message: /nested too deeply/ }]);
  t.match(
    diagnosis.whole(() => JSON.parse('')),
    [{ message: /^internal compiler error/ }],
  );
  t.equal(logged().length, 1);
  t.match(
    diagnosis.whole(() => {}),
    [{ message: /`lost`/ }],
  );
  process.chdir(start);
});

const pieces = ['', '', '{', '}', '(', ')', '"', '/*', ';', '.', 'x', ' int idle = 1; ', '\n'];

for (const { shape, files, edited } of largeProjects(3500).slice(0, count > 3 ? 2 : 1)) {
  t.test(shape, async (t) => {
    const space = new Workspace(t, files);
    const { folder } = space;
    const start = process.cwd();
    process.chdir(folder);
    const analyser = () => {
      const { project, diagnosis } = analyserIn(folder);
      return (text: string, stages: readonly ('quick' | 'whole')[]) => {
        const opened = [{ path: space.path(edited), text, isRoot: true, isUntitled: false }];
        project.update({ kind: 'update', epoch: 1, opened, closed: [] });
        return stages.map((stage) => diagnosis[stage](() => {}));
      };
    };
    const spelt = (list) =>
      list
        .map(({ span, severity, message }) => `${formatLocation(span)} ${severity} ${message}`)
        .sort();

    let quickChecks = 0;
    const lasting = analyser();
    t.strictSame(lasting(files[edited], ['whole']), [[]]);
    for (let round = 0, text = files[edited]; round < count; round++) {
      if (round % 3 === 0) text = files[edited];
      const at = below(text.length);
      text = text.slice(0, at) + pieces[below(pieces.length)] + text.slice(at + below(4));
      const [quick, whole] = lasting(text, ['quick', 'whole']);
      const [fresh] = analyser()(text, ['whole']);
      const around = JSON.stringify(text.slice(at - 20, at + 20));
      t.strictSame(spelt(whole), spelt(fresh), around);
      if (quick) quickChecks++;
      const errors = spelt((quick ?? []).filter(({ severity }) => severity === 'error'));
      t.strictSame(
        errors.filter((error) => !spelt(whole).includes(error)),
        [],
        around,
      );
    }
    t.ok(quickChecks > 0, 'the project is large enough');
    process.chdir(start);
  });
}
