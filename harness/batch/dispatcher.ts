import type { Case } from '../corpus/case.ts';

export const dispatcherName = 'conformance_batch';

/** The name of each folder's package. The first is `case`, as it is for a case alone. */
export function packagesOf(cases: readonly Case[]): Map<string, string> {
  const folders = [...new Set(cases.map(({ folder }) => folder))];
  return new Map(folders.map((folder, index) => [folder, `case${index || ''}`]));
}

/**
 * A module that imports the cases, and runs the one that its argument selects. It takes no address
 * and makes no object, so it adds nothing to what a compiler learns about the whole program.
 */
export function dispatcher(cases: readonly Case[]): string {
  const packages = packagesOf(cases);
  const entries = cases.map(({ name, folder }, index) => {
    const module = `package(${packages.get(folder)}).${name}`;
    return `void run${index}() { import ${module} : main; main(); }`;
  });
  const main = `void main(string[] args) {\n${choice(0, cases.length)}\n}`;
  return [`module ${dispatcherName};`, ...entries, main, ''].join('\n');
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
function choice(from: number, to: number): string {
  if (to - from === 1) return `run${from}();`;
  const middle = (from + to) >> 1;
  return `if (args[1].length <= ${middle}) { ${choice(from, middle)} }\nelse { ${choice(middle, to)} }`;
}
