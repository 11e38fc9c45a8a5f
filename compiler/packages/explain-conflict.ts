// Tells a conflict as the chain of requirements that leads to it from the project.

import type { Catalogue, Conflict, Demand, Need } from './solver.ts';
import type { Version } from './versions.ts';

function demandsBehind(conflict: Conflict): Demand[] {
  const conflicts = new Set([conflict]);
  for (const { causes } of conflicts) for (const cause of causes) conflicts.add(cause);
  return [...conflicts].flatMap(({ demands }) => demands);
}

/** `1.0.0 to 1.4.0, 2.0.0`, where `all` is highest first. */
function formatVersions(some: readonly Version[], all: readonly Version[]): string {
  const runs: Version[][] = [[]];
  for (const version of all.toReversed()) {
    if (some.includes(version)) runs.at(-1)?.push(version);
    else runs.push([]);
  }
  return runs.flatMap((run) => (run.length > 2 ? [`${run[0]} to ${run.at(-1)}`] : run)).join(', ');
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group === undefined) groups.set(keyOf(item), [item]);
    else group.push(item);
  }
  return groups;
}

const needKey = ({ need }: Demand) => `${need.source}\n${need.specification.text}`;

/** One line for each requirement, indented under the one that brings it in. */
export function explainConflict(conflict: Conflict, catalogue: Catalogue): string[] {
  const byMaker = groupBy(demandsBehind(conflict), ({ by }) => by?.source ?? '');
  const lines: string[] = [];
  const told = new Set<string>();
  const tell = (line: string, depth: number): boolean => {
    if (told.has(line)) return false;
    told.add(line);
    lines.push('  '.repeat(Math.min(depth, 12)) + line);
    return true;
  };

  const follow = ({ name, source, specification }: Need, depth: number): void => {
    const all = catalogue.versions(source);
    const admitted = all.filter(specification.admits);
    if (all.length === 0) tell(`but ${source} has no tag of the form vX.Y.Z`, depth);
    else if (admitted.length === 0) tell(`but ${name} has only ${formatVersions(all, all)}`, depth);
    for (const version of admitted) {
      const problem = catalogue.release(source, version);
      if (typeof problem === 'string') tell(`but ${name} ${version} is broken: ${problem}`, depth);
    }
    const relevant = (byMaker.get(source) ?? []).filter(({ by }) =>
      admitted.includes(by?.version ?? ''),
    );
    for (const group of groupBy(relevant, needKey).values()) {
      const versions = group.map(({ by }) => by?.version ?? '');
      describe(`${name} ${formatVersions(versions, all)}`, group[0].need, depth);
    }
  };

  const describe = (maker: string, need: Need, depth: number): void => {
    const line = `${maker} requires ${need.name} ${need.specification.text}`;
    if (tell(line, depth)) follow(need, depth + 1);
  };

  for (const { need } of byMaker.get('') ?? []) describe('the project', need, 1);
  return lines;
}
