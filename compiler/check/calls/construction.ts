// Making objects, structs and vectors, and reaching the base class through `super`.

import { fail } from '../../source/diagnostic.ts';
import { appendLines, fix } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { closerAfter } from '../../syntax/recovery/places.ts';
import { type Context, changed } from '../core/context.ts';
import { failIfLost } from '../core/damage.ts';
import {
  type Argument,
  counted,
  declaredHere,
  type Overloads,
  overloadsOf,
  quoted,
} from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import { retype } from '../core/nodes.ts';
import { noteLookup } from '../core/tracker.ts';
import { warn } from '../core/warnings.ts';
import { inheritedConstructors, isVisible, methodsNamed } from '../declarations/class-members.ts';
import { type ClassSymbol, classOf } from '../declarations/classes.ts';
import { fieldDefault } from '../declarations/defaults.ts';
import type { StructSymbol } from '../declarations/structs.ts';
import { lookUp } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { type ObjectType, objectOf, type VectorType } from '../typed/types.ts';
import { convert, failToConvert, tryConvert, tryConvertForC } from '../types/conversions.ts';
import { refuseEscape, requireCopyable } from '../types/escapes.ts';
import { isNumber } from '../types/properties.ts';
import { resolveOverloads } from './overloads.ts';

export function newObject(
  context: Context,
  { decl }: ObjectType,
  args: readonly Argument[],
  span: Span,
): Expr {
  const symbol = classOf(decl);
  const type = objectOf(decl);
  if (symbol.isAbstract) {
    const details = { related: declaredHere(symbol) };
    if (symbol.isInterface)
      fail(span, `cannot create a ${quoted(type)}: it is an interface`, details);
    // Neat 0.7 allows it, and a call of a method without a body stops the program.
    warn(
      context,
      'abstract-instance',
      span,
      `this creates a ${quoted(type)}, though it is abstract`,
      details,
    );
  }
  noteLookup(context, symbol, 'this', span);
  const own = symbol.members().constructors;
  const all = own.length > 0 ? own : inheritedConstructors(symbol);
  if (all.length === 0) {
    failIfLost(context.checker, 'this');
    const help = 'there is no default one: add `this() { }` to the class';
    const closer = closerAfter(symbol.span);
    fail(span, `class ${quoted(type)} has no constructor`, {
      related: declaredHere(symbol),
      help: [closer ? fix(help, appendLines(closer, ['this() { }'])) : help],
    });
  }
  const visible = all.filter(({ isPublic, receiver }) =>
    isVisible(context, symbol, {
      isPublic,
      owner: receiver?.kind === 'object' ? receiver.decl : decl,
    }),
  );
  if (visible.length === 0)
    fail(span, `the constructor of ${quoted(type)} is private`, { related: declaredHere(symbol) });
  const set = overloadsOf(symbol.name, visible);
  const { fn, args: passed } = resolveOverloads(context, set, args, span, span);
  if (symbol.lineage().length > 1) {
    refuseEscape(context, type, span, 'an object that has a base class or an interface');
  }
  return { kind: 'construct', type, span, fn, args: passed };
}

function selfAndBase(context: Context, span: Span): [Expr, ClassSymbol, ClassSymbol] {
  const self = lookUp({ name: 'this', purpose: 'any', context, span });
  if (self?.kind !== 'local' || self.type.kind !== 'object') {
    fail(span, '`super` can be used only in the methods and constructors of a class');
  }
  const symbol = classOf(self.type.decl);
  if (!symbol.base) fail(span, `\`super\` needs a base class, and ${quoted(self.type)} has none`);
  return [retype(self, objectOf(symbol.base)), symbol, symbol.base];
}

/** What `super(args)` calls. */
export function superConstructors(context: Context, span: Span): Overloads {
  const [self, symbol, base] = selfAndBase(context, span);
  noteLookup(context, base, 'this', span);
  const candidates = inheritedConstructors(symbol);
  if (candidates.length === 0) fail(span, `the base class \`${base.name}\` has no constructor`);
  return { ...overloadsOf('super', candidates, self), direct: true };
}

export function superMethods(context: Context, name: string, span: Span): Overloads {
  const [self, , base] = selfAndBase(context, span);
  noteLookup(context, base, name, span);
  const methods = methodsNamed(changed(context, { insideOf: [base] }), base, name, self);
  if (!methods) fail(span, `the base class \`${base.name}\` has no method \`${name}\``);
  return { ...methods, direct: true };
}

/** `S(args)` */
export function constructStruct(
  context: Context,
  struct: StructSymbol,
  args: readonly Argument[],
  span: Span,
  callerSpan: Span,
): Expr {
  // A macro's type can be a struct inside, but only the macro makes its values.
  const behaviour = behaviourOf(struct);
  if (behaviour) {
    const made = behaviour.call(context, undefined, args, span);
    return made ?? fail(span, `the type ${quoted(struct)} cannot be called`);
  }
  noteLookup(context, struct, 'this', span);
  const declared = struct.members().constructors.filter((fn) => fn !== struct.copyConstructor);
  if (declared.length === 0) return constructFieldwise(context, struct, args, span, callerSpan);
  const visible = declared.filter((fn) => fn.isPublic || context.insideOf.includes(struct));
  if (visible.length === 0) fail(span, `the constructor of ${quoted(struct)} is private`);
  const set = overloadsOf(struct.name, visible);
  const { fn, args: passed } = resolveOverloads(context, set, args, span, callerSpan);
  return { kind: 'construct', type: struct, span, fn, args: passed };
}

function constructFieldwise(
  context: Context,
  struct: StructSymbol,
  args: readonly Argument[],
  span: Span,
  callerSpan: Span,
): Expr {
  const { fields } = struct;
  if (args.length > fields.length) {
    const has = counted(fields.length, 'field');
    fail(span, `${quoted(struct)} has ${has}, but got ${counted(args.length, 'value')}`, {
      related: declaredHere(struct),
    });
  }
  const items = fields.map((field, index) => {
    const argument = args[index];
    if (!argument) {
      const fallback = fieldDefault(context, struct, field, callerSpan);
      if (fallback) return fallback;
      fail(span, `${quoted(struct)} needs a value for its field \`${field.name}\``, {
        related: declaredHere(struct),
      });
    }
    const { name, value } = argument;
    if (name !== undefined && name !== field.name) {
      fail(
        value.span,
        `field ${index + 1} of ${quoted(struct)} is \`${field.name}\`, not \`${name}\``,
        {
          related: declaredHere(struct),
          help: ['a name only confirms the position: give the values in the order of the fields'],
        },
      );
    }
    const { type } = field;
    const item =
      (struct.cLayout ? tryConvertForC : tryConvert)(context, value, type) ??
      failToConvert(value, type, {
        span: field.node.name.span,
        message: 'the field is declared here',
      });
    requireCopyable(type, value.span, 'a field');
    return item;
  });
  return { kind: 'aggregate', type: struct, span, items };
}

export function constructVector(
  context: Context,
  type: VectorType,
  args: readonly Argument[],
  span: Span,
): Expr {
  const items = args.map(({ value }) => convert(context, value, type.element));
  if (items.length === type.length) return { kind: 'aggregate', type, span, items };
  const [operand] = items;
  if (operand && items.length === 1 && isNumber(type.element))
    return { kind: 'splat', type, span, operand };
  fail(
    span,
    `${quoted(type)} takes one value or ${counted(type.length, 'value')}, but got ${items.length}`,
  );
}
