/** What a build asks of the backends, and the flags that their output must be compiled with. */

export type Target = 'linux' | 'windows';

export interface CodegenOptions {
  readonly backend: 'llvm' | 'c';
  readonly target: Target;
  readonly optimize: boolean;
  /** `lines` is enough for backtraces and remarks; `full` adds variables and types. */
  readonly debugInfo: 'none' | 'lines' | 'full';
  readonly sanitize?: 'address' | 'thread';
  readonly nativeCpu?: boolean;
  readonly fastMath?: boolean;
  readonly remarks?: boolean;
  /** A later build may replace some of it. */
  readonly patchable?: boolean;
  /** The folder that relative source paths start from. */
  readonly directory?: string;
  /** The major version of the clang that compiles the LLVM IR, if it is known. */
  readonly clangVersion?: number;
}

export const targetTriples: Record<Target, string> = {
  linux: 'x86_64-pc-linux-gnu',
  windows: 'x86_64-w64-windows-gnu',
};

/** What a patch replaces must leave the executable, or a debugger would find it too. */
function sectionFlags({ patchable, debugInfo }: CodegenOptions, prefix: string): string[] {
  if (!patchable || debugInfo !== 'full') return [];
  return [`${prefix}function-sections`, `${prefix}data-sections`];
}

/** Spares LLVM the work that a debug build gains nothing from. */
function quickFlags({ debugInfo, clangVersion = 0 }: CodegenOptions): string[] {
  if (debugInfo !== 'lines') return [];
  // Reloads of spilled values would each get a row for line 0.
  const flags = ['-use-unknown-locations=Disable'];
  // The upgrade runs the verifier on the whole unit.
  if (clangVersion >= 17) flags.push('-disable-auto-upgrade-debug-info');
  return flags;
}

/** For `llc` to do as clang would with `compilerFlags`. Nothing if the build needs clang's passes. */
export function llcFlags(options: CodegenOptions): string[] | undefined {
  const { backend, target, optimize, sanitize, nativeCpu, fastMath, remarks } = options;
  if (backend !== 'llvm' || target !== 'linux') return undefined;
  if (optimize || sanitize || nativeCpu || fastMath || remarks) return undefined;
  return [
    '-O0',
    '-mcpu=x86-64',
    '-mattr=+sse4.2,+popcnt',
    '-fp-contract=off',
    '-mc-relax-all',
    '-relocation-model=pic',
    '-disable-verify',
    '-filetype=obj',
    ...sectionFlags(options, '-'),
    ...quickFlags(options),
  ];
}

function clangFlags(options: CodegenOptions): string[] {
  const flags = [`--target=${targetTriples[options.target]}`, '-Wno-override-module'];
  // By default a request to vectorize also lets LLVM reorder float sums.
  if (options.optimize) flags.push('-mllvm', '-hints-allow-reordering=false');
  // Long jumps throughout need no search for the shortest encoding.
  else flags.push('-mrelax-all', ...quickFlags(options).flatMap((flag) => ['-mllvm', flag]));
  if (options.remarks) {
    flags.push(...['', '-missed', '-analysis'].map((kind) => `-Rpass${kind}=loop-vectorize`));
  }
  return flags;
}

function gccFlags(options: CodegenOptions): string[] {
  const flags = ['-std=gnu11', '-Wno-psabi', '-fno-math-errno', '-fno-trapping-math'];
  // An access through a null pointer must stay, to stop the program there.
  if (options.optimize) flags.push('-fno-delete-null-pointer-checks');
  // A loop of a few instructions takes half as long again if it straddles two cache lines. One that
  // is entered in the middle starts at the target of a jump.
  if (options.optimize) flags.push('-falign-loops=32', '-falign-jumps=32');
  flags.push('-fno-stack-protector', '-fcf-protection=none');
  if (options.fastMath) flags.push('-fassociative-math', '-freciprocal-math', '-fno-signed-zeros');
  if (options.debugInfo !== 'none') flags.push(options.debugInfo === 'full' ? '-g' : '-g1');
  if (options.target === 'linux') flags.push('-fstack-clash-protection');
  // GCC cannot align the Windows stack for AVX, yet spills to it with aligned moves.
  else if (options.nativeCpu) flags.push('-Wa,-muse-unaligned-vector-move');
  if (options.remarks) flags.push('-fopt-info-vec-optimized-missed');
  return flags;
}

/** Every flag for compiling a unit with clang (LLVM IR) or gcc (C). */
export function compilerFlags(options: CodegenOptions): string[] {
  return [
    options.optimize ? '-O3' : '-O0',
    '-w',
    ...sectionFlags(options, '-f'),
    `-ffp-contract=${options.fastMath ? 'fast' : 'off'}`,
    ...(options.nativeCpu ? ['-march=native'] : ['-msse4.2', '-mpopcnt']),
    ...(options.sanitize ? [`-fsanitize=${options.sanitize}`, '-fno-omit-frame-pointer'] : []),
    ...(options.backend === 'llvm' ? clangFlags(options) : gccFlags(options)),
  ];
}

/** What the generated code itself needs from the link, after the objects. */
export function linkerFlags(options: CodegenOptions): string[] {
  return [...(options.sanitize ? [`-fsanitize=${options.sanitize}`] : []), '-lm'];
}
