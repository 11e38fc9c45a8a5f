// A project of texts in memory, with the real library behind it, and markers in those texts.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import { type CheckHost, libraryPackage } from '../../check/core/host.ts';
import { checkProgram } from '../../check/program.ts';
import { cImportMacro } from '../../macro/cimport/macro.ts';
import { preprocess } from '../../macro/cimport/tests/oracle.ts';
import { quoteMacro } from '../../macro/quotes/quasiquote.ts';
import { standardMacros } from '../../macro/standard/registry.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { parseModule } from '../../syntax/module.ts';
import type { Module } from '../../syntax/tree.ts';
import { macroHostOf, projectFolder } from '../../tests/memory-build.ts';
import type { CheckRequest, Project } from '../project.ts';

const builtIns = new Map(
  standardMacros(
    cImportMacro({
      system: 'linux',
      preprocess: (header) => ({ text: preprocess('linux', `#include <${header}>\n`) }),
      complaints: () => '',
      linkWith() {},
    }),
  ),
).set('std.macro.quasiquoting', [quoteMacro]);

const macros = macroHostOf(builtIns);

let lastId = 0;
const fileOf = (path: string, text: string): SourceFile => ({ id: lastId++, path, text });

const library = new Map(
  globSync('**/*.nt', { cwd: join(projectFolder, 'std'), posix: true }).map((path) => [
    path,
    fileOf(`std/${path}`, readFileSync(join(projectFolder, 'std', path), 'utf8')),
  ]),
);
const libraryFiles = new Set(library.values());

const trees = new WeakMap<SourceFile, Module>();

function treeOf(file: SourceFile): Module {
  const host = {
    bodies: 'deferred' as const,
    importMacros: ({ name }: { name: string }) => builtIns.get(name) ?? [],
    registerMacros: () => [],
  };
  if (!trees.has(file)) trees.set(file, parseModule(file, host).module);
  return trees.get(file) as Module;
}

/** The texts are by path. Those under `dep/` make up a dependency. */
export class MemoryProject implements Project {
  readonly own = new Map<string, SourceFile>();
  private readonly dependency = new Map<string, SourceFile>();

  constructor(texts: Record<string, string>) {
    for (const file of macros.sources.keys())
      if (!libraryFiles.has(file)) macros.sources.delete(file);
    for (const [path, text] of Object.entries(texts)) {
      if (path.startsWith('dep/')) this.dependency.set(path.slice(4), fileOf(path, text));
      else this.own.set(path, fileOf(path, text));
    }
  }

  private packages(own = this.own) {
    return { src: own, dep: this.dependency, [libraryPackage]: library };
  }

  check({ observer, files = [...this.own.values()], focus, texts }: Partial<CheckRequest>) {
    const changed = new Map(
      [...(texts ?? [])].map(([file, text]) => [file, fileOf(file.path, text)]),
    );
    const current = (file: SourceFile) => changed.get(file) ?? file;
    const packages = this.packages(
      new Map([...this.own].map(([path, file]) => [path, current(file)])),
    );
    const host: CheckHost = {
      packageNamed: (name) => ({ name, dependencies: ['dep', libraryPackage] }),
      readSource: (name, path) => packages[name]?.get(path),
    };
    const [root, ...otherRoots] = files
      .map(current)
      .map((file) => ({ file, packageName: 'src', path: file.path }));
    return checkProgram(host, {
      root,
      otherRoots,
      wholeFiles: new Set(files.map(current)),
      focus,
      observer,
      versions: new Set(['linux']),
      needsMain: false,
      macros,
      unittestPackages: new Set(),
    });
  }

  ownModules() {
    return [...this.own.values()].map(treeOf);
  }

  importable() {
    return Object.entries(this.packages()).flatMap(([packageName, files]) =>
      [...files].map(([path, file]) => ({
        name: path.slice(0, -'.nt'.length).replaceAll('/', '.'),
        packageName,
        tree: () => treeOf(file),
      })),
    );
  }
}

export const prelude = `module main;
macro import std.macro.assert;
macro import std.macro.listcomprehension;
`;

/** `‸` is a cursor, and `«name»` marks a word. `main` follows the prelude, in main.nt. */
export function marked(main: string, others: Record<string, string> = {}) {
  const written = Object.entries({ 'main.nt': prelude + main, ...others });
  const plain = (text: string) => text.replace(/[‸«»]/g, '');
  const project = new MemoryProject(
    Object.fromEntries(written.map(([path, text]) => [path, plain(text)])),
  );
  const spansOf = (pattern: RegExp): Span[] =>
    written.flatMap(([path, text]) =>
      [...text.matchAll(pattern)].map((match) => {
        const start = plain(text.slice(0, match.index)).length;
        const file = project.own.get(path) as SourceFile;
        return { file, start, end: start + plain(match[0]).length };
      }),
    );
  const cursors = spansOf(/‸/g).map(({ file, start }) => [project, file, start] as const);
  return { project, cursors, cursor: cursors[0], marks: spansOf(/«.*?»/g) };
}
