// A declaration as one line of Neat, with its doc comment.

import type { Entity } from '../check/core/entities.ts';
import { typeName } from '../check/typed/type-names.ts';
import type { Type } from '../check/typed/types.ts';
import { docText, signatureOf } from '../syntax/print/headings.ts';
import { builtInCallable, type Callable, functionCallable } from './survey/callables.ts';
import { type Declared, isWritten } from './survey/declared.ts';

export function callableText({ head, parameters }: Callable): string {
  return `${head}(${parameters.map(({ text }) => text).join(', ')})`;
}

/** An override without a comment has that of the method that it overrides. */
export function documentationOf(
  declared: Pick<Declared, 'doc' | 'overridden'> | undefined,
): string | undefined {
  return declared && (docText(declared.doc) || documentationOf(declared.overridden?.()));
}

/** For a name without a declaration, such as `length`. Empty if nothing is known. */
export function describeBuiltIn(name: string, entity: Entity | undefined, type?: Type): string {
  const callable = entity?.kind === 'builtin' ? builtInCallable(entity) : undefined;
  if (callable) return callableText(callable);
  if (entity?.kind === 'builtin') return `${name}(...)`;
  return type ? `${knownName(type) ?? 'auto'} ${name}` : '';
}

export function knownName(type: Type | undefined): string | undefined {
  const name = type && typeName(type);
  return name === '?' ? undefined : name;
}

/**
 * `known` is its type at the place of a use. `infers` allows the work of finding types that are not
 * written, which a list of thousands cannot afford.
 */
export function describe(declared: Declared, known: Type | undefined, infers: boolean): string {
  const { name, kind, node, span, context } = declared;
  const callable = functionCallable(declared, infers);
  if (callable) return callableText(callable);
  if (declared.heading && !known) return declared.heading;
  const spelt = () => knownName(known ?? declared.type?.());
  const typed = (subject: string) => `${spelt() ?? 'auto'} ${subject}`;
  switch (kind) {
    case 'module':
      return `module ${name}`;
    case 'variable':
    case 'parameter':
      return (declared.variable?.mutable ? 'mut ' : '') + typed(name);
    case 'field': {
      const mutable = node?.kind === 'field' && node.mutable ? 'mut ' : '';
      const isPlain = context && !context.module.generated;
      return mutable + typed(isPlain ? `${context.fn.name}.${name}` : name);
    }
    case 'enumMember':
      return `${spelt()}.${name}`;
    case 'typeParameter': {
      const type = spelt();
      return type === undefined || type === name ? name : `${name} = ${type}`;
    }
  }
  if (node && isWritten(name, span)) return signatureOf(node);
  if (kind !== 'alias') return `${kind} ${name}`;
  // C's `typedef struct { ... } pair;` gives the struct its only name.
  if (!known && spelt() === name) return `${declared.type?.()?.kind} ${name}`;
  return known ? typed(name) : `alias ${name} = ${spelt() ?? '...'}`;
}
