import { spawnSync } from 'node:child_process';
import t from 'tap';
import { generateUnits } from '../../backend/index.ts';
import type { Program } from '../../check/typed/program.ts';
import { verifyModule } from '../../ir/index.ts';
import { lowerProgram } from '../../lower/index.ts';
import { CompileError, hasErrors } from '../../source/diagnostic.ts';
import { renderDiagnostics } from '../../source/render.ts';
import { checkText } from '../memory-build.ts';
import { campaignOptions, findFaults } from './campaign.ts';
import { corpusSamples } from './corpus.ts';
import { mutants } from './mutate.ts';

const samples = corpusSamples();

const vocabulary =
  `int long char bool void float double string bottom auto mut uninitialized null true
  this super that new cast sizeof typeof return break continue breakelse if else let while for in
  with case default nullable static override abstract private struct class enum union alias length
  ptr dup ( ) [ ] [] () { } ; , . : ? ! & * - ~ = == .. => ++ | $ " ' 0 -1 1.5 5000000000 "" :none`.split(
    /\s+/,
  );

const assembler = ['-19', '-18', '-17', '-16', '-15', '']
  .map((suffix) => `llvm-as${suffix}`)
  .find((name) => spawnSync(name, ['--version']).status === 0);

const options = campaignOptions(400);
const tally = { refused: 0, accepted: 0, assembled: 0 };

function generate(program: Program, optimize: boolean): string {
  const { module } = lowerProgram(program, {
    optimize,
    boundsChecks: true,
    debugVariables: !optimize,
    entry: 'main',
    sanitize: false,
    checkLeaks: false,
    foreignCode: false,
  });
  const [problem] = verifyModule(module);
  if (problem !== undefined) throw new Error(`invalid IR: ${problem.replace(/^\S+ /, '')}`);
  const debugInfo = optimize ? 'none' : 'full';
  return generateUnits(module, { backend: 'llvm', target: 'linux', optimize, debugInfo }, false)[0]
    .text;
}

const faults = findFaults(mutants(samples, vocabulary, options), ({ name, text }) => {
  const { program, diagnostics } = checkText(name, text);
  renderDiagnostics(diagnostics);
  if (program === undefined) {
    if (!hasErrors(diagnostics)) throw new Error('refused without a message');
    tally.refused++;
    return;
  }
  let input: string;
  try {
    input = generate(program, tally.accepted++ % 2 === 1);
  } catch (error) {
    // The library's bodies are checked when they are reached, which can show a fault of the mutant.
    if (error instanceof CompileError && hasErrors(error.diagnostics)) return;
    throw error;
  }
  if (assembler === undefined || tally.accepted % 3 !== 0) return;
  const { status, stderr } = spawnSync(assembler, ['-disable-output'], { input, encoding: 'utf8' });
  if (status !== 0 || stderr !== '') throw new Error(`LLVM: ${stderr.replace(/^.*?error: /, '')}`);
  tally.assembled++;
});

t.comment(`${options.count} mutants of ${samples.length} cases: ${JSON.stringify(tally)}`);
t.same(faults, [], 'no mutant crashes or hangs the compiler, or gives invalid IR');
t.ok(tally.refused > 0 && tally.accepted > 0, 'some mutants are refused and some accepted');
t.ok(tally.assembled > 0, "LLVM's verifier has run", { skip: assembler ? false : 'no llvm-as' });
