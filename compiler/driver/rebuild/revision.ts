// What lowering is told of an edit, once the files that it bears on are checked.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import { demand, type Fate, type Keys, type Revision } from '../../lower/index.ts';
import type { Plan } from './plan.ts';
import type { BuildRecord } from './record.ts';

/** A patch to more than this share of the program's text is no bargain. */
export const largestShare = 1 / 3;

export function ownText({ files }: BuildRecord): number {
  return files.reduce((sum, { module, text }) => sum + (module ? text.length : 0), 0);
}

function unittestsOf(plan: Plan, record: BuildRecord, order: readonly number[]): (Fn | string)[] {
  const modules = plan.recorder.gatherModules();
  const { unittestPackages } = plan.journal.checker.options;
  return order.flatMap((id): readonly (Fn | string)[] => {
    const module = modules.get(id);
    if (module) return unittestPackages.has(module.packageName) ? module.unittests : [];
    return record.files[id].module?.tests.map(({ key }) => key) ?? [];
  });
}

export class PlannedRevision implements Revision {
  readonly keys: Keys;
  readonly fates: ReadonlyMap<string, Fate>;
  readonly moved: ReadonlySet<string>;
  readonly added: ReadonlySet<string>;
  readonly changedClasses: readonly ClassDecl[];
  readonly unittests: readonly (Fn | string)[];
  /** How many characters are compiled again. */
  spent = 0;
  private readonly plan: Plan;
  private readonly limit: number;
  private readonly spentOn = new Set<string>();

  /** `order` has the numbers of the user's modules, the imported ones first. */
  constructor(plan: Plan, record: BuildRecord, order: readonly number[]) {
    this.plan = plan;
    this.keys = plan.recorder.keys;
    this.fates = plan.impact.fates;
    this.moved = plan.impact.moved;
    this.added = plan.impact.added;
    this.changedClasses = plan.changedClasses();
    this.unittests = unittestsOf(plan, record, order);
    // Each link pays for the code that is replaced, so there is never more of that than of the rest.
    const total = ownText(record);
    this.limit = Math.min(total * largestShare, total - record.patched);
  }

  functionsAt(site: string): readonly Fn[] {
    return this.plan.summoner.functionsAt(site);
  }

  classesAt(site: string): readonly ClassDecl[] {
    return this.plan.summoner.classesAt(site);
  }

  spend(site: string): void {
    const { start = 0, end = 0 } = this.plan.recorder.outlines.withId(site) ?? {};
    if (!this.spentOn.has(site)) this.spent += end - start;
    this.spentOn.add(site);
    demand(this.spent <= this.limit, 'too much has changed');
  }
}
