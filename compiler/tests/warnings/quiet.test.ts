// The library, the benchmarks and the manual's examples draw no warning. examples.test.ts holds the
// same for the projects under examples/.

import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'glob';
import t from 'tap';
import { parsePage, readManual } from '../../../harness/corpus/manual.ts';
import { writeExamples } from '../../../harness/corpus/manual-examples.ts';
import { libraryPackage } from '../../check/core/host.ts';
import { parseArguments } from '../../driver/arguments/parse.ts';
import { settingsOf } from '../../driver/arguments/settings.ts';
import { fileSubject } from '../../driver/commands/subject.ts';
import { checkQuietly } from '../../driver/front-end.ts';
import { installationOf } from '../../driver/installation.ts';
import { Reporter } from '../../driver/reporter.ts';
import { Session } from '../../driver/session.ts';
import { checkout, neat, Workspace } from '../../driver/tests/workspace.ts';
import { Timings } from '../../driver/timings.ts';
import { renderDiagnostics } from '../../source/render.ts';

t.setTimeout(900_000);

/** The text of the warnings for `file`. With `library`, those modules count as the user's own. */
async function warningsOf(folder: string, file: string, flags: string[] = [], library?: string[]) {
  const args = parseArguments([`-Pown:${folder}:compiler`, ...flags, path.join(folder, file)]);
  const session = new Session(args, installationOf(neat), new Reporter(false), new Timings('now'));
  try {
    const subject = fileSubject(session, args.positional);
    const otherRoots = library?.map((each) => subject.sources.locate(each));
    const request = otherRoots && {
      otherRoots,
      ownPackages: new Set([libraryPackage]),
      wholeFiles: new Set(otherRoots.map((root) => root.file)),
    };
    const { warnings } = checkQuietly(session, subject, settingsOf(args), { ...request });
    return renderDiagnostics(warnings);
  } finally {
    session.dispose();
    await Promise.all(session.endings);
  }
}

t.test('the library', async (t) => {
  const { folder } = new Workspace(t, { 'app.nt': 'module app;\n' });
  const library = globSync('std/**/*.nt', { cwd: checkout, absolute: true }).sort();
  for (const target of ['linux', 'windows']) {
    t.equal(await warningsOf(folder, 'app.nt', ['-target', target], library), '', target);
  }
});

t.test('the benchmarks', async (t) => {
  const files = globSync('bench/*/*.nt', { cwd: checkout, absolute: true }).sort();
  t.ok(files.length > 0);
  for (const file of files) {
    t.equal(await warningsOf(path.dirname(file), path.basename(file)), '', path.basename(file));
  }
});

t.test("the manual's examples", async (t) => {
  const { folder } = new Workspace(t);
  const readme = parsePage('README', fs.readFileSync(path.join(checkout, 'README.md'), 'utf8'));
  const pages = [readme, ...readManual(path.join(checkout, 'docs'))];
  const examples = pages.flatMap((page) => writeExamples(page, folder));
  t.ok(examples.length > 0);
  for (const { id, root, path: file, marks, warnings } of examples) {
    if (marks.length + warnings.length > 0) continue;
    t.equal(await warningsOf(root, path.relative(root, file)), '', id);
  }
});
