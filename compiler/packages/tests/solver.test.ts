import fc from 'fast-check';
import t from 'tap';
import { explainConflict } from '../explain-conflict.ts';
import { type Catalogue, type Need, type Release, solve } from '../solver.ts';
import { compareVersions, parseSpecification } from '../versions.ts';

type Registry = Record<string, Record<string, Release>>;
type Chosen = ReadonlyMap<string, string>;

function need(source: string, text: string): Need {
  const specification = parseSpecification(text);
  if (specification === undefined) throw new Error(`bad specification ${text}`);
  return { name: source, source, specification };
}

function catalogueOf(registry: Registry, pins: Record<string, string> = {}) {
  const catalogue: Catalogue & { lookups: number } = {
    lookups: 0,
    preferred: (source) => (registry[source][pins[source]] ? pins[source] : undefined),
    versions: (source) => Object.keys(registry[source]).sort((a, b) => compareVersions(b, a)),
    release(source, version) {
      if (++catalogue.lookups > 100_000) throw new Error('the search has gone astray');
      return registry[source][version];
    },
  };
  return catalogue;
}

/** What `all` makes the project use, depth first, or nothing if a requirement is broken. */
function usedBy(needs: readonly Need[], all: Chosen, registry: Registry): Chosen | undefined {
  const used = new Map<string, string>();
  const holds = ({ source, specification }: Need): boolean => {
    const version = all.get(source) ?? '';
    const release = registry[source][version];
    if (release === undefined || typeof release === 'string') return false;
    if (!specification.admits(version)) return false;
    if (used.has(source)) return true;
    used.set(source, version);
    return release.every(holds);
  };
  return needs.every(holds) ? used : undefined;
}

/** Tries every assignment, and keeps the one whose first differing choice is the better. */
function bruteForce(needs: readonly Need[], registry: Registry, pins: Record<string, string>) {
  let assignments: Chosen[] = [new Map()];
  for (const [source, releases] of Object.entries(registry)) {
    const versions = ['none', ...Object.keys(releases)];
    assignments = assignments.flatMap((rest) => versions.map((v) => new Map(rest).set(source, v)));
  }
  const better = (a: Chosen, b: Chosen) => {
    for (const [source, version] of a) {
      const other = b.get(source) ?? version;
      if (other === version) continue;
      if (pins[source] === version) return -1;
      return pins[source] === other ? 1 : compareVersions(other, version);
    }
    return 0;
  };
  return assignments.flatMap((all) => usedBy(needs, all, registry) ?? []).sort(better)[0];
}

t.test('agrees with a brute-force solver on small graphs', async (t) => {
  const sources = ['a', 'b', 'c', 'd', 'e'];
  const versions = ['1.0.0', '1.1.0', '2.0.0'];
  const texts = ['*', '*', '^1', '^2', '>=1.1', '<2', '=1.0.0', '>1 <=2'];
  const anyNeed = fc.tuple(fc.constantFrom(...sources), fc.constantFrom(...texts));
  const needs = fc.array(
    anyNeed.map((pair) => need(...pair)),
    { maxLength: 3 },
  );
  const release = fc.oneof(
    { weight: 12, arbitrary: needs },
    { weight: 1, arbitrary: fc.constant('broken') },
  );
  const keyed = <T>(keys: string[], value: fc.Arbitrary<T>) =>
    Object.fromEntries(keys.map((key) => [key, value]));
  const registries = fc.record(keyed(sources, fc.record(keyed(versions, release))));
  const pinSets = fc.dictionary(fc.constantFrom(...sources), fc.constantFrom(...versions));
  const seen = { solved: 0, refused: 0 };
  const property = fc.property(needs, registries, pinSets, (roots, registry, pins) => {
    const catalogue = catalogueOf(registry, pins);
    const solution = solve(roots, catalogue);
    const expected = bruteForce(roots, registry, pins);
    if ('conflict' in solution) {
      seen.refused++;
      return expected === undefined && explainConflict(solution.conflict, catalogue).length > 1;
    }
    seen.solved++;
    return JSON.stringify([...solution.chosen]) === JSON.stringify([...(expected ?? [0])]);
  });
  fc.assert(property, { seed: 20_08, numRuns: 600 });
  t.ok(seen.solved > 100 && seen.refused > 100, `both outcomes occur: ${JSON.stringify(seen)}`);
});

const range = (length: number) => Array.from({ length }, (_, index) => index);

/** 50 packages p0 to p49 with the versions 1.0.0 to 20.0.0. */
function largeRegistry(needsOf: (index: number, major: number) => Need[]): Registry {
  const releases = (index: number) =>
    Object.fromEntries(range(20).map((v) => [`${v + 1}.0.0`, needsOf(index, v + 1)]));
  return Object.fromEntries(range(50).map((index) => [`p${index}`, releases(index)]));
}

const conflicts: Record<string, [Need[], Registry]> = {
  'at the end of a chain': [
    [need('p49', '>10'), need('p0', '*')],
    largeRegistry((i) => (i === 49 ? [] : [need(`p${i + 1}`, i === 48 ? '<5' : '*')])),
  ],
  'between the first and the last of many siblings': [
    range(49).map((i) => need(`p${i}`, '*')),
    largeRegistry((i) => (i === 0 ? [need('p49', '>10')] : i === 48 ? [need('p49', '<5')] : [])),
  ],
  'between two chains whose requirements change with each version': [
    [need('p0', '*'), need('p25', '*')],
    largeRegistry((i, major) => {
      if (i === 24 || i === 48) return [need('p49', i === 24 ? '>10' : '<5')];
      return i === 49 ? [] : [need(`p${i + 1}`, `>=${major}`)];
    }),
  ],
  'under layers that all depend on each other': [
    [need('p0', '*')],
    largeRegistry((i, major) => {
      if (i === 49) return [];
      const next = range(3).filter((step) => i + step + 1 < 49);
      const last = i === 20 ? [need('p49', '>10')] : i === 48 ? [need('p49', '<5')] : [];
      return [
        ...next.map((step) => need(`p${i + step + 1}`, `>=${Math.ceil(major / 2)}`)),
        ...last,
      ];
    }),
  ],
};

for (const [shape, [roots, registry]] of Object.entries(conflicts)) {
  t.test(`a conflict ${shape} takes no exponential search`, async (t) => {
    const catalogue = catalogueOf(registry);
    t.ok('conflict' in solve(roots, catalogue));
    t.ok(catalogue.lookups < 10_000, `${catalogue.lookups} lookups of 1000 releases`);
  });
}

t.test('a conflict is told as the chain of requirements', async (t) => {
  const catalogue = catalogueOf({
    shapes: {
      '1.0.0': [need('maths', '^2')],
      '1.1.0': [need('maths', '^2')],
      '1.2.0': [need('maths', '^2')],
      '2.0.0': [need('maths', '^3')],
    },
    colours: { '0.3.0': [need('maths', '^1')] },
    fonts: { '1.0.0': [] },
    maths: { '1.0.0': [], '2.0.0': [] },
  });
  const solution = solve(
    [need('shapes', '^1'), need('fonts', '*'), need('colours', '*')],
    catalogue,
  );
  t.strictSame('conflict' in solution && explainConflict(solution.conflict, catalogue), [
    '  the project requires shapes ^1',
    '    shapes 1.0.0 to 1.2.0 requires maths ^2',
    '  the project requires colours *',
    '    colours 0.3.0 requires maths ^1',
  ]);
});
