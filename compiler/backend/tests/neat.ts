/** Runs the built compiler, for the tests that need whole Neat programs. */

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';
import type { Workshop } from '../../../harness/judge/workshop.ts';

const bundle = fileURLToPath(new URL('../../../dist/neat.cjs', import.meta.url));

export const backends = ['llvm', 'c'] as const;

export function neat(cwd: string, ...args: string[]): { stdout: string; stderr: string } {
  return execaSync(process.execPath, [bundle, ...args], { cwd });
}

/** The lines that an executable in the workshop's folder prints, and then how it failed, if it did. */
export async function runProgram(
  workshop: Workshop,
  target: string,
  file: string,
): Promise<string[]> {
  const { scratch: cwd, wine } = workshop;
  const launcher = target === 'windows' ? await wine.launcher() : [];
  const [program, ...args] = [...launcher, join(cwd, file)];
  const { stdout, failed, shortMessage } = execaSync(program, args, {
    cwd,
    env: wine.env,
    reject: false,
  });
  return [...stdout.split(/\r?\n/), ...(failed ? [`${shortMessage}`] : [])];
}
