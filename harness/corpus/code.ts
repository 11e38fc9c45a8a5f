// The code that a case is made of, as far as its text tells without a compiler.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../project.ts';
import type { Case } from './case.ts';
import { headerText } from './header.ts';

const threads = /\b(std\.thread|c\.pthread|c\.windows)\b|\b(pthread_create|CreateThread)\b/;

/** The code of the case and of its support modules. */
export function ownCode({ source, root, folder }: Case): string {
  return withImports(codeOf(source), root ?? folder).join('\n');
}

/** Whether the case can start a thread, by itself or through the library. */
export function usesThreads(testCase: Case): boolean {
  return withImports(ownCode(testCase), join(projectRoot, 'std')).some((code) =>
    threads.test(code),
  );
}

/** Whether it imports another case of its folder, by itself or through a support module. */
export function importsNeighbour(testCase: Case): boolean {
  return importsIn(ownCode(testCase)).some(
    (name) => name !== testCase.name && existsSync(join(testCase.folder, `${name}.nt`)),
  );
}

/** The source without its header and its lines of comment. */
export function codeOf(source: string): string {
  return source.slice(headerText(source).length).replace(/^\s*\/\/.*$/gm, '');
}

/** Adds the code of the modules below `folder` that it imports, directly or not. */
function withImports(start: string, folder: string): string[] {
  const found = new Set([start]);
  for (const code of found) {
    for (const name of importsIn(code)) {
      found.add(readModule(join(folder, `${name.replaceAll('.', '/')}.nt`)));
    }
  }
  return [...found];
}

function importsIn(code: string): string[] {
  return [...code.matchAll(/\bimport\s+(?:package\(\w+\)\.)?([\w.]+)/g)].map(([, name]) => name);
}

const modules = new Map<string, string>();

function readModule(path: string): string {
  const code = modules.get(path) ?? (existsSync(path) ? codeOf(readFileSync(path, 'utf8')) : '');
  modules.set(path, code);
  return code;
}
