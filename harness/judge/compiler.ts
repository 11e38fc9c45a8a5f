import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { HarnessError, projectRoot } from '../project.ts';
import { findOnPath } from './toolchain.ts';
import { splitWords } from './words.ts';

/** All that the harness knows of a compiler. */
export interface Compiler {
  readonly command: readonly string[];
  /** The files and folders that decide its behaviour. Results are cached only if they are known. */
  readonly files: readonly string[];
  /** Whether it was named by the user, so that nothing is known of its habits. */
  readonly foreign: boolean;
}

/** The compiler that `npm run build` has made in a checkout of this project. */
export function builtCompiler(root = projectRoot): Compiler {
  const bundle = join(root, 'dist', 'neat.cjs');
  if (!existsSync(bundle)) throw new HarnessError(`${bundle} is missing; run \`npm run build\``);
  const files = ['dist', 'std', 'runtime'].map((folder) => join(root, folder));
  return { command: [bundle], files, foreign: false };
}

export function compilerFromCommand(line: string, files: readonly string[] = []): Compiler {
  const [program, ...args] = splitWords(line);
  const path = program?.includes('/') ? resolve(program) : findOnPath(program ?? '');
  if (!path || !existsSync(path)) throw new HarnessError(`the compiler \`${line}\` was not found`);
  // The compiler runs in the folder of each case, where a relative path would lead nowhere.
  const anchored = args.map((word) =>
    /[./]/.test(word) && existsSync(word) ? resolve(word) : word,
  );
  const missing = files.find((file) => !existsSync(file));
  if (missing) throw new HarnessError(`${missing} does not exist`);
  return { command: [path, ...anchored], files: files.map((file) => resolve(file)), foreign: true };
}
