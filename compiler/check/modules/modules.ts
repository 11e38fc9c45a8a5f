// A module's names: what it declares, what it imports and what it offers to importers.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { attempt, type Checker, type Context, giveUp, later, withScope } from '../core/context.ts';
import { failIfLost } from '../core/damage.ts';
import { type Entity, typeEntity } from '../core/entities.ts';
import { isInFocus } from '../core/focus.ts';
import { generation, libraryPackage } from '../core/host.ts';
import { lazy } from '../core/lazy.ts';
import { type CallMacro, isCallMacro } from '../core/macro-hooks.ts';
import { boolLiteral, zero } from '../core/nodes.ts';
import { noteLookup } from '../core/tracker.ts';
import {
  checkGroup,
  type Declarable,
  type Declaration,
  declareDefinition,
  resolveGroup,
} from '../declarations/declarations.ts';
import { declareUnittest, FunctionSymbol } from '../declarations/functions.ts';
import { openScope, type Query, type Scope } from '../names/scopes.ts';
import { closeNames } from '../names/suggestions.ts';
import { activeEntries } from '../names/versions.ts';
import { intType, nullType, stringType } from '../typed/types.ts';
import { importedModule, isTrusted, libraryModule } from './loader.ts';

export interface ImportLink {
  readonly node: syntax.Import;
  /** The names that it has been found to offer. */
  readonly found: Set<string>;
  readonly isPublic: boolean;
  readonly symbols: ReadonlySet<string> | undefined;
  module(): ModuleSymbol;
}

type Table = Map<string, Declaration[]>;

export class ModuleSymbol {
  readonly checker: Checker;
  readonly packageName: string;
  readonly tree: syntax.Module;
  readonly generated: syntax.GeneratedContents | undefined;
  readonly callMacros: readonly CallMacro[];
  readonly imports: ImportLink[] = [];
  readonly localImports: ImportLink[] = [];
  readonly unittests: FunctionSymbol[] = [];
  readonly declarations: Declaration[] = [];
  /** Latest first. Each `macro(fn);` line starts a table, which hides those above it. */
  private readonly tables: Table[] = [];
  private readonly publicImports: ImportLink[] = [];
  private readonly importedNames = new Map<string, readonly Declaration[] | undefined>();
  private readonly madeGroups = new Map<object, Declaration[]>();
  /** Absent if the check has no focus. */
  private readonly focusedNames: Set<string> | undefined;
  /** At the end of the module. */
  context: Context;

  constructor(
    checker: Checker,
    packageName: string,
    tree: syntax.Module,
    generated?: syntax.GeneratedContents,
  ) {
    this.checker = checker;
    this.packageName = packageName;
    this.tree = tree;
    this.generated = generated;
    this.focusedNames = checker.options.focus && new Set();
    this.callMacros = tree.activeMacros.filter(isCallMacro);
    this.context = {
      checker,
      module: this,
      scope: this.nextScope(),
      fn: FunctionSymbol.standIn(tree.name),
      returns: undefined,
      loop: undefined,
      elseLabel: undefined,
      dollar: undefined,
      unevaluated: false,
      insideOf: none,
      prefix: () => tree.name.text,
      declaresLocals: false,
      origin: undefined,
      diagnostics: checker.diagnostics,
    };
  }

  get checkedWhole(): boolean {
    return !this.generated && !isTrusted(this.checker, this.tree.file, this.packageName);
  }

  start(): void {
    for (const entry of activeEntries(this.context, this.tree.entries)) {
      try {
        this.add(entry);
      } catch (error) {
        giveUp(this.context, error);
      }
    }
    if (this.checkedWhole) this.checkAll();
  }

  /** Queues the checking of everything in it. A rebuild may find late that this is needed. */
  checkAll(): void {
    const { context } = this;
    for (const link of this.imports) {
      if (isInFocus(this.checker, link.node.span)) later(context, () => checkImport(context, link));
    }
    for (const table of this.tables) {
      for (const [name, group] of table) {
        if (this.focusedNames?.has(name) ?? true) checkGroup(context, group);
      }
    }
    for (const test of this.unittests) {
      if (isInFocus(this.checker, test.span)) later(context, () => test.body());
    }
  }

  private add(entry: Exclude<syntax.ModuleEntry, { kind: 'version' }>): void {
    const { context } = this;
    if (entry.kind === 'import') {
      if (entry.macro) return;
      const link = importLink(context, entry);
      this.imports.push(link);
      if (link.isPublic) this.publicImports.push(link);
    } else if (entry.kind === 'unittest') {
      this.unittests.push(declareUnittest(context, entry, this.unittests.length));
    } else if (entry.kind === 'pragma') {
      applyPragma(this.checker, entry);
    } else if (entry.kind === 'macroRegistration') {
      this.context = withScope(context, this.nextScope());
    } else {
      const declaration = declareDefinition(context, entry);
      const table = this.tables[0];
      table.set(entry.name.text, extended(table.get(entry.name.text), declaration));
      this.declarations.push(declaration);
      if (isInFocus(this.checker, entry.span)) this.focusedNames?.add(entry.name.text);
    }
  }

  private nextScope(): Scope {
    this.tables.unshift(new Map());
    const tables = [...this.tables];
    return openScope(undefined, {
      find: (query) => {
        noteLookup(query.context, this, query.name, query.span);
        const own = this.declared(query.name, tables);
        if (own) return resolveGroup(own, query);
        const predefined = predefinedName(query.name, query.span);
        if (predefined) return predefined;
        const imported = this.imported(query.name);
        return imported && resolveGroup(imported, query);
      },
      findLast: lastResort,
      names: () => [
        ...this.declarations.map(({ name }) => name.text),
        ...this.imports.flatMap((link) => [...(link.symbols ?? link.module().publicNames())]),
      ],
    });
  }

  declared(name: string, tables = this.tables): readonly Declaration[] | undefined {
    for (let index = 0; index < tables.length; index++) {
      const group = tables[index].get(name);
      if (group) return group;
    }
    const made = this.generated?.lookup?.(name);
    if (!made || made.kind === 'import') return undefined;
    // A header can offer one declaration under several names.
    const comesLast = this.generated?.comesLast?.(name) ?? false;
    const yields = comesLast || isNewToHeaders(made);
    const group = this.madeGroups.get(made) ?? [
      { ...declareDefinition(this.context, made), yields, comesLast },
    ];
    this.madeGroups.set(made, group);
    this.tables[0]?.set(name, group);
    return group;
  }

  private imported(name: string): readonly Declaration[] | undefined {
    const known = this.importedNames.get(name);
    if (known || this.importedNames.has(name)) return known;
    // An editor is better served by the other imports than by none, if one of them is faulty.
    const past = this.checker.observer && searchPastFaults(this.imports, name);
    const found = past ?? searchImports(this.imports, name, new Set());
    this.importedNames.set(name, found);
    return found;
  }

  exported(name: string, visited = new Set<ModuleSymbol>()): readonly Declaration[] | undefined {
    if (visited.has(this)) return undefined;
    visited.add(this);
    const own = this.declared(name)?.filter((declaration) => declaration.isPublic);
    if (own?.length) return own;
    return this.publicImports.length > 0
      ? searchImports(this.publicImports, name, visited)
      : undefined;
  }

  publicNames(): string[] {
    return this.declarations.filter(({ isPublic }) => isPublic).map(({ name }) => name.text);
  }
}

function searchImports(
  links: readonly ImportLink[],
  name: string,
  visited: Set<ModuleSymbol>,
): readonly Declaration[] | undefined {
  let yielding: readonly Declaration[] | undefined;
  for (let index = 0; index < links.length; index++) {
    const link = links[index];
    if (link.symbols && !link.symbols.has(name)) continue;
    const found = link.module().exported(name, visited);
    if (found) link.found.add(name);
    if (found && (link.symbols || !found[0]?.yields)) return widened(links, index, name) ?? found;
    if (!yielding || (found && yielding[0].comesLast && !found[0].comesLast)) yielding = found;
  }
  return yielding;
}

function searchPastFaults(
  links: readonly ImportLink[],
  name: string,
): readonly Declaration[] | undefined {
  const search = (among: readonly ImportLink[]) =>
    attempt(() => searchImports(among, name, new Set()));
  return search(links) ?? search(links.filter((link) => attempt(link.module)));
}

/** `std.collections` has these for all ranges, and older modules for strings or arrays only. */
const widenedNames = new Set(['sort', 'join', 'contains', 'indexOf']);

/**
 * The wider form of a name that the library module at `index` has, if a later import offers it:
 * `import std.string; import std.collections;` must not hide the `join` that takes a range.
 */
function widened(
  links: readonly ImportLink[],
  index: number,
  name: string,
): readonly Declaration[] | undefined {
  if (!widenedNames.has(name) || links[index].module().packageName !== libraryPackage) {
    return undefined;
  }
  const offersIt = (link: ImportLink): boolean => {
    const { packageName, tree } = link.module();
    const isWider = packageName === libraryPackage && tree.name.text === 'std.collections';
    return isWider && (link.symbols?.has(name) ?? true);
  };
  return links
    .slice(index + 1)
    .find(offersIt)
    ?.module()
    .exported(name);
}

/** Neat 0.7 skips these in a C header, so an old program means a later import by their names. */
function isNewToHeaders(node: Declarable): boolean {
  if (node.kind === 'externFunction') return node.variadic || node.linkName !== undefined;
  if (node.kind === 'alias') return node.target.kind === 'macroExpression';
  return node.kind === 'function' || node.kind === 'template' || node.kind === 'externVariable';
}

function importLink(context: Context, node: syntax.Import): ImportLink {
  return {
    node,
    found: new Set(),
    isPublic: node.visibility === 'public',
    symbols: node.symbols && new Set(node.symbols.map((symbol) => symbol.text)),
    module: lazy(context, node.span, 'this import', () =>
      importedModule(context.module, node.module),
    ),
  };
}

/** Fails with the reason if `module` is a C header that has the name, but could not import it. */
export function refuseIfLeftOut(module: ModuleSymbol, name: string, span: Span): void {
  const reason = module.generated?.whyAbsent?.(name);
  if (reason)
    fail(span, `\`${name}\` of \`${module.tree.name.text}\` cannot be used from Neat: ${reason}`);
}

function checkImport(context: Context, link: ImportLink): void {
  const { node } = link;
  const module = link.module();
  for (const { text, span } of node.symbols ?? []) {
    noteLookup(context, context.module, text, span);
    if (module.exported(text)) continue;
    refuseIfLeftOut(module, text, span);
    failIfLost(module.checker, text);
    const problem = module.declared(text) ? `keeps \`${text}\` private` : `has no \`${text}\``;
    fail(span, `module \`${node.module.name}\` ${problem}`, {
      help: closeNames(text, module.publicNames(), span),
    });
  }
}

/** An import in a function or a class, which hides what is declared before it. */
export function bindImport(context: Context, node: syntax.Import): Scope {
  const link = importLink(context, node);
  later(context, () => checkImport(context, link));
  context.module.localImports.push(link);
  const find = (query: Query, last: boolean): Entity | undefined => {
    noteLookup(query.context, context.module, query.name, query.span);
    const found = searchImports([link], query.name, new Set());
    return found && (last || !found[0].comesLast) ? resolveGroup(found, query) : undefined;
  };
  return openScope(context.scope, {
    find: (query) => find(query, false),
    findLast: (query) => find(query, true),
    names: () => link.symbols ?? link.module().publicNames(),
  });
}

function applyPragma(checker: Checker, { name, args, span }: syntax.Pragma): void {
  if (name.text !== 'lib' && name.text !== 'framework') {
    fail(name.span, `unknown pragma \`${name.text}\``, {
      help: ['a module can have `pragma(lib, "name");`'],
    });
  }
  const [argument, ...rest] = args;
  if (argument?.kind !== 'string' || rest.length > 0) {
    fail(span, `\`pragma(${name.text})\` takes one plain string literal`);
  }
  // Frameworks exist only on macOS, which is no target.
  if (name.text === 'lib' && !checker.libraries.includes(argument.bytes)) {
    checker.libraries.push(argument.bytes);
  }
}

function predefinedName(name: string, span: Span): Entity | undefined {
  switch (name) {
    case 'string':
      return typeEntity(stringType);
    case 'true':
    case 'false':
      return boolLiteral(name === 'true', span);
    case 'null':
      return zero(nullType, span);
    case '__GENERATION__':
      return { kind: 'integer', type: intType, span, value: BigInt(generation), literal: true };
    default:
      return undefined;
  }
}

/** Programs for Neat 0.7 use `print` and `free` without importing them. */
function lastResort(query: Query): Entity | undefined {
  if (query.name !== 'print' && query.name !== 'free') return undefined;
  const found = libraryModule(query.context.checker, 'neat.runtime.prelude').exported(query.name);
  return found && resolveGroup(found, query);
}

/** A name of the library that a language construct stands for. */
export function libraryEntity(context: Context, module: string, name: string, span: Span): Entity {
  const found = libraryModule(context.checker, module).declared(name);
  if (!found) fail(span, `the library module \`${module}\` lacks \`${name}\``);
  return resolveGroup(found, { name, purpose: 'any', context, span });
}
