// The syntax that is kept from one check to the next.

import type { KnownSource } from '../../check/core/macro-hooks.ts';
import { lineSpan, positionAt, type SourceFile, spanText } from '../../source/file.ts';
import type { ParsedModule } from '../../syntax/module.ts';
import { SoundBodies } from '../../syntax/sound-bodies.ts';
import type * as syntax from '../../syntax/tree.ts';
import { isStandardMacroModule } from '../inert-parse.ts';

export class Trees {
  /** By the number of the file, which all its texts share. */
  private readonly kept = new Map<number, KnownSource & { readonly parsed: ParsedModule }>();
  private readonly bodies = new Map<number, SoundBodies>();

  /** Offers the trees to a check. One whose text is outdated is never asked for. */
  lend(sources: Map<SourceFile, KnownSource>): void {
    for (const source of this.kept.values()) sources.set(source.parsed.module.file, { ...source });
  }

  /** `isCurrent` tells the project's files from those that macros have made up. */
  keep(sources: ReadonlyMap<SourceFile, KnownSource>, isCurrent: (file: SourceFile) => boolean) {
    for (const [file, { packageName, parsed }] of sources) {
      if (!parsed || parsed === this.kept.get(file.id)?.parsed || !isCurrent(file)) continue;
      if (dependsOnTextAlone(parsed)) this.kept.set(file.id, { packageName, parsed });
      else this.kept.delete(file.id);
    }
  }

  of(file: SourceFile): syntax.Module | undefined {
    const tree = this.kept.get(file.id)?.parsed.module;
    return tree?.file === file ? tree : undefined;
  }

  soundBodiesOf({ id }: SourceFile): SoundBodies {
    const bodies = this.bodies.get(id) ?? new SoundBodies();
    this.bodies.set(id, bodies);
    return bodies;
  }
}

/** The nodes of other macros belong to the process or to the check that has made them. */
function dependsOnTextAlone({ module, diagnostics }: ParsedModule): boolean {
  const { file, entries } = module;
  const hasFaultyMacroLine = diagnostics.some(
    ({ span }) =>
      span.file !== file ||
      /\bmacro\b/.test(spanText(lineSpan(file, positionAt(file, span.start).line))),
  );
  const hasOtherMacros = entries.some(
    (entry) =>
      entry.kind === 'macroRegistration' ||
      (entry.kind === 'import' && entry.macro && !isStandardMacroModule(entry.module.name)),
  );
  return !hasFaultyMacroLine && !hasOtherMacros;
}
