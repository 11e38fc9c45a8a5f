// The front end on a text held in memory, with the real standard library behind it.

import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type CheckHost, libraryPackage } from '../check/core/host.ts';
import type { MacroHost } from '../check/core/macro-hooks.ts';
import { type CheckResult, checkProgram } from '../check/program.ts';
import { standardMacros } from '../macro/standard/registry.ts';
import { decodeSource } from '../source/decode.ts';
import { fail } from '../source/diagnostic.ts';
import type { SourceFile } from '../source/file.ts';

export const projectFolder = fileURLToPath(new URL('../..', import.meta.url));

const filesOnDisk = new Map<string, SourceFile | undefined>();

/** Runs no macro of a user. */
export function macroHostOf(builtIns: ReturnType<typeof standardMacros>): MacroHost {
  return {
    sources: new Map(),
    builtIn: (name) => builtIns.get(name),
    register: (name) => fail(name.span, 'a macro needs a process of its own'),
    combine: (active) => active,
    attach() {},
  };
}

const macros = macroHostOf(standardMacros({}));

/** `path` is relative to the project. What the text imports is among `others`, by path, or beside it. */
export function checkText(
  path: string,
  text: string,
  others: Record<string, string> = {},
): CheckResult {
  const file = { id: 0, path: basename(path), text };
  // The trees of the files on disk serve again, but not those of earlier texts.
  for (const known of macros.sources.keys()) if (known.id === file.id) macros.sources.delete(known);
  const host: CheckHost = {
    packageNamed(name) {
      if (name === libraryPackage) return { name, dependencies: [] };
      return name === 'src' ? { name, dependencies: [libraryPackage] } : undefined;
    },
    readSource(packageName, within) {
      if (packageName === 'src' && within === file.path) return file;
      if (packageName === 'src' && within in others)
        return { id: 0, path: within, text: others[within] };
      const relative = join(packageName === 'src' ? dirname(path) : 'std', within);
      const absolute = join(projectFolder, relative);
      if (!filesOnDisk.has(relative) && existsSync(absolute)) {
        filesOnDisk.set(
          relative,
          decodeSource(filesOnDisk.size + 1, relative, readFileSync(absolute)),
        );
      }
      return filesOnDisk.get(relative);
    },
  };
  return checkProgram(host, {
    root: { file, packageName: 'src', path: file.path },
    versions: new Set(['linux']),
    needsMain: true,
    macros,
    unittestPackages: new Set(),
  });
}
