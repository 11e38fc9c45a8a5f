// Parameters and result types.

import { type Diagnostic, fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import {
  attempt,
  type Context,
  insideBody,
  type Returns,
  type Variable,
  withScope,
} from '../core/context.ts';
import { failIfLost } from '../core/damage.ts';
import { checkStatement, memberOf, resolveType } from '../core/doors.ts';
import { quoted } from '../core/entities.ts';
import { type Deferred, Lazy, type Part } from '../core/lazy.ts';
import { newVariable, read } from '../core/nodes.ts';
import { noteLookup } from '../core/tracker.ts';
import { poisoned } from '../names/poison.ts';
import { bindVariable, openScope, reaches, type Scope } from '../names/scopes.ts';
import { closeNames } from '../names/suggestions.ts';
import type { Parameter } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { type Type, voidType } from '../typed/types.ts';
import { requireCopyable } from '../types/escapes.ts';
import { fieldNamed, inheritedConstructors } from './class-members.ts';
import { classOf } from './classes.ts';
import type { DefaultValue } from './defaults.ts';
import type { FunctionSymbol } from './functions.ts';
import { failIfUnread, memberNames } from './member-names.ts';
import { RecordSymbol } from './structs.ts';

export interface Param extends Parameter {
  readonly variable: Variable;
  readonly defaultValue?: DefaultValue | undefined;
  /** It stands in for a parameter of the base constructor, through `super`. */
  readonly inherited?: boolean;
}

export interface Signature {
  /** With `this` and the parameters in scope. */
  readonly context: Context;
  readonly self: Variable | undefined;
  readonly params: readonly Param[];
  /** The constructor that a `super` parameter calls. */
  readonly baseConstructor?: FunctionSymbol | undefined;
  /** Absent for `auto`. */
  readonly result: Deferred<Type> | undefined;
}

type Declared = syntax.FunctionDeclaration | syntax.ExternFunction;

export const signaturePart: Part<Declared, Signature> = {
  describe: ({ name }) => `the signature of \`${name.text}\``,
  compute: resolveSignature,
};

const resultPart: Part<syntax.Expression, Type> = {
  describe: (_node, { fn }) => `the result of \`${fn.name}\``,
  compute: (node, context) => resolveType(context, node),
};

const voidResult: Deferred<Type> = { get: () => voidType };

function resolveSignature(node: Declared, declared: Context): Signature {
  const self = selfOf(declared);
  let scope = self ? bindSelf(declared.scope, self) : declared.scope;
  // Members of `this` are left out: asking for a method here could need this very signature.
  let forTypes = declared;
  let params: Param[] | undefined;
  let baseConstructor: FunctionSymbol | undefined;
  for (let index = 0; index < node.parameters.length; index++) {
    const parameter = node.parameters[index];
    const { mutable, type: written } = parameter;
    const name = parameter.name?.text ?? '';
    const span = parameter.name?.span ?? parameter.span;
    const defaultValue = parameter.defaultValue && {
      context: declared.fn.parent ? declared.module.context : declared,
      node: parameter.defaultValue,
    };
    if (written?.kind === 'super') {
      baseConstructor = firstBaseConstructor(declared, span);
      for (const { name, type, defaultValue } of baseConstructor.params) {
        const variable = newVariable(declared, name, type, span);
        params = extended(params, { name, type, mutable, variable, defaultValue, inherited: true });
      }
    } else if (written) {
      const type = resolveType(forTypes, written);
      if (mutable) requireCopyable(type, span, 'a `mut` parameter');
      const variable = newVariable(declared, name, type, span, mutable);
      params = extended(params, { name, type, mutable, variable, defaultValue });
      const isShared = scope === forTypes.scope;
      scope = bindVariable(scope, variable);
      if (name !== '')
        forTypes = withScope(declared, isShared ? scope : bindVariable(forTypes.scope, variable));
    } else {
      const field = storedField(declared, self, name, parameter.span);
      const variable = newVariable(declared, name, field.type, span);
      params = extended(params, {
        name,
        type: field.type,
        mutable: false,
        variable,
        defaultValue,
        field,
      });
    }
  }
  const result =
    node.kind === 'function' && node.role !== 'function'
      ? voidResult
      : node.result && new Lazy(forTypes, node.name.span, resultPart, node.result);
  return {
    context: withScope(forTypes, scope),
    self,
    params: params ?? none,
    baseConstructor,
    result,
  };
}

function selfOf(declared: Context): Variable | undefined {
  const { receiver, span } = declared.fn;
  const inPlace = receiver?.kind === 'struct';
  return (
    receiver && newVariable(declared, 'this', receiver, span, inPlace, { byReference: inPlace })
  );
}

/** Finds the errors in the body of a function whose signature has one, with what is known. */
export function salvageBody(
  declared: Context,
  { parameters, result, role }: syntax.FunctionDeclaration,
  body: syntax.Statement,
  diagnostics: Diagnostic[],
): void {
  const self = selfOf(declared);
  let scope = self ? bindSelf(declared.scope, self) : declared.scope;
  const soundType = (written: syntax.Expression) =>
    attempt(() => resolveType(withScope(declared, scope), written));
  for (const { name, type: written, mutable, span } of parameters) {
    if (!written || written.kind === 'super') continue;
    const type = soundType(written);
    const text = name?.text ?? '';
    if (type) {
      scope = bindVariable(scope, newVariable(declared, text, type, name?.span ?? span, mutable));
    } else if (name || written.kind !== 'missing') {
      scope = poisoned(scope, text);
    }
  }
  const type = role === 'function' ? result && soundType(result) : voidType;
  const known = { type, inferred: false, sawBottom: false };
  const returns: Returns = type ? known : { ...known, isUnknown: true };
  const context = insideBody(withScope(declared, scope), returns, diagnostics);
  context.checker.observer?.block(context, body);
  checkStatement(context, body);
}

function bindSelf(parent: Scope, self: Variable): Scope {
  return openScope(parent, {
    variable: self,
    find({ name, purpose, context, span }) {
      if (purpose === 'type' || purpose === 'uniformCall') return undefined;
      if (!reaches(context, self.owner)) return undefined;
      const value = read(self, span);
      return name === 'this' ? value : memberOf(context, value, name, span, true);
    },
    names: () => memberNames(self.type),
  });
}

function firstBaseConstructor(context: Context, span: Span): FunctionSymbol {
  const { fn } = context;
  if (!fn.isConstructor || fn.receiver?.kind !== 'object') {
    fail(span, '`super` can be a parameter only of a class constructor');
  }
  const symbol = classOf(fn.receiver.decl);
  if (symbol.base) noteLookup(context, symbol.base, 'this', span);
  const [first] = inheritedConstructors(symbol);
  if (!first) fail(span, `no base class of ${quoted(fn.receiver)} has a constructor`);
  return first;
}

function storedField(context: Context, self: Variable | undefined, name: string, span: Span): Expr {
  if (!self) fail(span, `\`this.${name}\` can be a parameter only where there is a \`this\``);
  const base = read(self, span);
  if (self.type.kind === 'object') {
    const field = fieldNamed(classOf(self.type.decl), name);
    if (field) return { kind: 'objectField', type: field.type, span, base, field };
  } else if (self.type instanceof RecordSymbol) {
    const field = self.type.members().fieldsByName.get(name);
    if (field) return { kind: 'field', type: field.type, span, base, index: field.index };
  }
  failIfLost(context.checker, name);
  failIfUnread(self.type);
  fail(span, `${quoted(self.type)} has no field \`${name}\``, {
    help: closeNames(name, memberNames(self.type), span),
  });
}

export function signatureText(fn: FunctionSymbol): string {
  const params = fn.params.map(({ name, type, mutable }) =>
    `${mutable ? 'mut ' : ''}${typeName(type)} ${name}`.trimEnd(),
  );
  const result = fn.isConstructor ? undefined : fn.declaredResult();
  return `${result ? `${typeName(result)} ` : ''}${fn.name}(${params.join(', ')})`;
}
