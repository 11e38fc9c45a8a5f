// The names that a misspelt one may stand for.

import type { Help } from '../../source/diagnostic.ts';
import { fix, replace } from '../../source/edits.ts';
import { type Span, spanText, spanWithin } from '../../source/file.ts';
import { closestName } from '../../source/spelling.ts';

/** Searched for a name that lacks its import, most used first. */
export const commonModules = [
  'std.stdio',
  'std.string',
  'std.algorithm',
  'std.math',
  'std.error',
  'std.file',
  'std.json',
  'std.time',
  'std.thread',
  'std.process',
  'std.stream',
  'std.math.vector',
  'std.container.binheap',
  'neat.runtime.locrange',
  'c.stdlib',
];

export function closeNames(name: string, candidates: Iterable<string>, span: Span): Help[] {
  const closest = closestName(name, candidates);
  if (!closest) return [];
  const help = `did you mean \`${closest}\`?`;
  // The place may have more than the name, as `this.name` does.
  if (!spanText(span).endsWith(name)) return [help];
  return [fix(help, replace(spanWithin(span, span.end - name.length, span.end), closest))];
}
