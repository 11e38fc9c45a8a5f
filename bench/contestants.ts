/** The ways in which each benchmark is built. */
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';
import { buildOnce, type CommandLine } from './executables.ts';

const benchFolder = join(fileURLToPath(import.meta.url), '..');
const programFolder = join(benchFolder, 'programs');

export interface Contestant {
  readonly name: string;
  /** What the executable is called with. */
  readonly args?: readonly string[];
  /** Builds a program, and returns the path of the executable. */
  build(program: string, scratch: string): string;
}

export const ownCompiler = join(benchFolder, '..', 'dist', 'neat.cjs');

export function neatWith(compiler: string, name: string, ...flags: string[]): Contestant {
  const build = (program: string, scratch: string): string => {
    const executable = join(scratch, `${program}-${name}`);
    const args = [compiler, ...flags, `${program}.nt`, '-o', executable];
    execaSync(process.execPath, args, { cwd: programFolder });
    return executable;
  };
  return { name, build };
}

export const release = neatWith(ownCompiler, 'release', '-backend=llvm', '-O', '-release');
export const checked = neatWith(ownCompiler, 'checked', '-backend=llvm', '-O');
export const gcc = neatWith(ownCompiler, 'gcc', '-backend=c', '-O', '-release');
/** `release`, with the two shares of `support.shares` one after the other. */
export const serial: Contestant = { ...release, name: 'serial', args: ['1'] };

function twin(
  name: string,
  [extension, sharedExtension]: readonly [string, string],
  command: (source: string, executable: string) => CommandLine,
): Contestant {
  const shared = readdirSync(join(programFolder, 'support'))
    .filter((file) => file.endsWith(sharedExtension))
    .map((file) => join('support', file));
  const build = (program: string): string => {
    const source = program + extension;
    const sources = [source, ...shared];
    return buildOnce(programFolder, sources, (executable) => command(source, executable));
  };
  return { name, build };
}

export const cpp = twin('C++', ['.cpp', '.h'], (source, executable) => [
  process.env.CXX || 'clang++-19',
  '-std=c++20',
  '-O3',
  '-fno-math-errno',
  '-DNDEBUG',
  '-pthread',
  ...['-include', 'mimalloc-new-delete.h', '-Wno-inline-new-delete'],
  source,
  ...['-o', executable],
  '-Wl,--as-needed',
  '-lmimalloc',
  '-labsl_hash',
  '-labsl_raw_hash_set',
]);

export const rust = twin('Rust', ['.rs', '.rs'], (source, executable) => [
  process.env.RUSTC || 'rustc',
  '--edition=2021',
  '-Copt-level=3',
  '-Ccodegen-units=1',
  '-Cpanic=abort',
  '-Cstrip=debuginfo',
  source,
  ...['-o', executable],
]);

export const d = twin('D', ['.d', '.d'], (source, executable) => [
  'ldc2',
  '-O3',
  '-release',
  '-i',
  '-singleobj',
  '-link-defaultlib-shared=false',
  source,
  `-of=${executable}`,
  '-defaultlib=phobos2-ldc,druntime-ldc,z',
]);

export const contestants = [cpp, rust, d, release, checked, gcc, serial];

export const programNames: readonly string[] = readdirSync(programFolder)
  .filter((file) => file.endsWith('.nt'))
  .map((file) => basename(file, '.nt'));

function imports(program: string, module: string): boolean {
  return readFileSync(join(programFolder, `${program}.nt`), 'utf8').includes(`import ${module}`);
}

/** Whether its work is in two shares that do not depend on each other. */
export function hasShares(program: string): boolean {
  return imports(program, 'support.shares');
}

export function hasThreads(program: string): boolean {
  return hasShares(program) || imports(program, 'std.thread');
}
