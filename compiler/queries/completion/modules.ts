// Names from other modules: in an `import`, and where the import is still to be added.

import { attempt } from '../../check/core/context.ts';
import { libraryPackage } from '../../check/core/host.ts';
import { importedModule } from '../../check/modules/loader.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { type Edit, insertAfter } from '../../source/edits.ts';
import type { SourceFile } from '../../source/file.ts';
import { isWord } from '../../syntax/lexer/tokens.ts';
import { type Declaration, signatureOf } from '../../syntax/print/headings.ts';
import { addImport } from '../../syntax/recovery/import-edits.ts';
import type * as syntax from '../../syntax/tree.ts';
import { callableText, documentationOf } from '../descriptions.ts';
import { isDeclaration, kindOf, unconditionally } from '../outline.ts';
import type { ImportableModule } from '../project.ts';
import type { Completion } from '../results.ts';
import { assertion } from '../survey/built-ins.ts';
import { tokensOf } from '../words.ts';
import { type Items, Rank } from './items.ts';
import { fitOf } from './members.ts';
import type { Place } from './scope.ts';

function isInternal(module: ImportableModule): boolean {
  if (module.packageName !== libraryPackage) return false;
  return module.tree().doc?.includes('Internal to the library') ?? false;
}

const ownOffers = new WeakMap<syntax.Module, { own: Declaration[]; passed: syntax.Import[] }>();

/** What a module gives its importers. `follows` chooses among its `public import`s. */
function offersOf(
  module: ImportableModule,
  all: readonly ImportableModule[],
  follows: (module: ImportableModule) => boolean,
  seen = new Set<ImportableModule>(),
): Declaration[] {
  if (seen.has(module)) return [];
  seen.add(module);
  const tree = module.tree();
  let offers = ownOffers.get(tree);
  if (!offers) {
    const entries = unconditionally(tree.entries);
    const own = entries.filter(isDeclaration).filter((each) => each.visibility !== 'private');
    const imports = entries.filter((entry) => entry.kind === 'import');
    offers = { own, passed: imports.filter(({ visibility }) => visibility === 'public') };
    ownOffers.set(tree, offers);
  }
  const passed = offers.passed.flatMap(({ module: { name }, symbols }) => {
    const source = all.find((each) => each.name === name);
    const offered = source && follows(source) ? offersOf(source, all, follows, seen) : [];
    return offered.filter((each) => symbols?.some(({ text }) => text === each.name.text) ?? true);
  });
  return offers.own.concat(passed);
}

function itemOf(node: Declaration, rank: Rank): Completion {
  const [detail, doc] = [signatureOf(node), documentationOf(node)];
  return { label: node.name.text, kind: kindOf(node, false), detail, doc, rank };
}

export interface ImportLine {
  /** The words and dots before the one being typed, or after a `:` the module's whole name. */
  readonly path: string;
  /** Those before the cursor. Absent before the `:`. */
  readonly symbols: readonly string[] | undefined;
}

/** The import that the token `last` is a part of, as far as it goes. */
export function importUpTo(file: SourceFile, last: number): ImportLine | undefined {
  const { texts, kinds } = tokensOf(file);
  let first = last;
  const continues = (at: number) => isWord(kinds[at]) || /^[.,:()]$/.test(texts[at] ?? '');
  while (texts[first] !== 'import' && continues(first)) first--;
  if (texts[first] !== 'import' || isWord(kinds[last]) !== (last === first)) return undefined;
  const written = texts.slice(first + 1, last + 1).join('');
  const [path, symbols] = written.replace(/^package\(\w+\)\./, '').split(':');
  return path.includes('(') ? undefined : { path, symbols: symbols?.split(',') };
}

export function addImportables(
  items: Items,
  { path, symbols }: ImportLine,
  modules: readonly ImportableModule[],
): void {
  if (symbols) {
    const module = modules.find(({ name }) => name === path);
    for (const node of module ? offersOf(module, modules, () => true) : []) {
      const { text } = node.name;
      if (items.wants(text) && !symbols.includes(text)) items.add(itemOf(node, Rank.imported));
    }
    return;
  }
  for (const module of modules) {
    const label = module.name.slice(path.length);
    if (!module.name.startsWith(path) || !items.wants(label) || isInternal(module)) continue;
    const rank = module.packageName === libraryPackage ? Rank.imported : Rank.ownModule;
    const doc = documentationOf(module.tree());
    items.add({ label, kind: 'module', detail: `module ${module.name}`, doc, rank });
  }
}

/** After `module`. A file that is not saved yet is in no list, and goes by its own name. */
export function addOwnName(
  items: Items,
  file: SourceFile,
  modules: readonly ImportableModule[],
): void {
  const path = `.${file.path.replace(/\.nt$/, '').replace(/[/\\]/g, '.')}`;
  const own = modules.find((each) => path.endsWith(`.${each.name}`) && each.tree().file === file);
  items.addWords([own?.name ?? path.slice(path.lastIndexOf('.') + 1)], 'module', Rank.ownModule);
}

function lineEdits(file: SourceFile, line: string): readonly Edit[] | undefined {
  const added = addImport('', file, line);
  return typeof added === 'string' ? undefined : added.edits;
}

/** The edits that import a name of `module`. Nothing if all of it is imported already. */
function importer(
  { context }: Place,
  module: string,
): ((name: string) => readonly Edit[]) | undefined {
  const links = context.module.imports.filter(({ node }) => node.module.name === module);
  if (links.some(({ symbols }) => !symbols)) return undefined;
  const last = links[0]?.node.symbols?.at(-1);
  if (last) return (name) => [insertAfter(last.span, `, ${name}`)];
  let edits: readonly Edit[] | undefined;
  return () => {
    edits ??= lineEdits(context.module.tree.file, `import ${module};`) ?? [];
    return edits;
  };
}

/** Offered after a dot even before a letter is typed. */
const dotModules = ['std.algorithm', 'std.string'];
const offerLimit = 200;

/** With a `value`, only the functions that it can be passed to with a dot. */
export function addUnimported(
  place: Place,
  items: Items,
  modules: readonly ImportableModule[],
  value?: Expr,
): void {
  const { context, span } = place;
  const typed = items.typed.toLowerCase();
  const limit = items.list.length + offerLimit;
  for (const module of modules) {
    const { name } = module;
    const isOffered = module.packageName !== libraryPackage || /^(std|c)\.(?!macro\.)/.test(name);
    if (!isOffered || name === context.module.tree.name.text) continue;
    if (typed === '' && !(value && dotModules.includes(name))) continue;
    const editsFor = isInternal(module) ? undefined : importer(place, name);
    if (!editsFor) continue;
    const source = { kind: 'moduleName', span, packageName: undefined, name } as const;
    const offered = new Set<string>();
    for (const node of offersOf(module, modules, isInternal)) {
      const { text } = node.name;
      if (items.list.length >= limit) return;
      if (!text.toLowerCase().startsWith(typed) || !items.wants(text)) continue;
      if (offered.has(text) || text === 'main' || text === 'assert') continue;
      if (value) {
        if (kindOf(node, false) !== 'function') continue;
        const group = attempt(() => importedModule(context.module, source).exported(text));
        const own = group?.find((each) => each.name.span.start === node.name.span.start);
        if (!fitOf(context, value, own?.candidate)) continue;
      }
      offered.add(text);
      const item = itemOf(node, Rank.notImported);
      items.add({ ...item, detail: `${item.detail} (import ${name})`, extraEdits: editsFor(text) });
    }
  }
}

/** `assert` is a macro, which has no declaration. */
export function addAssert({ context }: Place, items: Items): void {
  const { file, activeMacros } = context.module.tree;
  if (!items.wants('assert')) return;
  const isOn = activeMacros.some(({ firstToken }) => firstToken === 'assert');
  const extraEdits = isOn ? undefined : lineEdits(file, 'macro import std.macro.assert;');
  const rank = isOn ? Rank.imported : Rank.notImported;
  const [detail, doc] = [callableText(assertion), assertion.doc];
  items.add({ label: 'assert', kind: 'function', detail, doc, rank, extraEdits });
}
