// Cases of the corpus get an empty line between two declarations, so that the rebuild mixes old and
// new code of every kind that the language has. It must do what a whole build does.
//
// node --import tsx compiler/driver/tests/moved-cases.test.ts --seed 100 --count 100

import { isDeepStrictEqual, parseArgs } from 'node:util';
import t from 'tap';
import { mustBeRefused } from '../../../harness/corpus/case.ts';
import { findCases } from '../../../harness/corpus/find.ts';
import { Random } from '../../../harness/generate/random.ts';
import { ownCorpus } from '../../../harness/project.ts';
import { Workspace } from './workspace.ts';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, count: { type: 'string', default: '2' } },
});
const random = new Random(Number(values.seed));
const count = Number(values.count);

t.setTimeout(count * 300_000);

/** The ends of the lines before declarations other than imports. */
function gapsIn(source: string): number[] {
  return [...source.matchAll(/\n(?=[A-Za-z(])(?!module|import|macro)/g)].map(({ index }) => index);
}

const chapters = ['classes', 'data-types', 'functions', 'lifetimes', 'programs', 'standard-macros'];
const standAlone = findCases(ownCorpus, chapters).filter(
  (it) =>
    !mustBeRefused(it) &&
    !it.header.flags &&
    gapsIn(it.source).length >= 3 &&
    !/support|c_header|std\.(thread|time|random)/.test(it.source),
);

/** It makes the program large enough to be patched, however much of it moves. */
const padding = `/* ${' '.repeat(200_000)} */`;

let patches = 0;

for (const { id, name, source } of random.shuffled(standAlone).slice(0, count)) {
  const gap = random.pick(gapsIn(source));
  t.test(`${id}, moved from offset ${gap} on`, async (t) => {
    const edited = new Workspace(t);
    const observe = (text: string, space = edited) => {
      space.write({ [`${name}.nt`]: text });
      const { stdout, ...built } = space.neat(`${name}.nt -v -o app`, { NEAT_VERIFY: '1' });
      const reason = /^# building all of the program: (.*)/m.exec(stdout)?.[1];
      if (reason) t.comment(reason);
      if (/unit\.o \S+unit\.o /.test(stdout) && !reason) patches++;
      return { built, ran: space.run('./app') };
    };
    const moved = `${source.slice(0, gap)}\n${source.slice(gap)}`;
    const before = observe(`${padding}\n${source}`);
    const after = observe(`${padding}\n${moved}`);
    // Most cases show no line, and so need no third build.
    const showsLines = /\.nt:\d|__RANGE__|__CALLER__/.test(JSON.stringify([before, after, source]));
    const isSettled = !showsLines && isDeepStrictEqual(after, before);
    t.strictSame(after, isSettled ? before : observe(`\n${moved}`, new Workspace(t)));
  });
}

t.test('most of the rebuilds were patches', async (t) => {
  t.ok(patches >= count / 2, `${patches} of ${count}`);
});
