// Compiled macros. An entry lists every file that its build read or looked for, so that it can be
// checked without parsing any of them.

import type { CheckHost } from '../../check/core/host.ts';
import type { SourceFile } from '../../source/file.ts';
import { type BuildCache, hashOf } from '../../system/cache.ts';

/** A place where an import was looked for. */
export interface Input {
  readonly packageName: string;
  readonly path: string;
  readonly file: SourceFile | undefined;
  /** The number of the file in the compiled code. */
  readonly id: number | undefined;
}

export interface CompiledMacro {
  readonly code: Uint8Array;
  readonly homeId: number;
  readonly inputs: readonly Input[];
  readonly isPure: boolean;
}

interface Manifest extends Pick<CompiledMacro, 'homeId' | 'isPure'> {
  readonly inputs: readonly (Omit<Input, 'file'> & { readonly hash: string })[];
}

/** The path is part of the code too, in its failure messages. */
function hashOfFile(file: SourceFile | undefined): string {
  return file ? hashOf([file.path, file.text]) : '';
}

export function readMacro(
  cache: BuildCache,
  key: string,
  sources: CheckHost,
): CompiledMacro | undefined {
  const entry = cache.read(key);
  if (!entry) return undefined;
  const end = entry.indexOf('\n');
  const manifest: Manifest = JSON.parse(entry.toString('utf8', 0, end));
  const inputs: Input[] = [];
  for (const { packageName, path, id, hash } of manifest.inputs) {
    const file = sources.readSource(packageName, path);
    if (hashOfFile(file) !== hash) return undefined;
    inputs.push({ packageName, path, id, file });
  }
  return { ...manifest, code: entry.subarray(end + 1), inputs };
}

export function writeMacro(
  cache: BuildCache,
  key: string,
  { code, homeId, inputs, isPure }: CompiledMacro,
): void {
  const manifest: Manifest = {
    homeId,
    isPure,
    inputs: inputs.map(({ file, ...input }) => ({ ...input, hash: hashOfFile(file) })),
  };
  cache.write(key, Buffer.concat([Buffer.from(`${JSON.stringify(manifest)}\n`), code]));
}
