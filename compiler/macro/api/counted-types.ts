// A macro's type that overrides `copy` or `endLifetime`. To the rest of the compiler it is a struct
// around the type's bits, whose copy constructor and destructor are what those methods give.

import { type Context, changed, withScope } from '../../check/core/context.ts';
import { typeEntity } from '../../check/core/entities.ts';
import {
  type BehavingType,
  behaviourOf,
  macroExpression,
  syntaxFor,
} from '../../check/core/macro-hooks.ts';
import { assign, zero } from '../../check/core/nodes.ts';
import { declareRecord, type RecordSymbol } from '../../check/declarations/structs.ts';
import { checkValue } from '../../check/dispatch/expressions.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { type Type, voidType } from '../../check/typed/types.ts';
import { bitsOf, typesBeingDefined } from '../../check/types/counted-bits.ts';
import type { Span } from '../../source/file.ts';
import { writeDefinitions } from '../quotes/fragments.ts';

/** What the macro's methods make of a value that is plain bits. */
export interface Counting {
  copy(context: Context, bits: Expr): Expr;
  endLifetime(context: Context, bits: Expr): Expr | undefined;
}

interface CountedType {
  readonly record: RecordSymbol;
  /** The module that first names the type. Names in the code of the methods are looked up there. */
  home: Context | undefined;
}

const countedTypes = new WeakMap<Type, CountedType>();

export function declareCountedType(
  outer: Context,
  plain: BehavingType,
  counting: Counting,
  span: Span,
): Type {
  const hook = (make: (context: Context, bitsIn: (name: string) => Expr) => Expr) =>
    macroExpression(plain.name, span, (context) => {
      const bitsIn = (name: string) =>
        bitsOf(checkValue(context, { kind: 'identifier', span, name, moduleLevel: false }));
      const { module, scope } = counted.home ?? outer;
      typesBeingDefined.add(record.type);
      try {
        return make(withScope(changed(context, { module }), scope), bitsIn);
      } finally {
        typesBeingDefined.delete(record.type);
      }
    });
  const [node] = writeDefinitions(
    'struct Counted { $bits __bits; this($self source) { $copy; } ~this() { $end; } }',
    {
      bits: syntaxFor(typeEntity(plain), span),
      self: macroExpression(plain.name, span, () => typeEntity(record.type)),
      copy: hook((context, bitsIn) =>
        assign(bitsIn('this'), counting.copy(context, bitsIn('source'))),
      ),
      end: hook(
        (context, bitsIn) => counting.endLifetime(context, bitsIn('this')) ?? zero(voidType, span),
      ),
    },
  );
  if (node.kind !== 'struct') throw new Error('the text above is a struct');
  const record: RecordSymbol = declareRecord(
    outer,
    { ...node, name: { text: plain.name, span } },
    undefined,
  );
  const counted: CountedType = { record, home: undefined };
  countedTypes.set(record.type, counted);
  return Object.assign(record.type, { behaviour: behaviourOf(plain) });
}

/** Called wherever a macro gives `type`, or a value of it. */
export function noteTypeUse({ module }: Context, type: Type): void {
  const counted = countedTypes.get(type);
  if (!counted || counted.home) return;
  counted.home = module.context;
  counted.record.check();
}
