// A map literal is a run of stores. It keeps its entries as they are written, to convert them later.
//
//   ["a": f()]      ({ mut int[string] map; map["a"] = f(); map; })

import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import { assign, block, integer, temporary } from '../core/nodes.ts';
import type { Expr } from '../typed/tree.ts';
import type { MapType, Type } from '../typed/types.ts';
import { longType } from '../typed/types.ts';

export interface Entry {
  readonly key: Expr;
  readonly value: Expr;
}

export type MapLiteral = Expr & { readonly entries: readonly Entry[] };

/** The table that the first store would make. `[:]` has it at once, so its copies share it. */
const firstSlots = 4;

export function isMapLiteral(value: Expr): value is MapLiteral {
  return 'entries' in value;
}

/** Absent if `fit` cannot convert one of the keys or values. */
export function mapLiteral(
  context: Context,
  type: MapType,
  entries: readonly Entry[],
  span: Span,
  fit: (context: Context, value: Expr, type: Type) => Expr | undefined,
): MapLiteral | undefined {
  const slots = integer(longType, firstSlots, span);
  const map = temporary(context, { kind: 'newMap', type, span, slots }, true);
  const code = [map.declaration];
  for (const entry of entries) {
    const key = fit(context, entry.key, type.key);
    const value = fit(context, entry.value, type.value);
    if (!key || !value) return undefined;
    // An assignment would evaluate the value first.
    const held =
      key.kind === 'integer' || key.kind === 'string' ? undefined : temporary(context, key);
    const target: Expr = {
      kind: 'mapIndex',
      type: type.value,
      span: key.span,
      map: map.value,
      key: held?.value ?? key,
    };
    code.push(
      held ? block([held.declaration, assign(target, value)], span) : assign(target, value),
    );
  }
  return { ...block(code, span, map.value), entries };
}
