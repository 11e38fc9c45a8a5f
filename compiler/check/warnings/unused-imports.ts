// `unused-import`: an import that gives its module no name.

import { type Diagnostic, warningAt } from '../../source/diagnostic.ts';
import { type Edit, fix, remove, replace } from '../../source/edits.ts';
import { isWithin, type Span, spanText, spanWithin } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { libraryPackage } from '../core/host.ts';
import type { ImportLink, ModuleSymbol } from '../modules/modules.ts';
import { wordsIn } from './words.ts';

/** What a loop asks for, though the text does not name it. */
const impliedNames = ['empty', 'front', 'next'];

/** An import also brings the module's libraries and tests into the program. */
function hasOtherEffects(module: ModuleSymbol): boolean {
  if (module.generated) return true;
  if (module.packageName === libraryPackage)
    return module.checker.options.unittestPackages.has(libraryPackage);
  return module.unittests.length > 0 || module.tree.entries.some(({ kind }) => kind === 'pragma');
}

/** The words of `module` that an import could be there for. */
function wantedWords(module: ModuleSymbol, links: readonly ImportLink[]): Set<string> {
  const { file } = module.tree;
  const words = wordsIn(file);
  const lines = [module.tree.name.span, ...links.map(({ node }) => node.span)];
  const isInCode = (start: number) =>
    !lines.some((it) => isWithin({ file, start, end: start + 1 }, it));
  const wanted = [...words].filter(([, offsets]) => offsets.some(isInCode)).map(([word]) => word);
  return new Set(words.has('for') ? [...wanted, ...impliedNames] : wanted);
}

/** Takes a name out of the list after `:`, with one of its commas. */
function removeSymbol(symbols: readonly syntax.Name[], index: number): Edit {
  const { span } = symbols[index];
  const [start, end] =
    index > 0 ? [symbols[index - 1].span.end, span.end] : [span.start, symbols[1].span.start];
  return replace(spanWithin(span, start, end), '');
}

function unused(span: Span, what: string, edit: Edit): Diagnostic {
  return warningAt('unused-import', span, `${what} is imported, but never used`, {
    help: [fix('remove it', edit)],
  });
}

function judge({ node, module }: ImportLink, isUsed: (name: string) => boolean): Diagnostic[] {
  const { symbols = [], span } = node;
  const idle = symbols.filter(({ text }) => !isUsed(text));
  if (idle.length < symbols.length) {
    return idle.map((name) =>
      unused(name.span, `\`${name.text}\``, removeSymbol(symbols, symbols.indexOf(name))),
    );
  }
  if (hasOtherEffects(module())) return [];
  return [unused(span, `\`${node.module.name}\``, remove(span))];
}

export function unusedImports(module: ModuleSymbol): Diagnostic[] {
  // The driver writes such a module to reach all the others.
  if (module.tree.name.text === '__root') return [];
  const links = [...module.imports, ...module.localImports].filter(
    ({ node: { span } }) =>
      span.file === module.tree.file && /^(\w+\s+)?import\b/.test(spanText(span)),
  );
  const doubtful = links.filter(
    ({ isPublic, symbols, found }) => !isPublic && found.size < (symbols?.size ?? 1),
  );
  if (doubtful.length === 0) return [];
  const wanted = wantedWords(module, links);
  // A module's own name hides the imported one, unless a `version` may take it away.
  const isHidden = (name: string) => !wanted.has('version') && module.declared(name) !== undefined;
  return doubtful.flatMap((link) => {
    // An import in a template or a lambda has a link for each instance.
    const twins = links.filter(({ node }) => node === link.node);
    const isLocal = module.localImports.includes(link);
    const isUsed = (name: string): boolean =>
      twins.some(({ found }) => found.has(name)) ||
      (wanted.has(name) && (isLocal || !isHidden(name)));
    if (link.symbols) return judge(link, isUsed);
    const source = link.module();
    if (source.generated || twins.some(({ found }) => found.size > 0)) return [];
    const isNeeded = [...wanted].some((name) => isUsed(name) && source.exported(name));
    return isNeeded ? [] : judge(link, isUsed);
  });
}
