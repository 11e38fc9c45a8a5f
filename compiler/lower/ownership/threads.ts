// What optimized code makes of the analyses of threads. Any other build treats every block as shared.

import type { Type } from '../../check/typed/types.ts';
import { Sharing } from '../analysis/sharing.ts';
import { isManaged, isOpaqueReference } from '../analysis/traits.ts';
import { type Lowering, perProgram } from '../emit/lowering.ts';
import { sizeOf } from '../emit/shapes.ts';

const sharingOf = perProgram(({ survey, writes, drops }) => new Sharing(survey, writes, drops));

function knowsWhatIsShared(lowering: Lowering): boolean {
  const { threaded, literalCounts } = lowering;
  const isWanted = lowering.optimizes('sharing') && lowering.allows('non-atomic-counts');
  return threaded && isWanted && !literalCounts;
}

/**
 * How a count is changed:
 * - `plain`: as any other word, since only one thread can get at the block.
 * - `atomic`: always by an atomic instruction.
 * - `shared`: by one only while a second thread exists, and never for the last reference.
 * - `watched`: as `shared`, but a weak reference may raise it from 1 at any moment.
 * - `text`: as `shared`, but by way of runtime/core/favorite.c.
 */
export type Counting = 'plain' | 'atomic' | 'shared' | 'watched' | 'text';

export function countingOf(lowering: Lowering, reference: Type): Counting {
  if (!knowsWhatIsShared(lowering)) return lowering.threaded ? 'atomic' : 'plain';
  if (!sharingOf(lowering).isShared(reference)) return 'plain';
  if (reference.kind === 'array' && sizeOf(reference.element) === 1) {
    return isManaged(reference.element) ? 'shared' : 'text';
  }
  const isWatched = lowering.survey.facts.usesWeakReferences && isOpaqueReference(reference);
  return isWatched ? 'watched' : 'shared';
}
