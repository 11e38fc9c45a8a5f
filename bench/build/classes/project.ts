// A project like a real program: class hierarchies, sums, errors, comprehensions, closures, maps,
// format strings and templates, in modules of about 390 lines. All of it runs. The executable takes
// a number of rounds, 1 by default, and prints a checksum.

import { cpp } from './cpp.ts';
import { d } from './d.ts';
import { neat } from './neat.ts';
import { each, planProject } from './plan.ts';

export const languages = ['neat', 'cpp', 'd'] as const;
const dialects = { neat, cpp, d };

/** By file name. The root is `app`, and the others are `common`, `part0`, `part1` and so on. */
export function classProject(
  language: (typeof languages)[number],
  lines = 30_000,
  salt = 100,
): Map<string, string> {
  const dialect = dialects[language];
  const plan = planProject(lines, salt);
  const files = new Map([[dialect.fileName('common'), dialect.common]]);
  for (const part of plan.parts) {
    const features = each(part.features, (feature) => dialect.topics[feature.topic](feature));
    files.set(dialect.fileName(part.name), dialect.part(part, features));
  }
  return files.set(dialect.fileName('app'), dialect.main(plan));
}
