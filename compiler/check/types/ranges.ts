// `__RANGE__` and `__CALLER__` can make any struct that has the name and the shape of `LocRange`.

import type { Expr } from '../typed/tree.ts';
import { intType, type Type } from '../typed/types.ts';
import { hasVisibleCopies, partsOf } from './properties.ts';

function isRange(type: Type): boolean {
  if (type.kind !== 'struct' || type.name !== 'LocRange' || hasVisibleCopies(type)) return false;
  const isPoint = (part: Type) =>
    part.kind === 'tuple' &&
    part.fields.length === 2 &&
    partsOf(part).every((it) => it === intType);
  const [file, ...points] = partsOf(type);
  return file === intType && points.length === 2 && points.every(isPoint);
}

/** A range that is written out, as a `type`. */
export function asOtherRange(value: Expr, type: Type): Expr | undefined {
  if (value.kind !== 'aggregate' || !isRange(value.type) || !isRange(type)) return undefined;
  const [file, ...points] = value.items;
  if (!points.every((point) => point.kind === 'aggregate')) return undefined;
  const types = partsOf(type).slice(1);
  const items = [file, ...points.map((point, index) => ({ ...point, type: types[index] }))];
  return { ...value, type, items };
}
