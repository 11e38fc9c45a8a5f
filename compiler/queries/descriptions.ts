// A declaration as one line of Neat, with its doc comment.

import { typeName } from '../check/typed/type-names.ts';
import type { Type } from '../check/typed/types.ts';
import { docText, signatureOf } from '../syntax/print/headings.ts';
import { type Callable, functionCallable } from './survey/callables.ts';
import { type Declared, isWritten } from './survey/declared.ts';

export function callableText({ head, parameters }: Callable): string {
  return `${head}(${parameters.map(({ text }) => text).join(', ')})`;
}

export function documentationOf(declared: { readonly doc?: string | undefined } | undefined) {
  return docText(declared?.doc) || undefined;
}

/**
 * `known` is its type at the place of a use. `infers` allows the work of finding types that are not
 * written, which a list of thousands cannot afford.
 */
export function describe(declared: Declared, known: Type | undefined, infers: boolean): string {
  const { name, kind, node, span, context } = declared;
  const callable = functionCallable(declared, infers);
  if (callable) return callableText(callable);
  const spelt = (): string | undefined => {
    const type = known ?? declared.type?.();
    return type && typeName(type);
  };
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
  return known ? typed(name) : `alias ${name} = ${spelt() ?? '...'}`;
}
