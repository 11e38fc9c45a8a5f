// Finds clang, gcc and their companions.

import fs from 'node:fs';
import path from 'node:path';
import { hashOf } from '../../system/cache.ts';
import { refuse } from '../../system/failure.ts';
import { statOf } from '../../system/files.ts';
import { type Command, findProgram } from '../../system/processes.ts';
import { type Settings, splitWords, type Target } from '../arguments/settings.ts';
import type { Session } from '../session.ts';

/** A program with the arguments that always come first. */
export type Tool = Pick<Command, 'program' | 'args'>;

export interface Toolchain {
  readonly backend: 'llvm' | 'c';
  /** Compiles what the backend prints. */
  readonly compiler: Tool;
  /** It also compiles the runtime and preprocesses headers, so the backends share those. */
  readonly linker: Tool;
  /** With the LLVM backend, the major version of `compiler`. */
  readonly clangVersion?: number;
}

const oldestClang = 15;
const mingwTriple = 'x86_64-w64-mingw32';
const installClang = 'install it: `sudo apt install clang-19`, or any version from 15 on';

export function invoke(tool: Tool, args: readonly string[], input?: Command['input']): Command {
  return { program: tool.program, args: [...tool.args, ...args], input };
}

/** A file's number and time of change are left out: copying a system image alters them. */
function versionOf(program: string): string {
  const stats = statOf(program);
  return stats ? `${fs.realpathSync.native(program)} ${stats.size} ${stats.mtimeMs}` : '';
}

/** Differs once the tool is replaced or upgraded. */
export function identityOf({ program, args }: Tool): string {
  const wrapped = args.map((word) => (word.startsWith('-') ? '' : (findProgram(word) ?? '')));
  return JSON.stringify([program, ...args, ...[program, ...wrapped].map(versionOf)]);
}

function toolAt(program: string | undefined): Tool | undefined {
  return program === undefined ? undefined : { program, args: [] };
}

function findVersioned(name: string, oldest: number): Tool | undefined {
  // Probing for each version is quicker than listing /usr/bin.
  for (let version = 30; version >= oldest; version--) {
    const program = findProgram(`${name}-${version}`);
    if (program !== undefined) return toolAt(program);
  }
  return undefined;
}

/** The variable holds a path, or a command with arguments such as `ccache gcc`. */
function toolFromEnvironment(variable: string): Tool | undefined {
  const text = process.env[variable]?.trim();
  if (!text) return undefined;
  const [name = '', ...args] = findProgram(text) === undefined ? splitWords(text) : [text];
  const program =
    findProgram(name) ??
    refuse(
      `\`${name}\`, which ${variable} names, was not found`,
      `install it or unset ${variable}`,
    );
  return { program, args };
}

function isClang({ program, args }: Tool): boolean {
  return [fs.realpathSync(program), program, ...args].some((word) =>
    path.basename(word).startsWith('clang'),
  );
}

function clangVersion(session: Session, clang: Tool): number {
  const named = /(?:clang|llvm)-(\d+)/.exec(fs.realpathSync(clang.program));
  if (named !== null) return Number(named[1]);
  const key = hashOf(['version', identityOf(clang)]);
  let answer = session.cache.read(key);
  if (answer === undefined) {
    answer = session.runner.runBlocking(invoke(clang, ['-dumpversion'])).stdout;
    if (answer.length > 0) session.cache.write(key, answer);
  }
  return Number.parseInt(answer.toString(), 10);
}

function findClang(session: Session, cc: Tool | undefined): Tool | undefined {
  const chosen = toolFromEnvironment('NEAT_CLANG');
  const candidate = chosen ?? (cc && isClang(cc) ? cc : toolAt(findProgram('clang')));
  if (candidate && !(clangVersion(session, candidate) < oldestClang)) return candidate;
  if (chosen) refuse('the clang that NEAT_CLANG names is too old', installClang);
  return findVersioned('clang', oldestClang);
}

function toolPrefix({ system, customTriple }: Target): string {
  const triple = customTriple ?? (system === 'windows' ? mingwTriple : undefined);
  return triple === undefined ? '' : `${triple}-`;
}

function findGcc(target: Target): Tool | undefined {
  const name = `${toolPrefix(target)}gcc`;
  const plain = toolAt(findProgram(name)) ?? findVersioned(name, 9);
  return plain ?? toolAt(findProgram(name === 'gcc' ? 'cc' : `${name}-posix`));
}

function missingGcc(target: Target): never {
  const debianPackage = target.system === 'windows' ? 'gcc-mingw-w64-x86-64' : 'gcc';
  return refuse(
    `\`${toolPrefix(target)}gcc\` was not found`,
    target.customTriple
      ? 'install the C toolchain of that target, or set CC to its compiler'
      : `install it: \`sudo apt install ${debianPackage}\``,
  );
}

/** The one that was installed with `clang`, which starts a quarter sooner. */
export function findLlc(clang: Tool): Tool | undefined {
  const real = fs.realpathSync(clang.program);
  const isPlain = clang.args.length === 0 && /\/(llvm|clang)[^/]*\/bin\/clang[-\d]*$/.test(real);
  return isPlain ? toolAt(findProgram(path.join(path.dirname(real), 'llc'))) : undefined;
}

export function findArchiver(target: Target): Tool {
  return (
    toolAt(findProgram(`${toolPrefix(target)}ar`) ?? findProgram('ar')) ??
    findVersioned('llvm-ar', oldestClang) ??
    refuse('`ar` was not found', 'install it: `sudo apt install binutils`')
  );
}

function forTarget(clang: Tool, { system, customTriple }: Target): Tool {
  const triple = customTriple ?? (system === 'windows' ? 'x86_64-w64-windows-gnu' : undefined);
  return triple ? { ...clang, args: [...clang.args, `--target=${triple}`] } : clang;
}

export function findToolchain(session: Session, settings: Settings): Toolchain {
  const { target } = settings;
  const native = toolPrefix(target) === '';
  // In a cross build, CC is the target's compiler and is of no use for macros.
  const crossBuild = settings.versions.includes('macro') && session.args.has('target');
  const cc = crossBuild ? undefined : toolFromEnvironment('CC');
  const found = settings.backend === 'c' ? undefined : findClang(session, cc);
  if (found === undefined) {
    if (settings.backend === 'llvm') {
      refuse(`clang ${oldestClang} or later was not found`, installClang, 'or use `-backend c`');
    }
    const gcc = cc ?? findGcc(target) ?? missingGcc(target);
    const compiler = isClang(gcc) ? forTarget(gcc, target) : gcc;
    return { backend: 'c', compiler, linker: compiler };
  }
  const clang = forTarget(found, target);
  // gcc links in less than half of clang's time, but each has its own sanitizer libraries.
  const preferred = cc && (native || !isClang(cc)) ? cc : findGcc(target);
  const linker = settings.sanitize ? clang : (preferred ?? (native ? clang : missingGcc(target)));
  return { backend: 'llvm', compiler: clang, linker, clangVersion: clangVersion(session, found) };
}
