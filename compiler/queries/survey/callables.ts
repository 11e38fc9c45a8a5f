// What a call may be a call of, with its parameters.

import { pointedFunction } from '../../check/calls/calls.ts';
import { attempt } from '../../check/core/context.ts';
import { type Builtin, type Candidate, type Entity, isExpr } from '../../check/core/entities.ts';
import { inheritedConstructors } from '../../check/declarations/class-members.ts';
import { classOf } from '../../check/declarations/classes.ts';
import type { FunctionSymbol } from '../../check/declarations/functions.ts';
import { symbolOf } from '../../check/declarations/lambdas.ts';
import { StructSymbol } from '../../check/declarations/structs.ts';
import { typeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import { type Span, spanText } from '../../source/file.ts';
import { header, signatureOf } from '../../syntax/print/headings.ts';
import type * as syntax from '../../syntax/tree.ts';
import { withoutTemplate } from '../outline.ts';
import { builtInMember } from './built-ins.ts';
import { type Declarations, type Declared, isWritten } from './declared.ts';

export interface CallableParameter {
  /** As a declaration would spell it. */
  readonly text: string;
  readonly declared?: Declared | undefined;
}

export interface Callable {
  /** All that stands before the list of parameters. */
  readonly head: string;
  readonly parameters: readonly CallableParameter[];
  readonly declared?: Declared | undefined;
  /** Of what has no declaration. */
  readonly doc?: string | undefined;
  /** How many arguments stand before the dot. */
  readonly given?: number;
}

function parameterNamed(name: syntax.Name | undefined, heading?: string): Declared | undefined {
  return name && { name: name.text, kind: 'parameter', span: name.span, heading };
}

function resolvedParameters(fn: FunctionSymbol): CallableParameter[] {
  const { params, baseConstructor } = fn.signature();
  const fromBase = baseConstructor ? resolvedParameters(baseConstructor) : [];
  const parameters = params.map(({ name, type, mutable, variable, defaultValue, inherited }) => {
    const initial = defaultValue ? ` = ${header(defaultValue.node.span)}` : '';
    const text = `${mutable ? 'mut ' : ''}${typeName(type)} ${name}`.trimEnd() + initial;
    const own = { text, declared: parameterNamed({ text: name, span: variable.span }, text) };
    return (inherited && fromBase.shift()) || own;
  });
  return fn.external?.variadic ? [...parameters, { text: '...' }] : parameters;
}

/** `infers` allows checking a body to learn an `auto` result. */
export function functionCallable(declared: Declared, infers: boolean): Callable | undefined {
  const { name, span, candidate, context, node: outer } = declared;
  const node = outer && withoutTemplate(outer);
  if (node?.kind !== 'function' && node?.kind !== 'externFunction') return undefined;
  const fn = candidate?.kind === 'function' ? candidate : undefined;
  // The text keeps the names of aliases, but an instance is better told by its types.
  const byText = !fn || (isWritten(name, span) && !context?.origin);
  const isSpeltOut = node.parameters.every(({ type }) => type && type.kind !== 'super');
  const resolved = fn && !(byText && isSpeltOut && !fn.external);
  const parameters =
    (resolved ? attempt(() => resolvedParameters(fn)) : undefined) ??
    node.parameters.map((each) => ({
      text: header(each.span),
      declared: parameterNamed(each.name, header(each.span)),
    }));
  const owner = declared.kind === 'function' ? undefined : context?.fn.name;
  if (node.kind === 'function' && node.role !== 'function')
    return { head: node.role === 'constructor' ? (owner ?? name) : name, parameters, declared };
  const needsType = node.result ? !byText : infers;
  const type = needsType ? attempt(() => fn?.result) : undefined;
  const result = type ? typeName(type) : node.result ? header(node.result.span) : 'auto';
  const isOpen = outer?.kind === 'template' && !fn;
  const open = isOpen ? `(${outer.parameters.map(({ text }) => text).join(', ')})` : '';
  const modifier = node.kind === 'function' && node.modifier === 'static' ? 'static ' : '';
  const head = `${modifier}${result} ${owner ? `${owner}.` : ''}${name}${open}`;
  return { head, parameters, declared };
}

function ofCandidates(declarations: Declarations, candidates: readonly Candidate[]): Callable[] {
  return [...new Set(candidates)].flatMap((candidate) => {
    const declared = declarations.of(candidate);
    return (declared && functionCallable(declared, false)) ?? [];
  });
}

function constructorsOf(declarations: Declarations, type: Type): Callable[] {
  if (type.kind === 'object') {
    const symbol = classOf(type.decl);
    const { constructors: own } = symbol.members();
    return ofCandidates(declarations, own.length > 0 ? own : inheritedConstructors(symbol));
  }
  if (!(type instanceof StructSymbol)) return [];
  const { constructors, fields } = type.members();
  const written = constructors.filter((fn) => fn !== type.copyConstructor);
  if (written.length > 0) return ofCandidates(declarations, written);
  const parameters = fields.map((field) => ({
    text: isWritten(field.name, field.node.name.span)
      ? signatureOf(field.node)
      : `${typeName(field.type)} ${field.name}`,
    declared: declarations.of(field),
  }));
  return [{ head: typeName(type), parameters, declared: declarations.of(type) }];
}

const unnamed = (types: readonly Type[]) => types.map((type) => ({ text: typeName(type) }));

export function builtInCallable({ name, params, result }: Builtin): Callable | undefined {
  if (!params) return undefined;
  const { doc, parameters: names = [] } = builtInMember(name) ?? {};
  const parameters = params.map((type, index) => ({
    text: `${typeName(type)} ${names[index] ?? ''}`.trimEnd(),
  }));
  return { head: result ? `${typeName(result)} ${name}` : name, parameters, doc };
}

/** The word that stands for the constructor, if the call is one of a type or of `super`. */
export function constructingWord(node: syntax.Call | syntax.New, target: Entity): Span | undefined {
  let callee = node.kind === 'call' ? node.callee : node.type;
  if (target.kind !== 'type' && callee.kind !== 'super') return undefined;
  if (callee.kind === 'instantiation') callee = callee.template;
  return callee.kind === 'member' ? callee.name.span : callee.span;
}

/** With a `chosen` function, that alone. */
export function callablesOf(
  declarations: Declarations,
  target: Entity,
  chosen?: FunctionSymbol,
): Callable[] {
  if (target.kind === 'uniformCall')
    return callablesOf(declarations, target.target, chosen).map((each) => ({ ...each, given: 1 }));
  const known = chosen ?? (isExpr(target) ? pointedFunction(target) : undefined);
  if (known) return ofCandidates(declarations, [known]);
  switch (target.kind) {
    case 'overloads': {
      const others = attempt(() => target.otherwise?.())?.candidates ?? [];
      return ofCandidates(declarations, [...target.candidates, ...others]);
    }
    case 'type':
      return attempt(() => constructorsOf(declarations, target.type)) ?? [];
    case 'builtin':
      return [builtInCallable(target) ?? []].flat();
  }
  const { type } = target;
  const name = spanText(target.span).match(/\w*$/)?.[0] ?? '';
  if (type.kind === 'lambda') {
    const names = symbolOf(type).node.parameters;
    const parameters = names.map((each) => ({ text: each.text, declared: parameterNamed(each) }));
    return [{ head: name, parameters }];
  }
  if (type.kind !== 'function' && type.kind !== 'delegate') return [];
  return [{ head: `${typeName(type.result)} ${name}`, parameters: unnamed(type.params) }];
}
