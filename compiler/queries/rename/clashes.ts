// Two declarations of one name side by side. That is an error only once the name is used.

import { variablesIn } from '../../check/names/scopes.ts';
import { formatLocation } from '../../source/file.ts';
import { type Declared, placeKey } from '../survey/declared.ts';
import type { Findings } from '../survey/findings.ts';

/** Whether `later` is a variable that would hide `earlier` in the function that has both. */
function hides(later: Declared, earlier: Declared): boolean {
  if (!later.context || later.variable?.owner !== earlier.variable?.owner) return false;
  if (later.kind === 'parameter' && earlier.kind === 'parameter') return true;
  return [...variablesIn(later.context.scope)].some((each) => each === earlier.variable);
}

function areNeighbours(a: Declared, b: Declared): boolean {
  if (a.variable && b.variable) return hides(a, b) || hides(b, a);
  if (a.kind === 'enumMember' || b.kind === 'enumMember')
    return a.kind === b.kind && a.type?.() === b.type?.();
  if (a.variable || b.variable || !a.context || !b.context) return false;
  return placeKey(a.context.fn.span) === placeKey(b.context.fn.span);
}

export function clash(
  findings: Findings,
  renamed: readonly Declared[],
  newName: string,
): string | undefined {
  for (const { name, role, targets, span } of findings.occurrences.values()) {
    if (name !== newName || role !== 'declaration') continue;
    if (targets.some((other) => renamed.some((declared) => areNeighbours(declared, other))))
      return `\`${newName}\` is already declared, at ${formatLocation(span)}`;
  }
  return undefined;
}
