// `--emit`: the program as one of the stages sees it.

import * as ir from '../ir/index.ts';
import { expansions } from '../macro/user/expansion.ts';
import { printModule } from '../syntax/print/source.ts';
import { printTree } from '../syntax/print/tree.ts';
import { readBytes } from '../system/files.ts';
import { step } from '../system/processes.ts';
import { type BuildJob, codegenOptions, generateJob, lowerJob } from './back-end.ts';
import { reviewOutcome, unitCommand } from './native/objects.ts';
import { findToolchain } from './native/toolchain.ts';
import type { Session } from './session.ts';

const actions: Readonly<Record<string, readonly string[]>> = {
  'llvm-opt': ['-S', '-emit-llvm', '-fno-discard-value-names'],
  asm: ['-S'],
  obj: ['-c'],
};

function wholeUnit(session: Session, job: BuildJob, backend: 'llvm' | 'c'): string {
  return generateJob(session, job, codegenOptions(job.settings, { backend })).units[0].text;
}

export async function emitStage(
  session: Session,
  job: BuildJob,
  stage: string,
): Promise<string | Buffer> {
  const { program, settings } = job;
  if (stage === 'ast') return printTree(program.mainModule.tree);
  if (stage === 'expanded') return printModule(program.mainModule.tree, expansions);
  if (stage === 'ir') return ir.printModule(lowerJob(session, job).module);
  if (stage === 'llvm' || stage === 'c') return wholeUnit(session, job, stage);

  const toolchain = findToolchain(session, settings);
  const compiler = { toolchain, options: codegenOptions(settings, toolchain) };
  const output = session.scratch.path(stage);
  const text = wholeUnit(session, job, toolchain.backend);
  const command = unitCommand(settings, compiler, text, [...actions[stage], '-o', output]);
  reviewOutcome(session, job, toolchain.compiler, await session.runner.perform(step(command)));
  return readBytes(output);
}
