// Functions and structs that a macro defines from checked types.

import { type Checker, type Context, later } from '../../check/core/context.ts';
import { overloadsOf, type TypeEntity, typeEntity } from '../../check/core/entities.ts';
import { syntaxFor } from '../../check/core/macro-hooks.ts';
import { fieldDefault } from '../../check/declarations/defaults.ts';
import {
  declareFunction,
  type FunctionSymbol,
  functionNode,
} from '../../check/declarations/functions.ts';
import { declareRecord } from '../../check/declarations/structs.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Link } from '../user/link.ts';
import { Shared } from '../user/values.ts';
import type { Api } from './index.ts';
import { declared, externFunction, fieldFrom } from './modules.ts';
import type { StructMember } from './reflection.ts';
import { type ParameterFields, shareFunction, shareType } from './symbols.ts';

interface Outline {
  readonly name: string;
  readonly result: TypeEntity;
  readonly params: readonly ParameterFields[];
  readonly variadic?: boolean;
  /** Without one, it is a C function. */
  readonly body?: syntax.Statement;
}

/** At module level, where it captures nothing. */
export function defineFunction(
  { module }: Context,
  span: Span,
  { name, result, params, variadic = false, body }: Outline,
): FunctionSymbol {
  const written = params.map(
    ([, text, mutable, type, initial]) =>
      [text, mutable, syntaxFor(type, span), initial && syntaxFor(initial, span), span] as const,
  );
  const head = externFunction(name, syntaxFor(result, span), written, variadic, span);
  const node = body ? functionNode(head.name, head.parameters, head.result, body) : head;
  return declareFunction(module.context, node, {});
}

export function definitionApi(link: Link): Api {
  const runtimeFunctions = new Map<Checker, Map<string, FunctionSymbol>>();
  const structOf = (name: string, fields: readonly syntax.Field[], span: Span) =>
    declareRecord(
      link.context.module.context,
      { kind: 'struct', ...declared(name, 0, span), entries: fields },
      undefined,
    );
  return {
    exportFunction: (
      name: string,
      result: TypeEntity,
      params: ParameterFields[],
      variadic: boolean,
    ) =>
      link.values.own(() => {
        const fn = defineFunction(link.context, link.site.span, { name, result, params, variadic });
        return overloadsOf(fn.name, [fn]);
      }),
    runtimeFunction({ checker }: Context, name: string) {
      const fn = runtimeFunctions.get(checker)?.get(name);
      return fn && shareFunction(fn);
    },
    defineFunction(
      context: Context,
      name: string,
      result: TypeEntity,
      params: ParameterFields[],
      body: syntax.Statement,
    ) {
      const { checker } = context;
      const fn = defineFunction(context, link.site.span, { name, result, params, body });
      runtimeFunctions.set(checker, (runtimeFunctions.get(checker) ?? new Map()).set(name, fn));
      later(context, () => fn.check());
      return shareFunction(fn);
    },
    'new StructMemberDeclaration'(
      name: string,
      protection: number,
      type: TypeEntity,
      initial: [Expr, Span] | undefined,
    ) {
      const { span } = link.site;
      const field = fieldFrom(
        [name, protection, syntaxFor(type, span), initial && syntaxFor(...initial)],
        span,
      );
      // A field has its type and its default only as part of a struct.
      const record = structOf('', [field], span);
      return new Shared({ record, field: record.fields[0] } satisfies StructMember);
    },
    struct_(name: string, members: StructMember[], span: Span) {
      const fields = members.map(({ record, field }) => {
        const initial = fieldDefault(record.context, record, field, span);
        return {
          ...field.node,
          type: syntaxFor(typeEntity(field.type), span),
          defaultValue: initial && syntaxFor(initial, span),
        };
      });
      return shareType(structOf(name, fields, span).type);
    },
  };
}
