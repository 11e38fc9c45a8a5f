// Each warning has a name, by which a flag or a comment silences it. docs/warnings.md has them all.

import { positionAt, type SourceFile, type Span } from './file.ts';

export const warningNames = [
  'lost-change',
  'unused-result',
  'narrow-arithmetic',
  'shift-count',
  'sign-extension',
  'missing-return',
  'missing-case',
  'main-result',
  'unreachable-code',
  'returned-error',
  'switch-habit',
  'unused-variable',
  'unused-import',
  'missing-else',
  'repeated-arm',
  'mixed-enums',
  'unrelated-cast',
  'abstract-instance',
  'missing-override',
  'private-alias',
  'unused-error',
  'module-name',
  'large-number',
  'long-character',
  'unclosed-comment',
  'old-syntax',
  'command-line',
  'packages',
  'cache',
] as const;

export type WarningName = (typeof warningNames)[number];

const allowing = /\/[/*][ \t]*allow:[ \t]*([\w-]+(?:[ \t]*,[ \t]*[\w-]+)*)/g;

/** Each as `line name`. */
const allowances = new WeakMap<SourceFile, Set<string>>();

function allowancesIn(file: SourceFile): Set<string> {
  const found = [...file.text.matchAll(allowing)].flatMap(({ index, 1: names }) => {
    const { line } = positionAt(file, index);
    return names.split(',').map((name) => `${line} ${name.trim()}`);
  });
  return new Set(found);
}

/** Whether the line on which `span` starts has a comment such as `// allow: one-name, another`. */
export function isAllowedAt({ file, start }: Span, name: WarningName): boolean {
  const allowed = allowances.get(file) ?? allowancesIn(file);
  allowances.set(file, allowed);
  return allowed.has(`${positionAt(file, start).line} ${name}`);
}
