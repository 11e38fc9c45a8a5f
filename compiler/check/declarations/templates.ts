// Templates and their instances.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, changed, later, originAfter } from '../core/context.ts';
import {
  counted,
  describeEntity,
  type Entity,
  type Overloads,
  overloadsOf,
  typeEntity,
} from '../core/entities.ts';
import { bind, lookUp, type Scope } from '../names/scopes.ts';
import { isLocalType } from '../typed/locality.ts';
import { qualifiedTypeName } from '../typed/type-names.ts';
import { sumOf, type Type } from '../typed/types.ts';
import { type Declaration, declareDefinition } from './declarations.ts';
import type { FunctionPlace, FunctionSymbol } from './functions.ts';

const instantiationLimit = 256;

export class Template {
  readonly kind = 'template';
  readonly context: Context;
  readonly node: syntax.Template;
  private readonly place: FunctionPlace;
  /** Keyed by the sum of the arguments, which is just an interned list of types. */
  private readonly instances = new Map<Type, Declaration>();

  constructor(context: Context, node: syntax.Template, place: FunctionPlace) {
    this.context = context;
    this.node = node;
    this.place = place;
  }

  get name(): string {
    return this.node.name.text;
  }

  get span(): Span {
    return this.node.name.span;
  }

  get parent(): FunctionSymbol | undefined {
    return this.function ? this.place.parent : undefined;
  }

  /** The declaration inside, for a function template. */
  get function(): syntax.FunctionDeclaration | undefined {
    const { declaration } = this.node;
    return declaration.kind === 'function' ? declaration : undefined;
  }

  instantiate(use: Context, args: readonly Type[], span: Span): Declaration {
    const key = sumOf(args);
    const known = this.instances.get(key);
    if (known) return known;
    const { parameters, declaration: inner } = this.node;
    if (args.length !== parameters.length) {
      const wanted = counted(parameters.length, 'type argument');
      fail(span, `\`${this.name}\` takes ${wanted}, but got ${args.length}`, {
        related: [{ span: this.span, message: 'it is declared here' }],
      });
    }
    if (inner.kind === 'import') fail(inner.span, 'an import cannot be a template');
    const origin = originAfter(use.origin, span, `\`${this.name}\` is instantiated here`);
    if (origin.depth > instantiationLimit) {
      use.checker.abandoned = true;
      fail(span, `templates are instantiated more than ${instantiationLimit} levels deep`, {
        help: [`check whether \`${this.name}\` instantiates itself with ever larger types`],
      });
    }

    const qualifiedName = (): string =>
      `${this.context.prefix()}.${this.name}!(${args.map(qualifiedTypeName).join(', ')})`;
    const scope = this.bindArguments(args, () => instance);
    const declaresLocals = this.context.declaresLocals || args.some(isLocalType);
    const context = changed(this.context, { scope, origin, declaresLocals });
    const instance: Declaration = declareDefinition(context, inner, {
      ...this.place,
      qualifiedName,
    });
    this.instances.set(key, instance);
    if (inner.kind === 'struct' || inner.kind === 'class' || inner.kind === 'interface') {
      const made = instance.resolve({ name: this.name, purpose: 'any', context, span });
      if (made.kind === 'type') {
        use.checker.instances.set(instance.class ?? made.type, { template: this, args });
      }
    }
    later(context, instance.check);
    return instance;
  }

  /** Inside an instance the template's name means that instance, unless a `!` follows. */
  private bindArguments(args: readonly Type[], instance: () => Declaration): Scope {
    const outer = this.context.scope;
    let scope = outer;
    const { kind } = this.node.declaration;
    // A member function is found among the members, with its receiver.
    if (kind !== 'alias' && kind !== 'template' && !this.place.receiver) {
      scope = bind(scope, this.name, (query) => {
        if (query.purpose === 'template') return undefined;
        const entity = instance().resolve(query);
        if (entity.kind !== 'overloads') return entity;
        const otherwise = (): Overloads | undefined => {
          const others = lookUp(query, outer);
          return others?.kind === 'overloads' ? others : undefined;
        };
        return { ...entity, otherwise };
      });
    }
    for (const [index, type] of args.entries()) {
      const entity = typeEntity(type);
      const name = this.node.parameters[index];
      scope = bind(scope, name.text, () => {
        this.context.checker.observer?.typeParameter(name, entity);
        return entity;
      });
    }
    return scope;
  }
}

/** `target!(args)`. A function template may get the rest of its arguments from a call. */
export function applyTypeArguments(
  context: Context,
  target: Entity,
  args: readonly Type[],
  span: Span,
): Entity {
  if (target.kind === 'uniformCall') {
    return { ...target, target: applyTypeArguments(context, target.target, args, span) };
  }
  const templates =
    target.kind === 'overloads'
      ? target.candidates.filter((candidate) => candidate.kind === 'template')
      : [];
  const [first] = templates;
  if (target.kind !== 'overloads' || !first) {
    const others = target.kind === 'overloads' ? target.otherwise?.() : undefined;
    if (others) return applyTypeArguments(context, others, args, span);
    fail(span, `${describeEntity(target)} is not a template, so it takes no \`!\` arguments`);
  }
  const complete = templates.find(({ node }) => node.parameters.length === args.length);
  if (templates.some((template) => template.function) && (templates.length > 1 || !complete)) {
    return { ...overloadsOf(target.name, templates, target.receiver), typeArguments: args };
  }
  const query = { name: target.name, purpose: 'any', context, span } as const;
  const instance = (complete ?? first).instantiate(context, args, span).resolve(query);
  return instance.kind === 'overloads' && target.receiver
    ? { ...instance, receiver: target.receiver }
    : instance;
}
