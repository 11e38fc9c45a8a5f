import { minimatch } from 'minimatch';
import { HarnessError } from '../project.ts';
import type { Case } from './case.ts';
import { usesThreads } from './code.ts';
import type { System } from './header.ts';

export interface Configuration {
  readonly name: string;
  readonly backend: 'llvm' | 'c';
  readonly system: System;
  readonly optimize: boolean;
  readonly sanitizer?: 'address' | 'thread';
  /** Whether `CC` names the oldest installed clang, instead of leaving the choice open. */
  readonly oldestLlvm?: boolean;
  /** Whether the program is linked statically, with musl as its C library. */
  readonly musl?: boolean;
  /** Further flags for the compiler. */
  readonly flags?: readonly string[];
}

function withAndWithoutOptimizing(
  stem: string,
  suffix: string,
  settings: Omit<Configuration, 'name' | 'optimize'>,
): Configuration[] {
  return [
    { name: `${stem}${suffix}`, optimize: false, ...settings },
    { name: `${stem}-O${suffix}`, optimize: true, ...settings },
  ];
}

const llvmLinux = { backend: 'llvm', system: 'linux' } as const;

export const configurations: readonly Configuration[] = [
  ...withAndWithoutOptimizing('llvm-linux', '', llvmLinux),
  ...withAndWithoutOptimizing('c-linux', '', { backend: 'c', system: 'linux' }),
  ...withAndWithoutOptimizing('llvm-windows', '', { backend: 'llvm', system: 'windows' }),
  ...withAndWithoutOptimizing('c-windows', '', { backend: 'c', system: 'windows' }),
  ...withAndWithoutOptimizing('llvm-linux', '-asan', { ...llvmLinux, sanitizer: 'address' }),
  ...withAndWithoutOptimizing('llvm-linux', '-tsan', { ...llvmLinux, sanitizer: 'thread' }),
  ...withAndWithoutOptimizing('llvm-oldest-linux', '', { ...llvmLinux, oldestLlvm: true }),
  ...withAndWithoutOptimizing('llvm-linux', '-musl', { ...llvmLinux, musl: true }),
  { name: 'llvm-linux-plain', optimize: false, flags: ['--plain'], ...llvmLinux },
];

/** Resolves comma-separated names and globs; `all` is every configuration. */
export function pickConfigurations(patterns: readonly string[]): Configuration[] {
  const picked = patterns
    .flatMap((list) => list.split(','))
    .flatMap((pattern) => {
      const found = configurations.filter((c) => pattern === 'all' || minimatch(c.name, pattern));
      if (found.length > 0) return found;
      const names = configurations.map((c) => c.name).join(', ');
      throw new HarnessError(`no configuration matches \`${pattern}\`; there are ${names}`);
    });
  return configurations.filter((configuration) => picked.includes(configuration));
}

export function compilerFlags(configuration: Configuration): string[] {
  const { backend, system, optimize, sanitizer, musl, flags = [] } = configuration;
  return [
    `-backend=${backend}`,
    ...(system === 'windows' ? ['-target=windows'] : []),
    ...(musl ? ['-target=x86_64-linux-musl', '-static'] : []),
    ...(optimize ? ['-O'] : []),
    ...(sanitizer ? [`--sanitize=${sanitizer}`] : []),
    ...flags,
  ];
}

export function appliesTo({ system, sanitizer }: Configuration, testCase: Case): boolean {
  const { header } = testCase;
  if (header.targets && !header.targets.includes(system)) return false;
  return sanitizer !== 'thread' || (!header.exit && usesThreads(testCase));
}

/** The reason under `skip` or `known-failure`, if it holds in this configuration. */
export function excuse(
  key: 'skip' | 'known-failure',
  { header }: Case,
  { name }: Configuration,
): string | undefined {
  const holds = header[`${key}-in`]?.some((pattern) => minimatch(name, pattern)) ?? true;
  return holds ? header[key] : undefined;
}

/** The plainest configuration of a case, where its code is checked. Its own flags decide the rest. */
export function isHomeOf({ header }: Case, { name }: Configuration): boolean {
  const { emit, targets = ['linux'] } = header;
  return name === `${emit === 'c' ? 'c' : 'llvm'}-${targets[0]}`;
}

/**
 * The configurations in which every case runs, however small the share of the others. Among them is
 * each pair of a backend, a system and a level of optimization.
 */
export const coveringConfigurations =
  'llvm-linux,c-linux-O,llvm-windows-O,c-windows,llvm-linux-O-asan';
