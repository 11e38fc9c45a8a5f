// Which of the library's modules has a name, for the help that adds an import.

import type { SourceFile } from '../../source/file.ts';
import { parseModule } from '../../syntax/module.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Checker } from '../core/context.ts';
import { libraryPackage } from '../core/host.ts';

/** Beside `commonModules`, in the order in which they are searched. */
export const furtherModules = `text conv format collections fs io path env range regex random
  container.set container.deque container.sortedmap math.extra math.geometry math.matrix utf
  charset base64 hex sha256 duration datetime subprocess cli argparse csv json.convert json.number
  json.stream weak thread.job thread.channel thread.parallel net net.url net.http.client
  net.http.server net.http.router http.client socket socket.listener http range.iota`
  .split(/\s+/)
  .map((name) => `std.${name}`);

const trees = new WeakMap<SourceFile, syntax.Module>();

/** Loading the module would link its libraries, and might run its macros. */
function treeOf({ options }: Checker, file: SourceFile): syntax.Module {
  const tree =
    trees.get(file) ??
    parseModule(file, {
      bodies: 'deferred',
      importMacros: ({ name }) => options.macros.builtIn(name) ?? [],
      registerMacros: () => [],
    }).module;
  trees.set(file, tree);
  return tree;
}

function offers(checker: Checker, module: string, name: string): syntax.ModuleEntry[] {
  const file = checker.host.readSource(libraryPackage, `${module.replaceAll('.', '/')}.nt`);
  if (!file || !(file.text.includes(name) || file.text.includes('\npublic import '))) return [];
  return treeOf(checker, file).entries.flatMap((entry) => {
    if (entry.kind !== 'import') {
      const isPublic = 'visibility' in entry && entry.visibility !== 'private';
      return isPublic && entry.name.text === name ? [entry] : [];
    }
    // A part, such as `std.regex.sets`, is offered under the name of the whole.
    const isPart = entry.visibility === 'public' && entry.module.name.startsWith(`${module}.`);
    const isPassed = isPart && (entry.symbols?.some(({ text }) => text === name) ?? true);
    return isPassed ? offers(checker, entry.module.name, name) : [];
  });
}

export function furtherProvider(
  checker: Checker,
  name: string,
  fits: (declaration: syntax.ModuleEntry) => boolean,
): string | undefined {
  return furtherModules.find((module) => offers(checker, module, name).some(fits));
}
