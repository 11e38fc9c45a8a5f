// Writes the summary of a program that has been lowered. That of a patch includes its base's.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import { objectOf } from '../../check/typed/types.ts';
import { appendTo } from '../../source/lists.ts';
import type { Effect } from '../analysis/effects.ts';
import { ownerOf } from '../analysis/hierarchy.ts';
import { type Callee, indirectCallees } from '../analysis/outside.ts';
import type { Reached } from '../analysis/survey.ts';
import type { Lowering } from '../emit/lowering.ts';
import type { Row, Tables } from '../values/method-tables.ts';
import { nameOfDropped } from './base.ts';
import type { Keys } from './keys.ts';
import type { KnownClass, KnownTest, Node, Summary, TableEntry } from './summary.ts';

/** Whether code could tell a patched program from one that is built whole. */
export function canBePatched({ literalCounts, survey, writes }: Lowering): boolean {
  return !literalCounts && !writes.hasStrayAnswers && !survey.facts.handsOutReferences;
}

/** Each once, and nothing in place of an empty list, which keeps a summary short. */
function distinct<Item>(items: readonly Item[] | undefined): Item[] | undefined {
  if (items === undefined || items.length === 0) return undefined;
  return items.length === 1 ? [items[0]] : [...new Set(items)];
}

function union(earlier: readonly string[] = [], later: readonly string[]): string[] {
  return [...new Set([...earlier, ...later])];
}

class Summarizer {
  private readonly lowering: Lowering;
  private readonly tables: Tables;
  private readonly keys: Keys;
  private readonly linkName: (name: string) => string;
  private readonly nodes: Node[];
  private readonly indexes = new Map<Callee, number>();
  private readonly effects: Map<Effect, number>;
  private readonly callees = new Map<number, number[]>();
  private readonly ownEffects = new Map<number, number[]>();
  private readonly users = new Map<Fn, number[]>();

  constructor(lowering: Lowering, tables: Tables, keys: Keys, linkName: Summarizer['linkName']) {
    const { base } = lowering;
    this.lowering = lowering;
    this.tables = tables;
    this.keys = keys;
    this.linkName = linkName;
    this.nodes = base ? [...base.graph.nodes] : indirectCallees.map(() => ({ isDispatcher: true }));
    this.effects = new Map(base?.effects.map((effect, index) => [effect, index]));
  }

  write(): Summary {
    const { base, survey, drops, writes, classList } = this.lowering;
    const earlier = base?.summary;
    this.writeNodes();
    const observable = [...survey.instances.keys()].filter((decl) =>
      survey.endIsObservable(objectOf(decl)),
    );
    const namesOf = (decls: Iterable<ClassDecl>) => [...decls].map((decl) => decl.qualifiedName);
    return {
      generation: earlier ? earlier.generation + 1 : 0,
      facts: survey.facts,
      classes: this.describeClasses(),
      tests: [...(earlier?.tests ?? []), ...this.describeTests()],
      nodes: this.nodes,
      effects: [...this.effects.keys()],
      unittests: this.lowering.unittests().map(({ name }) => this.linkName(name)),
      classLists: union(earlier?.classLists, classList === undefined ? [] : [classList]),
      exposed: earlier?.exposed ?? writes.exposedEffects(),
      listedKeys: earlier?.listedKeys ?? [...survey.listedKeys].map(qualifiedTypeName),
      weaklyReferenced: union(earlier?.weaklyReferenced, namesOf(survey.weaklyReferenced)),
      observable: union(earlier?.observable, namesOf(observable)),
      droppedWithHooks: union(earlier?.droppedWithHooks, drops.typesWithHooks().map(nameOfDropped)),
    };
  }

  private indexOf(callee: Callee): number {
    if (typeof callee === 'number') return callee;
    if (typeof callee === 'string') return indirectCallees.indexOf(callee);
    const index =
      this.indexes.get(callee) ?? this.lowering.base?.nodeOf(callee) ?? this.nodes.push({}) - 1;
    this.indexes.set(callee, index);
    return index;
  }

  private effectIndex(effect: Effect): number {
    const index = this.effects.get(effect) ?? this.effects.size;
    this.effects.set(effect, index);
    return index;
  }

  private writeNodes(): void {
    const { survey, writes, pointers } = this.lowering;
    const { nodes, keys } = this;
    writes.callers.forEach((callers, callee) => {
      const index = this.indexOf(callee);
      for (const caller of callers) appendTo(this.callees, this.indexOf(caller), index);
    });
    writes.directCauses.forEach((causes, effect) => {
      const index = this.effectIndex(effect);
      for (const cause of causes) appendTo(this.ownEffects, this.indexOf(cause), index);
    });
    survey.functions.forEach(({ named }, fn) => {
      const index = this.indexOf(fn);
      for (const other of named) if (!keys.ofFunction(other)) appendTo(this.users, other, index);
      if (fn.parent && survey.functions.has(fn.parent)) {
        appendTo(this.users, fn, this.indexOf(fn.parent));
      }
    });
    survey.functions.forEach((reached, fn) => {
      nodes[this.indexOf(fn)] = this.describeFunction(fn, reached);
    });
    pointers.forEach((name, fn) => {
      const index = this.indexOf(fn);
      nodes[index] = { ...nodes[index], pointer: this.linkName(name) };
    });
    for (const callee of indirectCallees) this.extendDispatcher(callee, {});
    writes.dispatchers.forEach((dispatcher, method) => {
      this.extendDispatcher(dispatcher, {
        key: keys.ofDispatcher(method),
        site: keys.sites.at(method.span)?.id,
        slot: this.tables.methodSlots.get(method) ?? this.lowering.base?.slotOf(method),
      });
    });
  }

  private extendDispatcher(callee: Callee, news: Node): void {
    const index = this.indexOf(callee);
    const { callees = [] } = this.nodes[index];
    this.nodes[index] = {
      ...news,
      isDispatcher: true,
      callees: distinct([...callees, ...(this.callees.get(index) ?? [])]),
      effects: distinct(this.ownEffects.get(index)),
    };
  }

  private describeFunction(fn: Fn, { quoted, finder }: Reached): Node {
    const { program, functions, writes } = this.lowering;
    const { sites } = this.keys;
    const index = this.indexOf(fn);
    const former = this.nodes[index];
    const [key, site, name] = [this.keys.ofFunction(fn), sites.at(fn.span), functions.get(fn)];
    // What the compiler writes itself has no lines.
    const foreign = site ? quoted.filter(({ file }) => !program.isLibrary(file)) : [];
    return {
      key,
      symbol: key && name && this.linkName(name),
      site: key === site?.id ? undefined : site?.id,
      isInBody: (site && fn.span.start >= site.bodyStart) || undefined,
      quoted: distinct(foreign.flatMap((span) => sites.at(span)?.id ?? [])),
      callees: distinct(this.callees.get(index)),
      effects: distinct(this.ownEffects.get(index)),
      effectOnSelf: writes.effectOnSelf(fn) || undefined,
      assumes: this.describeAssumptions(fn),
      maker:
        former.key || key === undefined || site?.isSingle ? former.maker : this.makerOf(finder),
      users: key === undefined && !this.runsUnnamed(fn) ? distinct(this.users.get(fn)) : undefined,
      pointer: former.pointer,
    };
  }

  private describeAssumptions(fn: Fn): Node['assumes'] {
    const answers = this.lowering.writes.answers.get(fn);
    if (!answers) return undefined;
    return [...answers].flatMap(([effect, callees]) =>
      [...callees].map(
        ([callee, has]) => [this.indexOf(callee), this.effectIndex(effect), Number(has)] as const,
      ),
    );
  }

  /** Whether it can run without being named: as a hook, or through a method table. */
  private runsUnnamed(fn: Fn): boolean {
    return this.lowering.survey.hooks.has(fn) || (ownerOf(fn) !== undefined && !fn.isConstructor);
  }

  private makerOf(finder: Fn | undefined): number | undefined {
    if (!finder) return undefined;
    if (this.keys.ofFunction(finder)) return this.indexOf(finder);
    return this.makerOf(this.lowering.survey.functions.get(finder)?.finder);
  }

  private describeClasses(): KnownClass[] {
    const { rows } = this.tables;
    const rewritten = new Set(rows.map(({ known }) => known));
    const others = this.lowering.base?.summary.classes.filter((it) => !rewritten.has(it)) ?? [];
    return [...others, ...rows.map((row) => this.describeClass(row))];
  }

  private describeClass({ decl, known, table, entries, testEntry }: Row): KnownClass {
    const { keys, linkName } = this;
    const written = Array.from(
      entries,
      (entry): TableEntry => (typeof entry === 'string' ? linkName(entry) : (entry ?? null)),
    );
    if (known) return { ...known, entries: written };
    const supertypes = decl?.lineage().flatMap((each) => {
      const key = keys.ofClass(each);
      return key === undefined ? [] : [[key, testEntry(each)] as const];
    });
    return {
      key: decl && keys.ofClass(decl),
      site: decl && keys.sites.at(decl.span)?.id,
      maker: decl && this.makerOf(this.lowering.survey.makers.get(decl)),
      table: linkName(table),
      entries: written,
      supertypes: Object.fromEntries(supertypes ?? []),
    };
  }

  private describeTests(): KnownTest[] {
    return this.tables.newTests.flatMap(({ root, target, slot }) => {
      const key = this.keys.ofClass(root);
      return key === undefined ? [] : [{ root: key, target: this.keys.ofClass(target), slot }];
    });
  }
}

export function summarize(
  lowering: Lowering,
  tables: Tables,
  keys: Keys,
  linkName: (name: string) => string,
): Summary {
  return new Summarizer(lowering, tables, keys, linkName).write();
}
