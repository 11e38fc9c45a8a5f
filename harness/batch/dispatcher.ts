import type { Case } from '../corpus/case.ts';
import { codeOf } from '../corpus/code.ts';

export const dispatcherName = 'conformance_batch';

/** The name of each folder's package. The first is `case`, as it is for a case alone. */
export function packagesOf(cases: readonly Case[]): Map<string, string> {
  const folders = [...new Set(cases.map(({ folder }) => folder))];
  return new Map(folders.map((folder, index) => [folder, `case${index || ''}`]));
}

/** The forms of `main` that a batch can call as the start of a program would. */
interface Entry {
  readonly mayFail: boolean;
  readonly takesArguments: boolean;
}

export function entryOf({ source }: Case): Entry | undefined {
  const code = codeOf(source);
  const form = /^(void|\(void \| Error\)) main\((string\[\] args)?\)/m.exec(code);
  if (!form || code.match(/\bmain\s*\(/g)?.length !== 1) return undefined;
  const entry = { mayFail: form[1] !== 'void', takesArguments: form[2] !== undefined };
  const hasOwnError = !/^import std\.error\b/m.test(code) || /\b(class|alias) Error\b/.test(code);
  // The number of arguments is the same in a batch, but the program's name is not.
  const readsArguments = /\bargs\b(?!\.length\b)/.test(code.replace(form[0], ''));
  if ((entry.mayFail && hasOwnError) || (entry.takesArguments && readsArguments)) return undefined;
  return entry;
}

/**
 * A module that imports the cases, and runs the one that its argument selects. It takes no address
 * and makes no object, so it adds nothing to what a compiler learns about the whole program.
 */
export function dispatcher(cases: readonly Case[]): string {
  const packages = packagesOf(cases);
  const entries = cases.map(entryOf);
  const mayFail = entries.some((entry) => entry?.mayFail);
  const calls = cases.map(({ name, folder }, index) => {
    const entry = entries[index];
    const call = `main(${entry?.takesArguments ? 'args[0 .. $ - 1]' : ''});`;
    const module = `package(${packages.get(folder)}).${name}`;
    return `import ${module} : main; ${entry?.mayFail ? 'return ' : ''}${call}`;
  });
  return [
    `module ${dispatcherName};`,
    ...(mayFail ? ['import std.error;'] : []),
    `${mayFail ? '(void | Error)' : 'void'} main(string[] args) {`,
    choice(calls, 0),
    '}\n',
  ].join('\n');
}

/** A module that only imports the cases, which is enough to have their errors reported. */
export function importer(cases: readonly Case[]): string {
  const imports = cases.map(({ name }) => `import package(case).${name};`);
  return [`module ${dispatcherName};`, ...imports, 'void main() { }', ''].join('\n');
}

/** The argument that selects a case: its length is the case's number, counted from 1. */
export function selector(index: number): string {
  return 'x'.repeat(index + 1);
}

// A balanced tree, since optimizers take the far end of a chain of `else if` for cold code.
function choice(calls: readonly string[], before: number): string {
  if (calls.length === 1) return calls[0];
  const half = calls.length >> 1;
  const first = choice(calls.slice(0, half), before);
  const second = choice(calls.slice(half), before + half);
  return `if (args[1].length <= ${before + half}) { ${first} }\nelse { ${second} }`;
}
