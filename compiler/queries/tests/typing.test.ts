// Types programs of the corpus in piece by piece, and asks an editor's questions on the way.
// `node --import tsx compiler/queries/tests/typing.test.ts --count=300 --seed=2` runs more.

import assert from 'node:assert/strict';
import t from 'tap';
import { type SourceFile, spanText } from '../../source/file.ts';
import { isWord } from '../../syntax/lexer/tokens.ts';
import { campaignOptions, findFaults } from '../../tests/fuzz/campaign.ts';
import { complete, hover, inlayHints, outline, signatureHelp } from '../index.ts';
import { subjectAt } from '../navigation.ts';
import { spanOfToken, tokensOf } from '../words.ts';
import { choices, pick, programs } from './corpus.ts';
import { MemoryProject } from './memory-project.ts';

const options = campaignOptions(5);
const stepsPerProgram = 24;

/** Half of the programs are typed from the top, and in the others one line is typed again. */
function* keystrokes() {
  for (const [which, mode, start, ...strides] of choices(options, 3 + stepsPerProgram)) {
    const { name, path, text } = pick(programs, which);
    const from = text.lastIndexOf('\n', start % text.length) + 1;
    const stride = mode % 2 === 0 ? (2 * text.length) / stepsPerProgram : 8;
    let offset = mode % 2 === 0 ? 0 : from;
    for (const step of strides) {
      offset = Math.min(offset + 1 + (step % Math.ceil(stride)), text.length);
      const lineEnd = text.indexOf('\n', offset);
      const rest = mode % 2 === 0 || lineEnd < 0 ? '' : text.slice(lineEnd);
      yield { name, path, offset, text: text.slice(0, offset) + rest };
      if (offset === text.length) break;
    }
  }
}

const tally = { steps: 0, completions: 0, dots: 0, members: 0, hovers: 0, signatures: 0 };

const faults = findFaults(keystrokes(), ({ path, text, offset }) => {
  const project = new MemoryProject({ [path]: text });
  const file = project.own.get(path) as SourceFile;
  const { span, items } = complete(project, file, offset);
  assert.ok(span.start <= offset && span.end === offset, 'a completion replaces what is typed');
  tally.steps++;
  tally.completions += Number(items.length > 0);
  if (/[\w)\]]\.$/.test(text.slice(0, span.start)) && span.start < offset) {
    tally.dots++;
    tally.members += Number(items.length > 0);
  }
  const lastWordEnd = text.slice(0, offset).replace(/\W*$/, '').length;
  tally.hovers += Number(hover(project, file, lastWordEnd) !== undefined);
  tally.signatures += Number(signatureHelp(project, file, offset) !== undefined);
  if (tally.steps % 8 > 0) return;
  inlayHints(project, { file, start: 0, end: text.length });
  JSON.stringify(outline(project.ownModules()[0]).map(({ detail }) => detail));
});

// A name that a program uses must be offered after its first letter, if the line ends there.
const offers = { asked: 0, missed: 0 };
for (const [which, ...picks] of choices(options, 7)) {
  const { name, path, text } = pick(programs, which);
  const whole = new MemoryProject({ [path]: text });
  const file = whole.own.get(path) as SourceFile;
  const { kinds } = tokensOf(file);
  const words = Array.from(kinds).flatMap((kind, at) =>
    isWord(kind) ? spanOfToken(file, at) : [],
  );
  const uses = picks
    .map((choice) => pick(words, choice))
    .filter((word) => {
      const { role, targets = [] } = subjectAt(whole, file, word.start)?.occurrence ?? {};
      return role === 'read' && targets.length > 0 && targets[0].kind !== 'module';
    });
  for (const word of uses) {
    const offset = word.start + 1;
    const project = new MemoryProject({
      [path]: text.slice(0, offset) + text.slice(offset).replace(/.*/, ''),
    });
    const { items } = complete(project, project.own.get(path) as SourceFile, offset);
    offers.asked++;
    if (items.some(({ label }) => label.replace('=', '') === spanText(word))) continue;
    offers.missed++;
    const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1, word.end).trim();
    t.comment(`not offered in ${name}: ${line}`);
  }
}

t.comment(`${options.count} programs: ${JSON.stringify({ ...tally, ...offers })}`);
t.same(faults, [], 'no query crashes or hangs');
t.ok(tally.completions > tally.steps / 3, 'many places get completions');
t.ok(tally.hovers > tally.steps / 6, 'many words get a hover');
t.ok(offers.asked > 0 && offers.missed <= offers.asked / 5, 'most names that are used are offered');
t.ok(tally.signatures > 0, 'some calls get a signature');
