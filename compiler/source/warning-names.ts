// Each warning has a name, by which a flag or a comment silences it. docs/warnings.md has them all.

import { lineSpan, positionAt, type Span, spanText } from './file.ts';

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
  'unused-variable',
  'unused-import',
  'missing-else',
  'repeated-arm',
  'mixed-enums',
  'unrelated-cast',
  'abstract-instance',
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

/** Whether the line on which `span` starts has a comment such as `// allow: one-name, another`. */
export function isAllowedAt({ file, start }: Span, name: WarningName): boolean {
  const line = lineSpan(file, positionAt(file, start).line);
  const comments = spanText(line).matchAll(/\/[/*]\s*allow:\s*([\w-]+(?:\s*,\s*[\w-]+)*)/g);
  return [...comments].some(([, names]) => names.split(/\s*,\s*/).includes(name));
}
