// Finding the members of a struct or union.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, failSilently, inlinedAt, withScope } from '../core/context.ts';
import { checkEntity, toValue } from '../core/doors.ts';
import { declaredHere, type Entity, overloadsOf, quoted } from '../core/entities.ts';
import { hole } from '../core/nodes.ts';
import { noteLookup } from '../core/tracker.ts';
import { revokeSparing, warn } from '../core/warnings.ts';
import { openScope, type Scope } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { isSimplePlace } from '../types/places.ts';
import { isPublic } from './declarations.ts';
import type { RecordSymbol } from './structs.ts';

/** Without `base` it is `S.name`. `bare` is a name without a dot, which reaches static methods. */
export function recordMember(
  context: Context,
  record: RecordSymbol,
  base: Expr | undefined,
  name: string,
  span: Span,
  bare: boolean,
): Entity | undefined {
  noteLookup(context, record, name, span);
  const members = record.members();
  const field = members.fieldsByName.get(name);
  if (field && base && (field.isPublic || isInside(context, record))) {
    return { kind: 'field', type: field.type, span, base, index: field.index };
  }
  const inside = isInside(context, record);
  const methods = members.methods
    .get(name)
    ?.filter((method) => (inside || method.isPublic) && (method.isStatic ? !base || bare : base));
  if (methods?.length) {
    const candidates = methods.map((method) => method.candidate);
    return overloadsOf(name, candidates, base);
  }
  const alias = members.aliases.get(name);
  // In `alias T = T;` and the like, the right side means an outer name.
  if (alias && (inside || isPublic(alias)) && !(bare && members.expanding.has(name))) {
    return expandAlias(context, record, alias, base, span);
  }
  const nested = members.nested.get(name);
  if (!nested && members.incomplete && !bare) failSilently();
  if (!nested || !(inside || nested.isPublic)) return undefined;
  return nested.resolve({ name, purpose: 'any', context, span });
}

/** Neat 0.7 ignores `private` on an alias, so one is used where nothing else has its name. */
export function privateAlias(
  context: Context,
  record: RecordSymbol,
  base: Expr,
  name: string,
  span: Span,
): Entity | undefined {
  const alias = record.members().aliases.get(name);
  if (!alias) return undefined;
  warn(context, 'private-alias', span, `\`${name}\` of ${quoted(record.type)} is private`, {
    related: declaredHere({ name, span: alias.name.span }),
  });
  return expandAlias(context, record, alias, base, span);
}

function isInside({ insideOf }: Context, { type }: RecordSymbol): boolean {
  return type.kind === 'struct' && insideOf.includes(type);
}

/** What the declarations and static methods of a record see of it. */
export function staticScope(record: RecordSymbol, parent: Scope): Scope {
  return openScope(parent, {
    exposes: record.type,
    find({ name, purpose, context, span }) {
      if (purpose === 'uniformCall') return undefined;
      if (purpose === 'type' && record.members().methods.has(name)) return undefined;
      return recordMember(context, record, undefined, name, span, true);
    },
    findLast({ name, context, span }) {
      // `typeof` in a signature may ask about a field.
      const self = context.unevaluated ? hole(record.type, span) : undefined;
      return name === 'this' ? self : recordMember(context, record, self, name, span, true);
    },
  });
}

/** An alias in a struct is evaluated at each use, with the members of `base` in scope. */
export function expandAlias(
  use: Context,
  record: RecordSymbol,
  alias: syntax.Alias,
  base: Expr | undefined,
  span: Span,
): Entity {
  const expand = () => aliasTarget(use, record, alias, base, span);
  return use.checker.observer?.memberAlias(record.context, alias, expand) ?? expand();
}

function aliasTarget(
  use: Context,
  record: RecordSymbol,
  alias: syntax.Alias,
  base: Expr | undefined,
  span: Span,
): Entity {
  const { expanding } = record.members();
  const { text } = alias.name;
  if (expanding.has(text)) fail(span, `the alias \`${text}\` depends on itself`);
  const self = base && (isSimplePlace(base) ? base : hole(base.type, span));
  const scope = openScope(record.context.scope, {
    exposes: record.type,
    find({ name, purpose, context, span: at }) {
      if (!self || purpose === 'type' || purpose === 'uniformCall') return undefined;
      const found = name === 'this' ? self : recordMember(context, record, self, name, at, true);
      if (found && found.kind !== 'type' && context.fn !== use.fn) {
        fail(at, `a lambda in an alias cannot use \`${name}\``, {
          help: ['make the alias a method'],
        });
      }
      return found;
    },
  });
  const context = withScope(inlinedAt(use, record.context), scope);
  expanding.add(text);
  let entity: Entity;
  try {
    entity = checkEntity(context, alias.target);
  } catch (error) {
    revokeSparing(use.checker);
    throw error;
  } finally {
    expanding.delete(text);
  }
  if (!base || self === base || self?.kind !== 'hole' || entity.kind === 'type') return entity;
  if (entity.kind === 'overloads' && (!entity.receiver || entity.receiver === self)) {
    return { ...entity, receiver: entity.receiver && base };
  }
  const body = toValue(context, entity, span);
  return { kind: 'inspect', type: body.type, span, operand: base, hole: self, body };
}
