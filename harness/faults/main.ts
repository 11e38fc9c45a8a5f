// Tests the tests: plants each fault in a copy of the compiler, and expects the matrix of `npm test`
// to fail in a case that passes without it.
//
// Usage: node --import tsx harness/faults/main.ts [--whole] [FAULT...]
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { isFailure } from '../judge/verdict.ts';
import { Workshop } from '../judge/workshop.ts';
import { HarnessError, projectRoot } from '../project.ts';
import { type Result, readReport } from '../report/report.ts';
import { matrixOptions } from '../suite/matrix.ts';
import { type Fault, faults } from './faults.ts';

const { values, positionals } = parseArgs({
  options: { whole: { type: 'boolean' } },
  allowPositionals: true,
});

function copyProject(copy: string): void {
  for (const name of ['compiler', 'harness', 'std', 'runtime', 'conformance', 'package.json']) {
    cpSync(join(projectRoot, name), join(copy, name), { recursive: true });
  }
  symlinkSync(join(projectRoot, 'node_modules'), join(copy, 'node_modules'));
}

/** Builds the copy with `source` as the text of the fault's file, and gives the first failure. */
async function firstFailure(copy: string, fault: Fault, source: string, args: readonly string[]) {
  writeFileSync(join(copy, fault.file), source);
  await execa(process.execPath, ['compiler/build.js', '--no-code-cache'], { cwd: copy });
  const report = join(copy, 'report.json');
  const harness = ['dist/neat-conformance.js', '--no-cache', '--fail-fast', `--json=${report}`];
  const options = { cwd: copy, reject: false };
  const { exitCode, stderr } = await execa(process.execPath, [...harness, ...args], options);
  if (exitCode !== 0 && exitCode !== 1) throw new HarnessError(`the run failed: ${stderr}`);
  return readReport(report).results.find(isFailure);
}

function describe(result: Result): string {
  return `${result.case} [${result.configuration}] ${result.verdict}: ${result.summary}`;
}

/** Gives the reason why the fault does not count as caught, or prints the case that catches it. */
async function plant(copy: string, fault: Fault): Promise<string | undefined> {
  const source = readFileSync(join(copy, fault.file), 'utf8');
  const parts = source.split(fault.right);
  if (parts.length !== 2) return `${fault.file} must contain \`${fault.right}\` exactly once`;
  const args = [...matrixOptions(), ...(values.whole ? [] : fault.slice)];
  const failure = await firstFailure(copy, fault, parts.join(fault.wrong), args);
  if (!failure) return 'no case notices it';
  if (failure.batched) return `only a batch notices it: ${describe(failure)}`;
  const again = [failure.case, `--config=${failure.configuration}`];
  if (await firstFailure(copy, fault, source, again)) return `${failure.case} fails without it too`;
  console.log(`${fault.name}: caught by ${describe(failure)}`);
  return undefined;
}

const unknown = positionals.find((name) => !faults.some((fault) => fault.name === name));
if (unknown) {
  console.error(
    `error: no fault is named ${unknown}; there are ${faults.map(({ name }) => name).join(', ')}`,
  );
  process.exit(2);
}
await Workshop.open(async (workshop) => {
  for (const fault of faults) {
    if (positionals.length > 0 && !positionals.includes(fault.name)) continue;
    const copy = join(workshop.scratch, fault.name);
    copyProject(copy);
    const problem = await plant(copy, fault);
    if (problem === undefined) continue;
    console.log(`${fault.name}: NOT CAUGHT: ${problem}`);
    process.exitCode = 1;
  }
});
