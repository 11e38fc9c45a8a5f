// Reads the declarations of a file without running anything, for outlines and lists of names.

import { cImportMacro } from '../macro/cimport/macro.ts';
import { standardMacros } from '../macro/standard/registry.ts';
import type { SourceFile } from '../source/file.ts';
import { parseModule } from '../syntax/module.ts';
import type { SoundBodies } from '../syntax/sound-bodies.ts';
import type * as syntax from '../syntax/tree.ts';

const standard = standardMacros(
  cImportMacro({
    system: 'linux',
    preprocess: () => ({ failure: 'this tree is not for checking' }),
    complaints: () => '',
    linkWith() {},
  }),
);

export function isStandardMacroModule(name: string): boolean {
  return standard.has(name);
}

const trees = new WeakMap<SourceFile, syntax.Module>();

/** Without `soundBodies` the file is trusted to have no syntax error. */
export function inertTreeOf(file: SourceFile, soundBodies?: SoundBodies): syntax.Module {
  const tree =
    trees.get(file) ??
    parseModule(file, {
      bodies: soundBodies ? 'releasable' : 'deferred',
      soundBodies,
      importMacros: ({ name }) => standard.get(name) ?? [],
      registerMacros: () => [],
    }).module;
  trees.set(file, tree);
  return tree;
}
