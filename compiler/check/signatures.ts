// Parameters, their defaults and result types.

import { fail } from '../source/diagnostic.ts';
import { positionAt, type Span } from '../source/file.ts';
import { extended, none } from '../source/lists.ts';
import type * as syntax from '../syntax/tree.ts';
import { fieldNamed, inheritedConstructors } from './class-members.ts';
import { classOf } from './classes.ts';
import { type Context, changed, inlinedAt, type Variable, withScope } from './context.ts';
import { convert } from './conversions.ts';
import { expectType, quoted } from './entities.ts';
import { requireCopyable } from './escapes.ts';
import { checkValue } from './expressions.ts';
import type { FunctionSymbol } from './functions.ts';
import { type Deferred, expanding, Lazy, type Part } from './lazy.ts';
import { memberOf } from './members.ts';
import { libraryEntity } from './modules.ts';
import { integer, newVariable, read } from './nodes.ts';
import { bindVariable, noteUse, openScope, reaches, type Scope } from './scopes.ts';
import { RecordSymbol } from './structs.ts';
import { closeNames, memberNames } from './suggestions.ts';
import { resolveType } from './type-syntax.ts';
import type { Parameter } from './typed/declarations.ts';
import type { Expr } from './typed/tree.ts';
import { intType, type Type, tupleOf, voidType } from './typed/types.ts';

export interface DefaultValue {
  readonly context: Context;
  readonly node: syntax.Expression;
}

export interface Param extends Parameter {
  readonly variable: Variable;
  readonly defaultValue?: DefaultValue | undefined;
  /** The field that a `this.x` parameter is stored in. */
  readonly field?: Expr | undefined;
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
  const { receiver } = declared.fn;
  const inPlace = receiver?.kind === 'struct';
  const self =
    receiver &&
    newVariable(declared, 'this', receiver, node.name.span, inPlace, { byReference: inPlace });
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
      const field = storedField(self, name, parameter.span);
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

function bindSelf(parent: Scope, self: Variable): Scope {
  return openScope(parent, {
    variable: self,
    find({ name, purpose, context, span }) {
      if (purpose === 'type' || purpose === 'uniformCall') return undefined;
      if (!reaches(context, self.owner)) return undefined;
      const value = read(self, span);
      const found = name === 'this' ? value : memberOf(context, value, name, span, true);
      if (found && found.kind !== 'type') noteUse(context, self);
      return found;
    },
    names: () => memberNames(self.type),
  });
}

function firstBaseConstructor({ fn }: Context, span: Span): FunctionSymbol {
  if (!fn.isConstructor || fn.receiver?.kind !== 'object') {
    fail(span, '`super` can be a parameter only of a class constructor');
  }
  const [first] = inheritedConstructors(classOf(fn.receiver.decl));
  if (!first) fail(span, `no base class of ${quoted(fn.receiver)} has a constructor`);
  return first;
}

function storedField(self: Variable | undefined, name: string, span: Span): Expr {
  if (!self) fail(span, `\`this.${name}\` can be a parameter only where there is a \`this\``);
  const base = read(self, span);
  if (self.type.kind === 'object') {
    const field = fieldNamed(classOf(self.type.decl), name);
    if (field) return { kind: 'objectField', type: field.type, span, base, field };
  } else if (self.type instanceof RecordSymbol) {
    const field = self.type.members().fieldsByName.get(name);
    if (field) return { kind: 'field', type: field.type, span, base, index: field.index };
  }
  fail(span, `${quoted(self.type)} has no field \`${name}\``, {
    help: closeNames(name, memberNames(self.type)),
  });
}

/** A default is evaluated as part of the call at `callSpan`. */
export function defaultArgument(
  use: Context,
  { context, node }: DefaultValue,
  type: Type,
  callSpan: Span,
): Expr {
  if (node.kind === 'callerRange') return convert(use, sourceRange(use, callSpan), type);
  const inlined = changed(inlinedAt(use, context), { loop: undefined, elseLabel: undefined });
  return expanding(use.checker, node.span, 'this default value', () =>
    convert(inlined, checkValue(inlined, node), type),
  );
}

/** A default must be valid even if no call uses it. */
export function checkDefaults(fn: FunctionSymbol): void {
  const { params } = fn;
  for (let index = 0; index < params.length; index++) {
    const param = params[index];
    if (param.defaultValue && !param.inherited) checkDefault(param.defaultValue, param.type);
  }
}

export function checkDefault(value: DefaultValue, type: Type): void {
  const { module, origin } = value.context;
  defaultArgument(changed(module.context, { origin }), value, type, value.node.span);
}

/** The `LocRange` of `span`. */
export function sourceRange(context: Context, span: Span): Expr {
  const type = expectType(libraryEntity(context, 'neat.runtime.locrange', 'LocRange', span), span);
  const point = tupleOf([
    { name: 'row', type: intType },
    { name: 'column', type: intType },
  ]);
  const at = (offset: number): Expr => {
    const { line, column } = positionAt(span.file, offset);
    const items = [integer(intType, line - 1, span), integer(intType, column - 1, span)];
    return { kind: 'aggregate', type: point, span, items };
  };
  const items = [integer(intType, span.file.id, span), at(span.start), at(span.end)];
  return { kind: 'aggregate', type, span, items };
}
