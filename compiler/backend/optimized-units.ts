/**
 * Splits a large optimized program, so that several processors compile it. A function lies with what
 * it calls. Where that is in another unit and small, the unit borrows a copy to inline.
 */
import * as ir from '../ir/index.ts';
import { sizeOf } from '../ir/passes/calls.ts';
import { linkNames } from './names.ts';
import { definedGlobals, type Linkage, type Unit } from './units.ts';

/** Its name for `--disable-pass`. */
export const splitPass = 'split-units';

/** LLVM needs about two seconds for this many instructions. Less is not worth a lost inlining. */
const smallestSplit = 30_000;
const instructionsPerPair = 100_000;
const maximumUnits = 16;
/** Beyond what LLVM inlines into a function with several callers. */
const largestBorrowed = 200;

/** It depends on the program alone, so that every machine builds the same executable. */
function unitCount(size: number): number {
  if (size < smallestSplit) return 1;
  return Math.min(maximumUnits, 2 * Math.ceil(size / instructionsPerPair));
}

interface Definition {
  readonly name: string;
  readonly func?: ir.Func;
  readonly global?: ir.Global;
  readonly size: number;
  readonly uses: ReadonlySet<string>;
}

function definitionsOf(module: ir.Module): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  const noting = (uses: Set<string>) => (values: readonly (ir.Value | ir.Datum)[]) => {
    for (const value of values) if (value.kind === 'symbol') uses.add(value.name);
  };
  for (const [name, func] of module.functions) {
    const uses = new Set<string>();
    ir.forEachUseList(func, noting(uses));
    definitions.set(name, { name, func, size: sizeOf(func), uses });
  }
  for (const [name, global] of definedGlobals(module)) {
    const uses = new Set<string>();
    noting(uses)(global.data ?? []);
    definitions.set(name, { name, global, size: 0, uses });
  }
  return definitions;
}

/** Each directly after those that it is the first to use. */
function inOrderOfUse(definitions: ReadonlyMap<string, Definition>): Definition[] {
  const order: Definition[] = [];
  const seen = new Set<Definition>();
  const path: { user?: Definition; rest: Iterator<string> }[] = [{ rest: definitions.keys() }];
  while (path.length > 0) {
    const { user, rest } = path[path.length - 1];
    const next = rest.next();
    const used = next.done ? undefined : definitions.get(next.value);
    if (next.done) {
      path.pop();
      if (user) order.push(user);
    } else if (used && !seen.has(used)) {
      seen.add(used);
      path.push({ user: used, rest: used.uses.values() });
    }
  }
  return order;
}

function cutEvenly(order: readonly Definition[], size: number, count: number): Definition[][] {
  const parts = Array.from({ length: count }, (): Definition[] => []);
  let before = 0;
  for (const definition of order) {
    parts[Math.min(count - 1, Math.floor((before * count) / size))].push(definition);
    before += definition.size;
  }
  return parts.filter((part) => part.length > 0);
}

function mayBeInlined({ func, size }: Definition): boolean {
  if (!func) return false;
  const { inline, cold, noReturn, exported } = func.attributes;
  if (inline === 'never' || cold || noReturn || exported) return false;
  return inline === 'always' || size <= largestBorrowed;
}

/** What `own` uses from other units: the definitions that it borrows, and the names of all. */
function importsOf(own: readonly Definition[], definitions: ReadonlyMap<string, Definition>) {
  const ownNames = new Set(own.map(({ name }) => name));
  const names = new Set<string>();
  const present = [...own];
  for (const { uses } of present) {
    for (const name of uses) {
      const used = ownNames.has(name) || names.has(name) ? undefined : definitions.get(name);
      if (!used) continue;
      names.add(name);
      if (mayBeInlined(used)) present.push(used);
    }
  }
  return { names, borrowed: present.slice(own.length) };
}

/** Nothing if the program is small enough to be one unit. */
export function partitionOptimized(module: ir.Module): Unit[] | undefined {
  const size = [...module.functions.values()].reduce((sum, func) => sum + sizeOf(func), 0);
  const count = unitCount(size);
  if (count === 1) return undefined;
  const definitions = definitionsOf(module);
  const parts = cutEvenly(inOrderOfUse(definitions), size, count);
  const imports = parts.map((own) => importsOf(own, definitions));
  const shared = new Set(imports.flatMap(({ names }) => [...names]));
  const linkName = linkNames(module);
  return parts.map((own, index) => {
    const { names, borrowed } = imports[index];
    const linkageOf = (name: string): Linkage => {
      if (names.has(name)) return 'borrowed';
      return shared.has(name) ? 'shared' : 'private';
    };
    return {
      module,
      name: `unit${index}`,
      linkName,
      linkageOf,
      functions: [...borrowed, ...own].flatMap(({ func }) => func ?? []),
      globals: own.flatMap(({ global }) => global ?? []),
    };
  });
}
