// Renames names in programs of the corpus at random. Each program must still build.
// `node --import tsx compiler/queries/tests/random-renames.test.ts --count=2000 --seed=2` runs more.

import assert from 'node:assert/strict';
import t from 'tap';
import { verifyModule } from '../../ir/verify.ts';
import { lowerProgram } from '../../lower/index.ts';
import { applyEdits } from '../../source/edits.ts';
import { type SourceFile, spanText } from '../../source/file.ts';
import { Token } from '../../syntax/lexer/tokens.ts';
import { campaignOptions, findFaults } from '../../tests/fuzz/campaign.ts';
import { checkText } from '../../tests/memory-build.ts';
import { prepareRename, rename } from '../index.ts';
import { spanOfToken, tokensOf } from '../words.ts';
import { choices, pick, programs } from './corpus.ts';
import { MemoryProject } from './memory-project.ts';

const options = campaignOptions(40);
const tally = { fresh: 0, freshRefused: 0, taken: 0, takenRefused: 0, lowered: 0 };
const runnable = programs.filter(({ text }) => !text.includes('//~ ERROR'));

const rounds = choices(options, 10).map(([which, ...rest]) => ({ ...pick(runnable, which), rest }));

function lower(name: string, text: string) {
  const { program, diagnostics } = checkText(name, text);
  assert.ok(program, `no longer builds: ${diagnostics.map(({ message }) => message)}`);
  if ((tally.fresh + tally.taken) % 5 > 0) return;
  const { module } = lowerProgram(program, {
    optimize: false,
    boundsChecks: true,
    debugVariables: false,
    entry: 'main',
    sanitize: false,
    checkLeaks: false,
    foreignCode: false,
  });
  assert.deepEqual(verifyModule(module), []);
  tally.lowered++;
}

const faults = findFaults(rounds, ({ name, path, text, rest: [mode, other, ...tries] }) => {
  if (!checkText(name, text).program) return;
  const project = new MemoryProject({ [path]: text });
  const file = project.own.get(path) as SourceFile;
  const words = Array.from(tokensOf(file).kinds).flatMap((kind, index) =>
    kind === Token.name ? [spanOfToken(file, index)] : [],
  );
  const word = tries
    .map((choice) => pick(words, choice))
    .find(({ start }) => 'span' in prepareRename(project, file, start));
  if (!word) return;
  // A name that the program has already is likely to clash or to capture.
  const isFresh = mode % 3 > 0;
  const newName = isFresh ? 'renamedAtRandom' : spanText(pick(words, other));
  const result = rename(project, file, word.start, newName);
  tally[isFresh ? 'fresh' : 'taken']++;
  if ('refusal' in result) {
    tally[isFresh ? 'freshRefused' : 'takenRefused']++;
    if (isFresh) t.comment(`${name}: ${result.refusal}`);
    return;
  }
  const changesWord = result.edits.some(({ span }) => span.start === word.start);
  assert.ok(changesWord || newName === spanText(word), 'the word under the cursor changes');
  lower(name, applyEdits(text, result.edits));
});

t.comment(`${options.count} rounds: ${JSON.stringify(tally)}`);
t.same(faults, [], 'every program builds after its rename');
t.ok(tally.fresh > options.count / 3 && tally.lowered > 0, 'many renames are tried');
t.ok(tally.freshRefused <= tally.fresh / 12, 'few renames to a fresh name are refused');
t.ok(tally.takenRefused > 0, 'some renames to a name in use are refused');
