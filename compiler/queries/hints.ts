// The types that the text leaves out.

import { typeName } from '../check/typed/type-names.ts';
import { isWithin, type Span } from '../source/file.ts';
import type { Project } from './project.ts';
import type { InlayHint } from './results.ts';
import { isOnlyTried } from './survey/findings.ts';
import { surveyAt } from './survey/survey.ts';
import { tokenBefore, tokensOf } from './words.ts';

/** A template has two lists. */
function endOfParameters({ file, end }: Span): number {
  const { texts, partners, ends } = tokensOf(file);
  let last = tokenBefore(file, end);
  while (texts[last + 1] === '(' && partners[last + 1] > 0) last = partners[last + 1];
  return ends[last];
}

/** A name whose type differs between the instances of a template gets none. */
export function inlayHints(project: Project, range: Span): InlayHint[] {
  const { findings } = surveyAt(project, range, {});
  const labels = new Map<number, Set<string>>();
  for (const { span, fn, isResult, type } of findings.inferences.slice()) {
    if (!isWithin(span, range) || isOnlyTried(fn)) continue;
    const known = type();
    const label = known && typeName(known);
    if (!label || label.includes('?') || known.kind === 'lambda') continue;
    const offset = isResult ? endOfParameters(span) : span.end;
    labels.set(offset, (labels.get(offset) ?? new Set<string>()).add(label));
  }
  return [...labels]
    .filter(([, found]) => found.size === 1)
    .map(([offset, [label]]) => ({ offset, label: `: ${label}` }))
    .sort((a, b) => a.offset - b.offset);
}
