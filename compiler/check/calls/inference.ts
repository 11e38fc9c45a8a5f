// Infers a function template's type arguments from the arguments of a call.

import type * as syntax from '../../syntax/tree.ts';
import type { Context } from '../core/context.ts';
import { type Argument, counted, quotedApart } from '../core/entities.ts';
import type { Template } from '../declarations/templates.ts';
import { objectOf, type Type } from '../typed/types.ts';

interface Inference {
  readonly context: Context;
  readonly open: readonly string[];
  readonly firm: Map<string, Type>;
  /** From patterns that Neat 0.7 ignores. They only fill gaps, so they refuse no old call. */
  readonly hinted: Map<string, Type>;
  problem?: string;
}

/** The complete arguments, or why there are none. */
export function inferTypeArguments(
  context: Context,
  template: Template,
  explicit: readonly Type[],
  args: readonly Argument[],
): readonly Type[] | string {
  const { parameters } = template.node;
  const written = template.function?.parameters;
  if (!written) return `its type arguments are not inferred, so write \`${template.name}!T\``;
  if (explicit.length > parameters.length) {
    return `it takes ${counted(parameters.length, 'type argument')}, but got ${explicit.length}`;
  }
  const required = written.filter((parameter) => !parameter.defaultValue).length;
  if (args.length > written.length || args.length < required) {
    return `it takes ${counted(written.length, 'argument')}, but got ${args.length}`;
  }
  const open = parameters.slice(explicit.length).map((parameter) => parameter.text);
  const inference: Inference = { context, open, firm: new Map(), hinted: new Map() };
  for (const [index, { value }] of args.entries()) {
    match(inference, written[index]?.type, value.type, true);
  }
  if (inference.problem) return inference.problem;
  const types = [...explicit];
  for (const name of open) {
    const type = inference.firm.get(name) ?? inference.hinted.get(name);
    if (!type) return `nothing tells what \`${name}\` is; give it after a \`!\``;
    types.push(type);
  }
  return types;
}

function learn(inference: Inference, name: string, type: Type, firm: boolean): void {
  const table = firm ? inference.firm : inference.hinted;
  const known = table.get(name);
  if (!known) table.set(name, type);
  else if (firm && known !== type) {
    inference.problem ??= `\`${name}\` would be both ${quotedApart(known, type).join(' and ')}`;
  }
}

function match(
  inference: Inference,
  pattern: syntax.Expression | undefined,
  type: Type,
  firm: boolean,
): void {
  if (!pattern) return;
  if (pattern.kind === 'identifier') {
    if (inference.open.includes(pattern.name)) learn(inference, pattern.name, type, firm);
    return;
  }
  const [patterns, types, firmly = false] = alignParts(inference.context, pattern, type) ?? [
    [],
    [],
  ];
  if (patterns.length !== types.length) return;
  for (const [index, part] of types.entries())
    match(inference, patterns[index], part, firm && firmly);
}

type Aligned = [patterns: readonly syntax.Expression[], types: readonly Type[], firm?: boolean];

function alignParts(context: Context, pattern: syntax.Expression, type: Type): Aligned | undefined {
  switch (pattern.kind) {
    case 'arrayType':
      return type.kind === 'array' ? [[pattern.element], [type.element], true] : undefined;
    case 'nullableType':
      return type.kind === 'object'
        ? [[pattern.target], [objectOf(type.decl)], type.nullable]
        : undefined;
    case 'functionType': {
      if (type.kind !== 'function' && type.kind !== 'delegate') return undefined;
      const firm =
        type.kind === 'delegate' && pattern.flavour === (type.copyable ? 'delegate' : 'delegate!');
      return [[pattern.result, ...pattern.parameters], [type.result, ...type.params], firm];
    }
    case 'pointerType':
      return type.kind === 'pointer' ? [[pattern.target], [type.target]] : undefined;
    case 'mapType':
      return type.kind === 'map'
        ? [
            [pattern.key, pattern.value],
            [type.key, type.value],
          ]
        : undefined;
    case 'vectorType':
      return type.kind === 'vector' ? [[pattern.element], [type.element]] : undefined;
    case 'sumType':
      return type.kind === 'sum' ? [pattern.members, type.members] : undefined;
    case 'tupleType':
      if (type.kind !== 'tuple') return undefined;
      return [pattern.members.map((member) => member.type), type.fields.map((field) => field.type)];
    case 'instantiation':
      if (pattern.template.kind !== 'identifier') return undefined;
      return [pattern.args, instanceArguments(context, type, pattern.template.name) ?? []];
    default:
      return undefined;
  }
}

/** The arguments with which `type`, or an ancestor, is an instance of the template `name`. */
function instanceArguments(
  context: Context,
  type: Type,
  name: string,
): readonly Type[] | undefined {
  const instance = context.checker.instances.get(type.kind === 'object' ? type.decl : type);
  if (instance?.template.name === name) return instance.args;
  if (type.kind !== 'object') return undefined;
  for (const parent of [type.decl.base, ...type.decl.interfaces]) {
    const found = parent && instanceArguments(context, objectOf(parent), name);
    if (found) return found;
  }
  return undefined;
}
