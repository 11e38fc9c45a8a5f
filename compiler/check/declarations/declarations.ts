// Turns a definition into something that lookup can resolve, wherever it stands.

import { fail } from '../../source/diagnostic.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, later, recover, withScope } from '../core/context.ts';
import { bindImport, resolveType } from '../core/doors.ts';
import { type Candidate, type Entity, overloadsOf, typeEntity } from '../core/entities.ts';
import { lazy } from '../core/lazy.ts';
import { bind, type Query, reaches, type Scope } from '../names/scopes.ts';
import type { EnumType } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { objectOf, pointerTo } from '../typed/types.ts';
import { declareAlias } from './aliases.ts';
import { ClassSymbol } from './classes.ts';
import { declareFunction, type FunctionPlace, nowhere } from './functions.ts';
import { declareRecord } from './structs.ts';
import { Template } from './templates.ts';

export interface Declaration {
  readonly name: syntax.Name;
  readonly isPublic: boolean;
  /** Set for what can be a member of an overload set. */
  readonly candidate: Candidate | undefined;
  readonly class: ClassSymbol | undefined;
  /** Among imports, any other declaration of the name comes first. */
  readonly yields?: boolean;
  /** Even one that yields comes first, and so does what a function's import would hide. */
  readonly comesLast?: boolean;
  readonly resolve: (query: Query) => Entity;
  /** Checks all of it, whether or not it is used. */
  readonly check: () => void;
}

export type Declarable =
  Exclude<syntax.Definition, syntax.Import> | syntax.ExternFunction | syntax.ExternVariable;

export function isPublic({ visibility }: { visibility: syntax.Visibility | undefined }): boolean {
  return visibility === undefined || visibility === 'public';
}

/** `place` says what a function, or an instance of a function template, is part of. */
export function declareDefinition(
  context: Context,
  node: Declarable,
  place: FunctionPlace = nowhere,
): Declaration {
  const declaration = declarationOf(context, node, place);
  return context.checker.observer?.definition(context, node, declaration) ?? declaration;
}

function declarationOf(context: Context, node: Declarable, place: FunctionPlace): Declaration {
  switch (node.kind) {
    case 'function':
    case 'externFunction': {
      const fn = declareFunction(context, node, place);
      return fixed(node, overloadsOf(fn.name, [fn]), fn, fn);
    }
    case 'template': {
      const template = new Template(context, node, place);
      return fixed(node, overloadsOf(template.name, [template]), undefined, template);
    }
    case 'struct':
    case 'union': {
      const record = declareRecord(context, node, place.qualifiedName);
      return fixed(node, typeEntity(record.type), record);
    }
    case 'class':
    case 'interface': {
      const symbol = new ClassSymbol(context, node, place.qualifiedName);
      return fixed(node, typeEntity(objectOf(symbol)), symbol, undefined, symbol);
    }
    case 'enum':
      return fixed(node, typeEntity(enumType(context, node, place)), {
        check: () => refuseRepeats(node.members),
      });
    case 'alias':
      return varying(node, declareAlias(context, node, place));
    case 'externVariable':
      return varying(node, declareExternVariable(context, node));
  }
}

/** A name that means `entity` wherever it is used. */
function fixed(
  node: Declarable,
  entity: Entity,
  subject: Pick<Declaration, 'check'> | undefined,
  candidate?: Candidate,
  symbol?: ClassSymbol,
): Declaration {
  return {
    name: node.name,
    isPublic: isPublic(node),
    candidate,
    class: symbol,
    resolve: () => entity,
    check: () => subject?.check(),
  };
}

function varying(
  node: Declarable,
  { resolve, check }: Pick<Declaration, 'resolve' | 'check'>,
): Declaration {
  return {
    name: node.name,
    isPublic: isPublic(node),
    candidate: undefined,
    class: undefined,
    resolve,
    check,
  };
}

/** Names are spelt out only on demand: those of nested instances can be very long. */
export function qualify(context: Context, name: string, given?: () => string): () => string {
  let known: string | undefined;
  return () => {
    known ??= given ? given() : `${context.prefix()}.${name}`;
    return known;
  };
}

function enumType(context: Context, node: syntax.Enum, place: FunctionPlace): EnumType {
  const qualifiedName = qualify(context, node.name.text, place.qualifiedName);
  return {
    kind: 'enum',
    name: node.name.text,
    span: node.name.span,
    isLocal: context.declaresLocals,
    entries: node.members.map((member) => member.text),
    get qualifiedName() {
      return qualifiedName();
    },
  };
}

export function refuseRepeats(names: readonly syntax.Name[]): void {
  const seen = new Map<string, syntax.Name>();
  for (const name of names) {
    const first = seen.get(name.text);
    if (first) {
      fail(name.span, `\`${name.text}\` is declared twice`, {
        related: [{ span: first.span, message: 'the first declaration is here' }],
      });
    }
    seen.set(name.text, name);
  }
}

/** The functions, methods or constructors of one name. */
export function checkOverloadSet(context: Context, group: readonly Candidate[]): void {
  for (let index = 0; index < group.length; index++) {
    const fn = group[index];
    if (fn.kind !== 'function' || fn.isOutOfFocus) continue;
    later(context, () => {
      fn.check();
      for (let earlier = 0; earlier < index; earlier++) {
        const other = group[earlier];
        if (other.kind === 'function') fn.refuseIfSameAs(other);
      }
    });
  }
}

/** Queues the checking of all that a module declares under one name. */
export function checkGroup(context: Context, group: readonly Declaration[]): void {
  if (group.length === 1) {
    later(context, group[0].check);
    return;
  }
  checkOverloadSet(context, candidatesIn(group));
  for (const { candidate, check } of group) if (!candidate) later(context, check);
}

function declareExternVariable(
  context: Context,
  node: syntax.ExternVariable,
): Pick<Declaration, 'resolve' | 'check'> {
  const symbol = node.linkName ?? node.name.text;
  const typeOf = lazy(context, node.span, `\`${symbol}\``, () => resolveType(context, node.type));
  return {
    check: typeOf,
    resolve({ span }) {
      const type = typeOf();
      const variable: Expr = { kind: 'externalVariable', type, span, symbol };
      if (!context.module.generated) return variable;
      // The globals of a C header can be assigned, as in C.
      const operand: Expr = { kind: 'addressOf', type: pointerTo(type), span, operand: variable };
      return { kind: 'dereference', type, span, operand, cOrigin: { sign: node.cSign } };
    },
  };
}

/** All that one scope declares under one name. Only functions may be several. */
export function resolveGroup(group: readonly Declaration[], query: Query): Entity {
  return group.length === 1 ? group[0].resolve(query) : resolveOverloaded(group, query);
}

function resolveOverloaded(group: readonly Declaration[], query: Query): Entity {
  if (group.length === 0) throw new Error(`no declaration of ${query.name}`);
  const candidates = candidatesIn(group);
  if (candidates.length === group.length) return overloadsOf(query.name, distinct(candidates));
  fail(query.span, `\`${query.name}\` is ambiguous: it is declared twice`, {
    related: group.map(({ name }) => ({ span: name.span, message: 'declared here' })),
  });
}

function candidatesIn(group: readonly Declaration[]): Candidate[] {
  return group.map(({ candidate }) => candidate).filter((candidate) => candidate !== undefined);
}

/** Declaring one C function twice in the same way is harmless. */
function distinct(candidates: readonly Candidate[]): readonly Candidate[] {
  if (!candidates.some((fn) => fn.kind === 'function' && fn.external)) return candidates;
  const repeats = (fn: Candidate, other: Candidate): boolean =>
    fn.kind === 'function' &&
    other.kind === 'function' &&
    !!fn.external &&
    !!other.external &&
    fn.takesSameTypesAs(other);
  return candidates.filter(
    (fn, index) => !candidates.slice(0, index).some((other) => repeats(fn, other)),
  );
}

/** A declaration among statements. It sees itself and what precedes it. */
export function bindLocalDeclaration(context: Context, node: syntax.Definition): Scope {
  if (node.kind === 'import') return bindImport(context, node);
  const isFunction = node.kind === 'template' && node.declaration.kind === 'function';
  if (isFunction) context.fn.closures++;
  const scope = bind(context.scope, node.name.text, (query) =>
    isFunction && !reaches(query.context, context.fn) ? undefined : declaration.resolve(query),
  );
  // In `alias x = x + 1;` the right side means the earlier `x`.
  const inner = node.kind === 'alias' ? context : withScope(context, scope);
  const declaration: Declaration = declareDefinition(inner, node, { parent: context.fn });
  if (node.kind === 'alias') recover(context, declaration.check);
  else later(context, declaration.check);
  return scope;
}
