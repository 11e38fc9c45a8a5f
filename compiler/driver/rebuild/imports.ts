// The imports of the program's modules, by the numbers of their files.

import type { ImportLink, ModuleSymbol } from '../../check/modules/modules.ts';

export interface Import {
  readonly file: number;
  readonly isPublic: boolean;
  readonly symbols?: readonly string[] | undefined;
}

export interface Imports {
  readonly imports: readonly Import[];
  /** Those in functions and classes. */
  readonly localImports: readonly number[];
}

/** Gives nothing for a file that is no module of the user's. */
export type ImportGraph = (file: number) => Imports | undefined;

/** Nothing for a C header. */
function importOf({ module, isPublic, symbols }: ImportLink): Import[] {
  const { generated, tree } = module();
  return generated ? [] : [{ file: tree.file.id, isPublic, symbols: symbols && [...symbols] }];
}

export function topImportsOf({ imports }: ModuleSymbol): Import[] {
  return imports.flatMap(importOf);
}

export function localImportsOf({ localImports }: ModuleSymbol): number[] {
  return [...new Set(localImports.flatMap(importOf).map(({ file }) => file))];
}

/** `files`, and those whose names they pass on. */
export function withPublicImports(graph: ImportGraph, files: Iterable<number>): Set<number> {
  const all = new Set(files);
  for (const file of all) {
    for (const each of graph(file)?.imports ?? []) if (each.isPublic) all.add(each.file);
  }
  return all;
}

function importedBy(graph: ImportGraph, file: number): number[] {
  const { imports = [], localImports = [] } = graph(file) ?? {};
  return [...imports.map((each) => each.file), ...localImports];
}

/** Whether code in `file` can find the names of `other`. */
export function sees(graph: ImportGraph, file: number, other: number): boolean {
  return file === other || withPublicImports(graph, importedBy(graph, file)).has(other);
}

/** The user's modules that `root` leads to, each after those that it imports. */
export function importOrder(graph: ImportGraph, root: number): number[] {
  const seen = new Set<number>();
  const order: number[] = [];
  const visit = (file: number): void => {
    if (seen.has(file) || !graph(file)) return;
    seen.add(file);
    importedBy(graph, file).forEach(visit);
    order.push(file);
  };
  visit(root);
  return order;
}

/**
 * The user's modules in the order in which a whole build reads them. Nothing if that depends on
 * their code, as it does with a cycle of imports or with one in a function.
 */
export function readingOrder(graph: ImportGraph, root: number): number[] | undefined {
  const order = new Set<number>();
  const open = new Set<number>();
  const visit = (file: number): boolean => {
    const { imports, localImports } = graph(file) ?? {};
    if (!imports || order.has(file)) return !open.has(file);
    order.add(file);
    open.add(file);
    const isPlain = !localImports?.some(graph) && imports.every((each) => visit(each.file));
    open.delete(file);
    return isPlain;
  };
  return visit(root) ? [...order] : undefined;
}
