// Finding the members of a class.

import type { Span } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import type { Context } from '../core/context.ts';
import { type Candidate, type Entity, type Overloads, overloadsOf } from '../core/entities.ts';
import { hole } from '../core/nodes.ts';
import { noteLookup } from '../core/tracker.ts';
import { openScope, type Scope } from '../names/scopes.ts';
import type { ClassDecl } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { objectOf } from '../typed/types.ts';
import { isAddedMethod } from './added-methods.ts';
import { type ClassSymbol, classOf, type Member } from './classes.ts';
import type { DeclaredField } from './fields.ts';
import type { FunctionSymbol } from './functions.ts';
import { overrides } from './overriding.ts';

export function isVisible(
  { insideOf }: Context,
  through: ClassSymbol,
  member: { readonly isPublic: boolean; readonly owner: ClassDecl },
): boolean {
  return member.isPublic || insideOf.includes(through) || insideOf.includes(member.owner);
}

export function fieldNamed(symbol: ClassSymbol, name: string): DeclaredField | undefined {
  return symbol.members().fieldsByName.get(name) ?? (symbol.base && fieldNamed(symbol.base, name));
}

/** The class's own methods of that name hide the inherited ones, unless none of them fits. */
export function methodsNamed(
  context: Context,
  symbol: ClassSymbol,
  name: string,
  receiver: Expr,
): Overloads | undefined {
  const all = (): Overloads | undefined => {
    const found = symbol.lineage().flatMap((owner) => owner.members().methods.get(name) ?? []);
    const unhidden = found.filter(
      (member, index) => !found.slice(0, index).some((near) => hides(near, member)),
    );
    const candidates = visibleAmong(context, symbol, unhidden);
    return candidates && overloadsOf(name, candidates, receiver);
  };
  const own = visibleAmong(context, symbol, symbol.members().methods.get(name) ?? none);
  return own ? overloadsOf(name, own, receiver, all) : all();
}

function hasMethod(symbol: ClassSymbol, name: string): boolean {
  const lineage = symbol.lineage();
  for (let index = 0; index < lineage.length; index++) {
    if (lineage[index].members().methods.has(name)) return true;
  }
  return false;
}

/** Absent if there are none. */
function visibleAmong(
  context: Context,
  through: ClassSymbol,
  members: readonly Member[],
): readonly Candidate[] | undefined {
  let candidates: Candidate[] | undefined;
  for (let index = 0; index < members.length; index++) {
    const member = members[index];
    if (isVisible(context, through, member)) candidates = extended(candidates, member.candidate);
  }
  return candidates;
}

function hides(
  { candidate: near, owner }: Member,
  { candidate: far, owner: other }: Member,
): boolean {
  if (owner === other) return false;
  if (near.kind === 'template' || far.kind === 'template') return near.kind === far.kind;
  return overrides(near, far) || (near.takesSameTypesAs(far) && isAddedMethod(far));
}

export function objectMember(
  context: Context,
  base: Expr,
  decl: ClassDecl,
  name: string,
  span: Span,
): Entity | undefined {
  const symbol = classOf(decl);
  noteLookup(context, symbol, name, span);
  const methods = hasMethod(symbol, name) && methodsNamed(context, symbol, name, base);
  if (methods) return methods;
  const field = fieldNamed(symbol, name);
  if (!field || !isVisible(context, symbol, field)) return undefined;
  return { kind: 'objectField', type: field.type, span, base, field };
}

/** `C.name`: a static method or a nested declaration, maybe inherited. */
export function staticMember(
  context: Context,
  symbol: ClassSymbol,
  name: string,
  span: Span,
): Entity | undefined {
  noteLookup(context, symbol, name, span);
  for (const owner of symbol.lineage()) {
    const { statics, nested } = owner.members();
    const functions = visibleAmong(context, symbol, statics.get(name) ?? none);
    if (functions) return overloadsOf(name, functions);
    const declaration = nested.get(name);
    if (declaration && isVisible(context, symbol, { isPublic: declaration.isPublic, owner })) {
      return declaration.resolve({ name, purpose: 'any', context, span });
    }
  }
  return undefined;
}

/** Static methods and inherited declarations come last: in Neat 0.7 they hide nothing. */
export function classScope(symbol: ClassSymbol, parent: Scope): Scope {
  return openScope(parent, {
    find: (query) => symbol.members().nested.get(query.name)?.resolve(query),
    findLast({ name, context, span }) {
      const found = staticMember(context, symbol, name, span);
      // `typeof` in a signature may ask about a field.
      if (found || !context.unevaluated || context.fn.receiver === undefined) return found;
      const self = hole(objectOf(symbol), span);
      return name === 'this' ? self : objectMember(context, self, symbol, name, span);
    },
    names: () => [...symbol.members().nested.keys(), ...symbol.members().statics.keys()],
  });
}

/** Those of all ancestors, nearest first. Of two with the same parameters the nearer counts. */
export function inheritedConstructors({ base }: ClassSymbol): FunctionSymbol[] {
  if (!base) return [];
  const own = base.members().constructors;
  const further = inheritedConstructors(base);
  return [...own, ...further.filter((fn) => !own.some((nearer) => nearer.takesSameTypesAs(fn)))];
}
