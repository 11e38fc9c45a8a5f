/** Runs the built compiler, for the tests that need whole Neat programs. */
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';

const bundle = fileURLToPath(new URL('../../../dist/neat.cjs', import.meta.url));

export const backends = ['llvm', 'c'] as const;

export function neat(cwd: string, ...args: string[]): { stdout: string; stderr: string } {
  return execaSync(process.execPath, [bundle, ...args], { cwd });
}
