import { minimatch } from 'minimatch';
import { HarnessError } from '../project.ts';
import type { Case } from './case.ts';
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
  const { backend, system, optimize, sanitizer, musl } = configuration;
  return [
    `-backend=${backend}`,
    ...(system === 'windows' ? ['-target=windows'] : []),
    ...(musl ? ['-target=x86_64-linux-musl', '-static'] : []),
    ...(optimize ? ['-O'] : []),
    ...(sanitizer ? [`--sanitize=${sanitizer}`] : []),
  ];
}

export function appliesTo({ system, sanitizer }: Configuration, { header, source }: Case): boolean {
  if (header.targets && !header.targets.includes(system)) return false;
  // A program that stops midway releases nothing, and may stop by a fault on purpose.
  if (sanitizer && header.exit) return false;
  return sanitizer !== 'thread' || /\bstd\.thread\b|\bpthread/.test(source);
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

/** The configurations in which every case runs, however small the share of the others. */
export const plainLinux = 'llvm-linux,c-linux';
