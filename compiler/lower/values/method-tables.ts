// The method tables of classes. Slots are claimed as code asks for them. A patch keeps the slots of
// the earlier builds, and defines anew each table that it touches.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import * as ir from '../../ir/index.ts';
import { lineageOf, ownerOf } from '../analysis/hierarchy.ts';
import { destroyerOf, interfaceOffset } from '../emit/class-layout.ts';
import { describeObject } from '../emit/debug-types.ts';
import { word } from '../emit/emitter.ts';
import { type Lowering, perProgram } from '../emit/lowering.ts';
import type { Base } from '../patches/base.ts';
import { demand, type KnownClass, type TableEntry } from '../patches/summary.ts';

export interface Row {
  /** Absent for a class of an earlier build that this one has no need to look at. */
  readonly decl: ClassDecl | undefined;
  readonly known: KnownClass | undefined;
  readonly table: string;
  readonly entries: (TableEntry | undefined)[];
  /** 0 unless the class is a `target`, and then 1 or the offset of that interface. */
  testEntry(target: ClassDecl): number;
}

function testEntry(decl: ClassDecl, target: ClassDecl): number {
  if (target.isInterface) return interfaceOffset(decl, target) ?? 0;
  return Number(lineageOf(decl).includes(target));
}

export class Tables {
  readonly rows: Row[] = [];
  /** These and `newTests` are without the slots of earlier builds. */
  readonly methodSlots = new Map<Fn, number>();
  readonly newTests: { root: ClassDecl; target: ClassDecl; slot: number }[] = [];
  private readonly lowering: Lowering;
  private readonly rowsOfClasses = new Map<ClassDecl | KnownClass, Row>();

  constructor(lowering: Lowering) {
    this.lowering = lowering;
    const { survey, base } = lowering;
    for (const decl of survey.classes) {
      const known = base?.knownClass(decl);
      const table = known?.table ?? lowering.symbol('table', decl, () => decl.qualifiedName);
      const isSettled = base?.hasTableOf(decl);
      const entries = known?.entries.slice(0, isSettled ? undefined : 1) ?? [
        destroyerOf(lowering, decl),
      ];
      const row = this.add({ decl, known, table, entries, testEntry: (it) => testEntry(decl, it) });
      if (base && !isSettled) this.fillEarlierSlots(base, decl, row);
    }
  }

  symbolOf(decl: ClassDecl): ir.SymbolAddress {
    const row = this.rowsOfClasses.get(decl);
    if (!row) throw new Error(`${decl.qualifiedName} is made, but was not found to have objects`);
    return ir.symbol(row.table);
  }

  methodSlot(method: Fn): number {
    const known = this.methodSlots.get(method) ?? this.lowering.base?.slotOf(method);
    if (known !== undefined) return known;
    const slot = this.claim(this.rowsUnder(ownerOf(method)), ({ decl }) =>
      this.entryFor(decl?.implementations.get(method)),
    );
    this.methodSlots.set(method, slot);
    return slot;
  }

  /** The slot that holds the `testEntry` for `target` in all classes that are a `root`. */
  testSlot(root: ClassDecl, target: ClassDecl): number {
    const known =
      this.newTests.find((it) => it.root === root && it.target === target) ??
      this.lowering.base?.knownTest(root, target);
    if (known) return known.slot;
    const slot = this.claim(this.rowsUnder(root), (row) => row.testEntry(target));
    this.newTests.push({ root, target, slot });
    return slot;
  }

  private add(row: Row): Row {
    this.rows.push(row);
    for (const key of [row.decl, row.known]) if (key) this.rowsOfClasses.set(key, row);
    return row;
  }

  private entryFor(implementation: Fn | undefined): TableEntry {
    return implementation ? this.lowering.functionSymbol(implementation).name : 0;
  }

  private fillEarlierSlots(base: Base, decl: ClassDecl, { entries }: Row): void {
    const fill = (slot: number, entry: TableEntry): void => {
      demand(entries[slot] === undefined, `\`${decl.qualifiedName}\` needs one slot for two uses`);
      entries[slot] = entry;
    };
    decl.implementations.forEach((implementation, method) => {
      const slot = base.slotOf(method);
      if (slot !== undefined) fill(slot, this.entryFor(implementation));
    });
    const supertypes = new Map(decl.lineage().map((each) => [base.keys.ofClass(each), each]));
    for (const { root, target, slot } of base.summary.tests) {
      const wanted = target === undefined ? undefined : supertypes.get(target);
      if (supertypes.has(root)) fill(slot, wanted ? testEntry(decl, wanted) : 0);
    }
  }

  private rowsUnder(supertype: ClassDecl | undefined): Row[] {
    if (!supertype) return [];
    const { survey, base } = this.lowering;
    const own = survey.instances.get(supertype) ?? [];
    const rows = own.flatMap((decl) => this.rowsOfClasses.get(decl) ?? []);
    if (!base) return rows;
    const earlier = base.knownInstancesOf(supertype).map((known) => {
      const { table, entries, supertypes } = known;
      const testEntry = (target: ClassDecl) => supertypes[base.keys.ofClass(target) ?? ''] ?? 0;
      return (
        this.rowsOfClasses.get(known) ??
        this.add({ decl: undefined, known, table, entries: [...entries], testEntry })
      );
    });
    return [...new Set([...rows, ...earlier])];
  }

  /** The first slot that is free in all of `rows`, filled with the `entry` of each. */
  private claim(rows: readonly Row[], entry: (row: Row) => TableEntry): number {
    let slot = 1;
    while (rows.some(({ entries }) => (entries[slot] ?? null) !== null)) slot++;
    for (const row of rows) row.entries[slot] = entry(row);
    return slot;
  }
}

export const tablesOf = perProgram((lowering) => new Tables(lowering));

/**
 * From this a debugger learns the real class of an object. Each field has the address of a method
 * table, and the type of a reference to that table's class. The lists of patches are numbered.
 */
function defineClassList(lowering: Lowering, classes: readonly ClassDecl[]): void {
  const earlier = lowering.base?.summary.classLists.length ?? 0;
  const name = earlier === 0 ? 'neat_classes' : `neat_classes_${earlier}`;
  const fields = classes.map((decl, index): ir.DebugField => {
    const target = describeObject(lowering, decl);
    return { name: `_${index}`, offset: index * 8, type: { kind: 'pointer', target } };
  });
  lowering.classList = name;
  lowering.module.globals.set(name, {
    name,
    align: 8,
    constant: true,
    exported: true,
    data: classes.map((decl) => tablesOf(lowering).symbolOf(decl)),
    debugType: { kind: 'struct', name, size: fields.length * 8, fields },
  });
}

/** Call it last, when no code will ask for another slot. */
export function defineMethodTables(lowering: Lowering): void {
  const { module, options } = lowering;
  const { rows } = tablesOf(lowering);
  const replaceable = options.patchable === true;
  for (const { table: name, known, entries } of rows) {
    const data = Array.from(entries, (entry) =>
      typeof entry === 'string' ? ir.symbol(entry) : word(entry ?? 0),
    );
    const exported = known !== undefined;
    module.globals.set(name, { name, align: 8, constant: true, data, exported, replaceable });
  }
  const classes = rows.flatMap(({ decl, known }) => (decl && !known ? [decl] : []));
  if (options.debugVariables && classes.length > 0) defineClassList(lowering, classes);
}
