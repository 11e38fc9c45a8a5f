// The names in `import` and `macro(...)` lines, which are no expressions.

import { attempt, type Checker } from '../../check/core/context.ts';
import type { Declaration } from '../../check/declarations/declarations.ts';
import type { ModuleSymbol } from '../../check/modules/modules.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Declarations } from './declared.ts';
import { Certainty, type Sighting } from './findings.ts';
import type { Interest } from './interest.ts';

function* namesIn(
  module: ModuleSymbol,
): Generator<[syntax.Name, () => readonly Declaration[] | undefined]> {
  for (const link of [...module.imports, ...module.localImports])
    for (const name of link.node.symbols ?? [])
      yield [name, () => link.module().exported(name.text)];
  for (const entry of module.tree.entries)
    if (entry.kind === 'macroRegistration')
      yield [entry.name, () => module.declared(entry.name.text)];
}

export function sightingsInImports(
  checker: Checker,
  interest: Interest,
  declarations: Declarations,
): Sighting[] {
  const sightings: Sighting[] = [];
  for (const module of checker.modulesByFile.values()) {
    if (!interest.watches(module.tree.file)) continue;
    for (const [{ text: name, span }, find] of namesIn(module)) {
      if (!interest.wants(name)) continue;
      const group = attempt(find) ?? [];
      const targets = group.flatMap((each) => declarations.of(each.candidate ?? each.name) ?? []);
      const certainty = targets.length > 0 ? Certainty.sure : Certainty.lost;
      sightings.push({ name, span, role: 'read', targets, certainty });
    }
  }
  return sightings;
}
