// Sound programs are cut short, or lose a token or a line. The compiler must neither crash nor hang,
// must say little about the one mistake, and must still find an error that is planted elsewhere.

import fc from 'fast-check';
import t from 'tap';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { applyEdits } from '../../source/edits.ts';
import { renderDiagnostics } from '../../source/render.ts';
import { checkText } from '../memory-build.ts';
import { campaignOptions, findFaults } from './campaign.ts';
import { corpusSamples } from './corpus.ts';
import type { Mutant, Sample } from './mutate.ts';

const samples = corpusSamples().filter(({ name }) => !name.includes('/refuse_'));
const planted = '\nvoid planted() {\n    int number = (1, 2);\n}\n';

const endsLine = (piece: string) => piece.includes('\n');

/** Each gives the text that is left of `pieces` by a mistake at the piece `at`. */
const mistakes = {
  prefix: (pieces, at) => pieces.slice(0, at).join(''),
  'half a line'(pieces, at) {
    const last = pieces.findIndex((piece, index) => index >= at && endsLine(piece));
    const rest = pieces.slice(last).join('');
    return pieces.slice(0, at).join('') + rest.slice(rest.indexOf('\n')) + planted;
  },
  token: (pieces, at) => pieces.with(at, pieces[at].replace(/^(\w+|.)/, '')).join('') + planted,
  line(pieces, at) {
    const before = pieces.slice(0, at).join('');
    const after = pieces.slice(at).join('');
    return before.replace(/.*$/, '') + after.replace(/^.*/, '') + planted;
  },
} satisfies Record<string, (pieces: Sample['pieces'], at: number) => string>;

const options = campaignOptions(300);

function* damaged(): Generator<Mutant> {
  const mistake = fc.constantFrom(...Object.values(mistakes));
  const plan = fc.noBias(fc.tuple(fc.nat(samples.length - 1), mistake, fc.nat()));
  for (const [index, make, place] of fc.sample(plan, {
    seed: options.seed,
    numRuns: options.count,
  })) {
    const { name, pieces } = samples[index];
    yield { name, text: make(pieces, place % pieces.length) };
  }
}

const isError = ({ severity }: Diagnostic) => severity === 'error';
const tally = { unparsed: 0, single: 0, overThree: 0, planted: 0, found: 0 };

const faults = findFaults(damaged(), ({ name, text }) => {
  const { program, diagnostics, checker, root } = checkText(name, text);
  renderDiagnostics(diagnostics);
  for (const { edits } of diagnostics.flatMap(({ fixes = [] }) => fixes)) applyEdits(text, edits);
  if (!root) throw new Error('the module is not loaded');
  // A mistake that leaves the syntax whole, such as a lost declaration, has its true consequences.
  if (!checker.options.macros.sources.get(root.tree.file)?.parsed?.damage) return;
  if (program) throw new Error('a program with a syntax error could be lowered');
  const isPlanted = ({ span }: Diagnostic) => text.startsWith('(1, 2);\n}\n', span.start);
  const errors = diagnostics.filter((each) => isError(each) && !isPlanted(each));
  tally.unparsed++;
  if (errors.length === 1) tally.single++;
  if (errors.length > 3) tally.overThree++;
  if (text.endsWith(planted)) tally.planted++;
  if (text.endsWith(planted) && diagnostics.some(isPlanted)) tally.found++;
});

t.comment(`${options.count} mistakes in ${samples.length} cases: ${JSON.stringify(tally)}`);
t.same(faults, [], 'no mistake crashes or hangs the compiler');
t.ok(tally.single >= 0.85 * tally.unparsed, 'most syntax errors come alone');
t.ok(tally.overThree <= 0.02 * tally.unparsed, 'hardly any brings more than two others');
t.ok(tally.found >= 0.95 * tally.planted, 'hardly any hides an error in a later function');
t.ok(tally.planted > options.count / 4, 'many of the mistakes break the syntax');
