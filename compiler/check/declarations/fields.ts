// The fields of structs, unions and classes, whose types are resolved when first read.

import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { resolveType } from '../core/doors.ts';
import { type Deferred, Lazy, type Part } from '../core/lazy.ts';
import type { BitField, ClassDecl, ClassField, Field } from '../typed/declarations.ts';
import type { Type } from '../typed/types.ts';
import { requireKnownSize } from './c-records.ts';
import { isPublic } from './declarations.ts';
import { RecordSymbol } from './structs.ts';

const typePart: Part<syntax.Field, Type> = {
  describe: ({ name }) => `the type of \`${name.text}\``,
  compute(node, context) {
    const type = resolveType(context, node.type);
    const isOpaque = type instanceof RecordSymbol && type.node.cTag && !type.cLayout;
    if (isOpaque) requireKnownSize(context, type, node.type.span);
    return type;
  },
};

class FieldSymbol {
  readonly name: string;
  readonly index: number;
  readonly node: syntax.Field;
  readonly isPublic: boolean;
  private readonly deferredType: Deferred<Type>;

  constructor(context: Context, node: syntax.Field, index: number) {
    this.name = node.name.text;
    this.index = index;
    this.node = node;
    this.isPublic = isPublic(node);
    this.deferredType = new Lazy(context, node.name.span, typePart, node);
    context.checker.observer?.field(context, node, this);
  }

  get type(): Type {
    return this.deferredType.get();
  }
}

export class RecordField extends FieldSymbol implements Field {
  get offset(): number | undefined {
    return this.node.offset;
  }

  get bits(): BitField | undefined {
    return this.node.bits;
  }

  get cSign(): syntax.CSign | undefined {
    return this.node.cSign;
  }

  get isFlexible(): boolean | undefined {
    return this.node.isFlexible;
  }
}

export class DeclaredField extends FieldSymbol implements ClassField {
  readonly owner: ClassDecl;
  readonly mutable: boolean;

  constructor(context: Context, node: syntax.Field, index: number, owner: ClassDecl) {
    super(context, node, index);
    this.owner = owner;
    this.mutable = node.mutable;
  }

  get span(): Span {
    return this.node.name.span;
  }
}
