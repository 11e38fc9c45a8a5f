// Which cases may share an executable. The compiler optimizes by what it learns of the whole
// program, so one case with a thread would make the counts of all the others atomic.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Case, mustBeRefused } from '../corpus/case.ts';
import { headerText } from '../corpus/header.ts';
import { projectRoot } from '../project.ts';

const threads = /\b(std\.thread|c\.pthread|c\.windows)\b|\b(pthread_create|CreateThread)\b/;

/** A case is of the first kind whose sign is in its code or in that of its support modules. */
const signs = {
  threads,
  counts: /\.base\b(?!\s*[;:])|\bcast\s*\((u?long|u?int|size_t)\s*\*+\)|refcount/,
  pointers: /\.(ptr|base)\b|\bcast\s*\([^)]*(\*|\[\])\s*\)|\b__(destroy|take|leak)\b|\bfree\b/,
  c: /\bextern\s*\(C\)|\bc_header\b|\bimport\s+(package\(\w+\)\.)?c\.|\bpragma\b/,
  hooks: /~this\b|\bthis\s*\(this\)/,
};

/** These flags mean the same to a module, whether or not it is the program's root. */
const sharedFlag = /^-(O|release|I.+|l\w+|-?version=\w+|-check-leaks)$/;

const plainMain = /^void main\(\)/m;
const looksAtItself = /\bcurrentProcessPath\b|\/proc\/self\/(exe|cmdline)|\bGetCommandLine/;

/** Cases with the same key can be built together. There is none for a case that must be alone. */
export function batchKey(testCase: Case): string | undefined {
  const { header, name, folder } = testCase;
  const { flags = [] } = header;
  if (testCase.defect || testCase.root || mustBeRefused(testCase)) return undefined;
  if (header.alone || header.args || !flags.every((flag) => sharedFlag.test(flag)))
    return undefined;
  const code = codeOf(testCase.source);
  // The batch drops no result of `main`, and passes it no arguments.
  if (!/^[A-Za-z_]\w*$/.test(name) || !plainMain.test(code)) return undefined;
  if (code.match(/\bmain\s*\(/g)?.length !== 1) return undefined;

  const own = withImports([code], folder).join('\n');
  if (looksAtItself.test(own)) return undefined;
  const library = withImports([own], join(projectRoot, 'std'));
  const kind = library.some((module) => threads.test(module))
    ? 'threads'
    : Object.entries(signs).find(([, sign]) => sign.test(own))?.[0];
  return JSON.stringify([folder, kind, flags, header['c-files']]);
}

function codeOf(source: string): string {
  return source.slice(headerText(source).length).replace(/^\s*\/\/.*$/gm, '');
}

/** Adds the code of the modules below `folder` that these import, directly or not. */
function withImports(codes: readonly string[], folder: string): string[] {
  const found = new Set(codes);
  for (const code of found) {
    for (const [, name] of code.matchAll(/\bimport\s+(?:package\(\w+\)\.)?([\w.]+)/g)) {
      found.add(readModule(join(folder, `${name.replaceAll('.', '/')}.nt`)));
    }
  }
  return [...found];
}

const modules = new Map<string, string>();

function readModule(path: string): string {
  const code = modules.get(path) ?? (existsSync(path) ? codeOf(readFileSync(path, 'utf8')) : '');
  modules.set(path, code);
  return code;
}
