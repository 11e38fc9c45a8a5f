/** The ways in which each benchmark is built. */
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const benchFolder = join(fileURLToPath(import.meta.url), '..');
export const programFolder = join(benchFolder, 'programs');

export interface Contestant {
  readonly name: string;
  /** The command that builds a program. It runs in the folder of the programs. */
  build(program: string, executable: string): readonly [string, ...string[]];
}

export const ownCompiler = join(benchFolder, '..', 'dist', 'neat.cjs');

export function neatWith(compiler: string, name: string, ...flags: string[]): Contestant {
  return {
    name,
    build: (program, executable) => [
      process.execPath,
      compiler,
      ...flags,
      `${program}.nt`,
      '-o',
      executable,
    ],
  };
}

export const release = neatWith(ownCompiler, 'release', '-backend=llvm', '-O', '-release');
export const checked = neatWith(ownCompiler, 'checked', '-backend=llvm', '-O');
export const gcc = neatWith(ownCompiler, 'gcc', '-backend=c', '-O', '-release');

export const cpp: Contestant = {
  name: 'C++',
  build: (program, executable) => [
    process.env.CXX || 'clang++-19',
    '-std=c++20',
    '-O3',
    '-fno-math-errno',
    `${program}.cpp`,
    '-o',
    executable,
  ],
};

export const d: Contestant = {
  name: 'D',
  build: (program, executable) => [
    'ldc2',
    '-O3',
    '-release',
    '-i',
    '-singleobj',
    '-link-defaultlib-shared=false',
    `${program}.d`,
    `-of=${executable}`,
    '-defaultlib=phobos2-ldc,druntime-ldc,z',
  ],
};

export const contestants = [cpp, d, release, checked, gcc];

export const programNames: readonly string[] = readdirSync(programFolder)
  .filter((file) => file.endsWith('.nt'))
  .map((file) => basename(file, '.nt'));
