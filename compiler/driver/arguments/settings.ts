// What the flags say about the code to generate.

import { refuse } from '../../system/failure.ts';
import { sanitizers } from './flags.ts';
import { Arguments } from './parse.ts';

export interface Target {
  readonly system: 'linux' | 'windows';
  /** Only for a triple that needs a toolchain of its own, such as `x86_64-linux-musl`. */
  readonly customTriple?: string;
}

export const hostTarget: Target = { system: 'linux' };

export interface Settings {
  /** Absent leaves the choice to the tools that are installed. */
  readonly backend: 'llvm' | 'c' | undefined;
  readonly target: Target;
  readonly optimize: boolean;
  readonly release: boolean;
  readonly debugInfo: boolean;
  readonly sanitize: (typeof sanitizers)[number] | undefined;
  readonly checkLeaks: boolean;
  readonly nativeCpu: boolean;
  readonly fastMath: boolean;
  readonly remarks: boolean;
  readonly windowed: boolean;
  readonly linkStatically: boolean;
  readonly versions: readonly string[];
  readonly libraries: readonly string[];
  readonly linkerWords: readonly string[];
  readonly includeFolders: readonly string[];
  readonly extraCFlags: readonly string[];
  readonly llvmArgs: readonly string[];
  readonly disabledPasses: readonly string[];
  readonly plain: boolean;
  readonly printAfter: readonly string[];
}

const usualTriple = /^x86_64-((pc-|unknown-)?linux(-gnu)?|(w64|pc)-(mingw32|mingw|windows-gnu))$/;

function parseTarget(text: string): Target {
  if (text === 'linux' || text === 'windows') return { system: text };
  const windows = /-(mingw(32)?|windows-gnu)$/.test(text);
  if (!/^x86_64-[\w.-]+$/.test(text) || !(windows || text.includes('-linux'))) {
    refuse(
      `the target \`${text}\` is not supported`,
      'this compiler generates code for x86-64 only: use `-target linux` or `-target windows`',
    );
  }
  const system = windows ? 'windows' : 'linux';
  return usualTriple.test(text) ? { system } : { system, customTriple: text };
}

export function splitWords(text: string | undefined): string[] {
  return (text ?? '').split(/\s+/).filter(Boolean);
}

function chooseBackend(args: Arguments): Settings['backend'] {
  const emit = args.last('emit');
  if (emit === 'c') return 'c';
  if (emit === 'llvm' || emit === 'llvm-opt') return 'llvm';
  const backend = args.last('backend');
  if (backend === undefined) return args.has('llvm-args') ? 'llvm' : undefined;
  return backend === 'llvm' ? 'llvm' : 'c';
}

function refuseImpossible(args: Arguments, { target, sanitize, windowed, backend }: Settings) {
  if (args.has('m32')) {
    refuse('`-m32` is not supported: this compiler generates 64-bit code only', 'leave it out');
  }
  if (sanitize !== undefined && target.system === 'windows') {
    refuse('`--sanitize` is not supported for Windows', 'test a Linux build of the program');
  }
  if (sanitize !== undefined && args.has('static')) {
    refuse('`--sanitize` cannot be combined with `-static`', 'test a build without `-static`');
  }
  if (args.has('remarks') && !args.has('optimize')) refuse('`--remarks` needs `-O`');
  if (windowed && target.system !== 'windows') refuse('`-mwindows` needs `-target windows`');
  if (args.has('llvm-args') && backend === 'c') refuse('`--llvm-args` needs `-backend llvm`');
}

export function settingsOf(args: Arguments): Settings {
  const settings: Settings = {
    backend: chooseBackend(args),
    target: parseTarget(args.last('target') ?? 'linux'),
    optimize: args.has('optimize'),
    release: args.has('release'),
    debugInfo: args.has('g'),
    sanitize: sanitizers.find((name) => name === args.last('sanitize')),
    checkLeaks: args.has('check-leaks'),
    nativeCpu: args.has('march'),
    fastMath: args.has('fast-math'),
    remarks: args.has('remarks'),
    windowed: args.has('mwindows'),
    linkStatically: args.has('static'),
    versions: args.all('version'),
    libraries: args.all('l'),
    linkerWords: args.all('L'),
    includeFolders: args.all('I'),
    extraCFlags: splitWords(args.last('extra-cflags')),
    llvmArgs: [process.env.NEAT_LLVM_ARGS, ...args.all('llvm-args')].flatMap(splitWords),
    plain: args.has('plain'),
    disabledPasses: args.all('disable-pass').flatMap((list) => list.split(',')),
    printAfter: args.all('print-after'),
  };
  refuseImpossible(args, settings);
  return settings;
}

/** Macros run on this machine, whatever the target, and may call the program's C libraries. */
export function macroSettingsOf(args: Arguments): Settings {
  const program = settingsOf(args);
  const native = program.target.system === hostTarget.system && !program.target.customTriple;
  return {
    ...settingsOf(new Arguments()),
    backend: native && !args.has('emit') ? program.backend : undefined,
    versions: ['macro', ...args.all('macro-version')],
    libraries: native ? program.libraries : [],
    linkerWords: native ? program.linkerWords : [],
    includeFolders: program.includeFolders,
    extraCFlags: splitWords(args.last('macro-extra-cflags')),
    llvmArgs: [],
  };
}

export function versionsOf({ target, versions }: Settings): Set<string> {
  return new Set([
    ...(target.system === 'windows' ? ['windows', 'mingw'] : ['linux']),
    ...versions,
  ]);
}
