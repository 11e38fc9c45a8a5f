// Which cases may share an executable. The compiler optimizes by what it learns of the whole
// program, so one case with a thread would make the counts of all the others atomic.
import { type Case, mustBeRefused, readExpectation } from '../corpus/case.ts';
import { codeOf, importsNeighbour, ownCode, usesThreads } from '../corpus/code.ts';
import { entryOf } from './dispatcher.ts';

/** A case without threads is of the first kind whose sign is in its own code. */
const signs = {
  counts: /\.base\b(?!\s*[;:])|\bcast\s*\((u?long|u?int|size_t)\s*\*+\)|refcount/,
  pointers: /\.(ptr|base)\b|\bcast\s*\([^)]*(\*|\[\])\s*\)|\b__(destroy|take|leak)\b|\bfree\b/,
  c: /\bextern\s*\(C\)|\bc_header\b|\bimport\s+(package\(\w+\)\.)?c\.|\bpragma\b/,
  hooks: /~this\b|\bthis\s*\(this\)/,
};

/** These flags mean the same to a module, whether or not it is the program's root. */
const sharedFlag = /^-(O|release|I.+|l\w+|-?version=\w+|-check-leaks)$/;

const looksAtItself = /\bcurrentProcessPath\b|\/proc\/self\/(exe|cmdline)|\bGetCommandLine/;

/**
 * Cases of one folder with the same key can be built together. There is no key for a case that must
 * be alone.
 */
export function batchKey(testCase: Case): string | undefined {
  const { header, name } = testCase;
  const { flags = [] } = header;
  if (testCase.defect || testCase.root) return undefined;
  if (header.alone || header.args || !flags.every((flag) => sharedFlag.test(flag)))
    return undefined;
  if (!/^[A-Za-z_]\w*$/.test(name)) return undefined;
  const kind = mustBeRefused(testCase) ? kindOfRefusal(testCase) : kindOfProgram(testCase);
  return kind && JSON.stringify([kind, flags, header['c-files'], librariesOf(testCase)]);
}

// A library is linked for the whole batch, so a case that forgot its own would find a neighbour's.
function librariesOf(testCase: Case): string[] {
  const pragmas = ownCode(testCase).matchAll(/\bpragma\s*\(\s*lib\s*,\s*"(.*?)"/g);
  return [...new Set([...pragmas].map(([, library]) => library))].sort();
}

// Macros and headers may read files, and the name of a source file is relative to the folder.
const needsFolder =
  /\bsupport\b|\bc_header\b|\bneat\.|\bstd\.macro\.(easymacro|quasiquoting)\b|__RANGE__|__CALLER__|\.nt\b|\bpackage\(case\)/;

/** Whether the case means the same when the compiler works in another folder than its own. */
export function isPortable(testCase: Case): boolean {
  const { header, source } = testCase;
  if (mustBeRefused(testCase) || header['c-files'] || header.stderr) return false;
  if (header.flags?.some((flag) => flag.startsWith('-I'))) return false;
  return !needsFolder.test(`${codeOf(source)}${readExpectation(testCase, '.out') ?? ''}`);
}

// A batch can show that an error is there, but not that it is the only one. Nor can it show whose
// it is: a case that misuses a template of its neighbour draws an error in the neighbour's file.
function kindOfRefusal(testCase: Case): string | undefined {
  const { marks, warnings, header } = testCase;
  const isExact = marks.length > 1 || warnings.length > 0 || readExpectation(testCase, '.err');
  return isExact || header.error || importsNeighbour(testCase) ? undefined : 'refusal';
}

function kindOfProgram(testCase: Case): string | undefined {
  if (!entryOf(testCase)) return undefined;
  const own = ownCode(testCase);
  if (looksAtItself.test(own)) return undefined;
  if (usesThreads(testCase)) return 'threads';
  return Object.entries(signs).find(([, sign]) => sign.test(own))?.[0] ?? 'plain';
}
