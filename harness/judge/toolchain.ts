import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execaSync } from 'execa';
import type { Configuration } from '../corpus/configurations.ts';
import { HarnessError } from '../project.ts';
import { splitWords } from './words.ts';

export interface Tool {
  readonly names: readonly string[];
  readonly debianPackage: string;
}

const versionedClangs = Array.from({ length: 16 }, (_, index) => `clang-${30 - index}`);
export const clang: Tool = { names: [...versionedClangs, 'clang'], debianPackage: 'clang' };
const oldestSupportedClang = 15;
const gcc: Tool = { names: ['gcc'], debianPackage: 'gcc' };
const mingw: Tool = { names: ['x86_64-w64-mingw32-gcc'], debianPackage: 'gcc-mingw-w64-x86-64' };
const muslGcc: Tool = { names: ['x86_64-linux-musl-gcc'], debianPackage: 'musl-tools' };
export const wine: Tool = { names: ['wine', 'wine64'], debianPackage: 'wine' };
export const wineServer: Tool = { names: ['wineserver'], debianPackage: 'wine' };

export function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A missing tool stops the run: skipping its configurations would pass without testing them. */
export function locate({ names, debianPackage }: Tool): string {
  for (const name of names) {
    const path = findOnPath(name);
    if (path) return path;
  }
  throw new HarnessError(`${names.at(-1)} was not found; install the package ${debianPackage}`);
}

/** The compiler for a case's extra C files: gcc whatever the backend, which tests the C ABI. */
export function cCompilerFor({ system, musl }: Configuration): Tool {
  if (musl) return muslGcc;
  return system === 'windows' ? mingw : gcc;
}

let installedClangs: string[] | undefined;

/** The newest clang does not count: with it, a run would claim two versions and test one. */
export function oldestClang(): Tool {
  installedClangs ??= versionedClangs.filter(findOnPath);
  const oldest = installedClangs.slice(1).at(-1);
  if (oldest) return { names: [oldest], debianPackage: oldest };
  throw new HarnessError('testing the oldest LLVM takes two clangs, such as clang-15 and clang-19');
}

/** The command that an environment variable holds: a path, or words such as `ccache gcc`. */
function commandIn(variable: string): string[] | undefined {
  const text = process.env[variable]?.trim();
  if (!text) return undefined;
  return isExecutable(text) ? [text] : splitWords(text);
}

function ask([program, ...args]: readonly string[], question: string): string {
  const options = { reject: false, env: { WINEDEBUG: '-all' } };
  return (execaSync(program, [...args, question], options).stdout ?? '').split('\n')[0];
}

/** The clang that our compiler picks, in the order that docs/command-line.md gives. */
function usedClang(): string[] {
  const named = commandIn('NEAT_CLANG');
  if (named) return named;
  const cc = commandIn('CC');
  const candidate = cc && ask(cc, '--version').includes('clang') ? cc : ['clang'];
  const version = Number.parseInt(ask(candidate, '-dumpversion'), 10);
  return version >= oldestSupportedClang ? candidate : [locate(clang)];
}

function commandOf(tool: Tool): string[] {
  return tool === clang ? usedClang() : [locate(tool)];
}

function toolsFor(configuration: Configuration): Tool[] {
  const { backend, system, oldestLlvm } = configuration;
  const llvm = oldestLlvm ? oldestClang() : clang;
  return [
    cCompilerFor(configuration),
    ...(backend === 'llvm' ? [llvm] : []),
    ...(system === 'windows' ? [wine] : []),
  ];
}

const versions = new Map<string, string>();

/** The first line of `--version` for each tool that the configurations need, by its name. */
export function toolVersions(configurations: readonly Configuration[]): Record<string, string> {
  const entries = configurations.flatMap(toolsFor).map((tool) => {
    const name = tool.names[tool.names.length - 1];
    const version = versions.get(name) ?? ask(commandOf(tool), '--version');
    versions.set(name, version);
    return [name, version];
  });
  const cc = commandIn('CC');
  return Object.fromEntries(cc ? [...entries, ['CC', ask(cc, '--version')]] : entries);
}
