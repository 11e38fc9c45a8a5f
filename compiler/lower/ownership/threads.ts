// What optimized code makes of the analyses of threads. Any other build treats every block as shared.

import type { ClassField } from '../../check/typed/declarations.ts';
import type { Type } from '../../check/typed/types.ts';
import { fieldsOf } from '../analysis/hierarchy.ts';
import { Interference } from '../analysis/interference.ts';
import { findSettledFields } from '../analysis/settled-fields.ts';
import { Sharing } from '../analysis/sharing.ts';
import { isManaged, isOpaqueReference } from '../analysis/traits.ts';
import { aliasOfField } from '../emit/class-layout.ts';
import { type Lowering, perProgram } from '../emit/lowering.ts';
import { sizeOf } from '../emit/shapes.ts';

const sharingOf = perProgram(({ survey, writes, drops }) => new Sharing(survey, writes, drops));
const settledFieldsOf = perProgram(({ survey }) => findSettledFields(survey));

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

/** Tells the analysis of writes that not every call lets other threads overwrite everything. */
export function limitInterference(lowering: Lowering): void {
  if (!knowsWhatIsShared(lowering)) return;
  const { survey, writes } = lowering;
  writes.others = new Interference(survey, writes, sharingOf(lowering), settledFieldsOf(lowering));
}

/** The alias classes of the words in an object or a frame that nothing ever overwrites. */
export function settledAliases(lowering: Lowering): Set<string> {
  if (!lowering.optimizes('alias-classes')) return new Set();
  const fields = [...lowering.survey.classes].flatMap(fieldsOf);
  const isSettled = (field: ClassField): boolean => settledFieldsOf(lowering).has(field);
  const aliases = new Set([...fields.map(aliasOfField), 'link', 'immutable']);
  // Two classes can have one name.
  for (const field of fields) if (!isSettled(field)) aliases.delete(aliasOfField(field));
  return aliases;
}
