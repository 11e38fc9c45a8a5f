// Using classes: members, `new`, `super` and `instanceOf`.

import { fail } from '../source/diagnostic.ts';
import type { Span } from '../source/file.ts';
import { extended, none } from '../source/lists.ts';
import { type ClassSymbol, classOf, type Member } from './classes.ts';
import { type Context, changed } from './context.ts';
import {
  type Argument,
  type Candidate,
  declaredHere,
  type Entity,
  type Overloads,
  overloadsOf,
  quoted,
} from './entities.ts';
import type { DeclaredField } from './fields.ts';
import type { FunctionSymbol } from './functions.ts';
import { hole, retype } from './nodes.ts';
import { resolveOverloads } from './overloads.ts';
import { overrides } from './overriding.ts';
import { lookUp, openScope, type Scope } from './scopes.ts';
import { descendsFrom } from './type-properties.ts';
import type { ClassDecl } from './typed/declarations.ts';
import type { Expr } from './typed/tree.ts';
import { type ObjectType, objectOf, type Type } from './typed/types.ts';

function isVisible(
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
function methodsNamed(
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
  return overrides(near, far);
}

export function objectMember(
  context: Context,
  base: Expr,
  decl: ClassDecl,
  name: string,
  span: Span,
): Entity | undefined {
  const symbol = classOf(decl);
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

export function newObject(
  context: Context,
  { decl }: ObjectType,
  args: readonly Argument[],
  span: Span,
): Expr {
  const symbol = classOf(decl);
  const type = objectOf(decl);
  if (symbol.isAbstract) {
    const what = symbol.isInterface ? 'an interface' : 'abstract';
    fail(span, `cannot create a ${quoted(type)}: it is ${what}`, { related: declaredHere(symbol) });
  }
  const own = symbol.members().constructors;
  const all = own.length > 0 ? own : inheritedConstructors(symbol);
  if (all.length === 0) {
    fail(span, `class ${quoted(type)} has no constructor`, {
      related: declaredHere(symbol),
      help: ['there is no default one: add `this() { }` to the class'],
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
  const candidates = inheritedConstructors(symbol);
  if (candidates.length === 0) fail(span, `the base class \`${base.name}\` has no constructor`);
  return { ...overloadsOf('super', candidates, self), direct: true };
}

export function superMethods(context: Context, name: string, span: Span): Overloads {
  const [self, , base] = selfAndBase(context, span);
  const methods = methodsNamed(changed(context, { insideOf: [base] }), base, name, self);
  if (!methods) fail(span, `the base class \`${base.name}\` has no method \`${name}\``);
  return { ...methods, direct: true };
}

export function checkInstanceOf(operand: Expr, target: Type, span: Span): Expr {
  const { type } = operand;
  if (type.kind !== 'object') {
    fail(operand.span, `\`instanceOf\` needs an object, but this is ${quoted(type)}`, {
      help: type.kind === 'sum' ? ['take a sum type apart with `.case`'] : [],
    });
  }
  if (target.kind !== 'object')
    fail(span, `\`instanceOf\` needs a class or interface, not ${quoted(target)}`);
  const [from, to] = [type.decl, target.decl];
  if (!from.isInterface && !to.isInterface && !descendsFrom(from, to) && !descendsFrom(to, from)) {
    fail(span, `a ${quoted(objectOf(from))} is never a ${quoted(objectOf(to))}`);
  }
  return { kind: 'instanceOf', type: objectOf(to, true), span, operand, target: to };
}

/** `value` as a reference of an ancestor's type, or of its own with other nullability. */
export function upcast(value: Expr, type: ObjectType): Expr {
  const same = value.type.kind === 'object' && value.type.decl === type.decl;
  if (same || !type.decl.isInterface) return retype(value, type);
  return { kind: 'toInterface', type, span: value.span, operand: value };
}
