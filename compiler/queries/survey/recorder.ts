// The observer of one check. It resolves nothing itself, and writes down what the checker does.

import { attempt, type Checker, type Context, type Variable } from '../../check/core/context.ts';
import type { Doors } from '../../check/core/doors.ts';
import { type Entity, isExpr } from '../../check/core/entities.ts';
import type { Observer } from '../../check/core/observer.ts';
import type { Declarable, Declaration } from '../../check/declarations/declarations.ts';
import type { FunctionSymbol } from '../../check/declarations/functions.ts';
import type { Query } from '../../check/names/scopes.ts';
import type { Checked } from '../../check/statements/blocks.ts';
import { type LambdaType, type Type, tupleOf } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Branches } from './branches.ts';
import { callablesOf, constructingWord } from './callables.ts';
import { type CallSite, Cursor } from './cursor.ts';
import { Declarations, type Declared, isWritten, typeParameterDeclared } from './declared.ts';
import { Certainty, type Findings, type Sighting } from './findings.ts';
import { sightingsInImports } from './imports.ts';
import type { Interest } from './interest.ts';
import { Leniency, type Listener } from './lenient.ts';
import { Lookups, typeOfValue } from './lookups.ts';
import { UnknownTypes } from './unknown.ts';
import { UnusedCode } from './unused-code.ts';

export class Recorder implements Observer, Listener {
  readonly declarations = new Declarations();
  readonly lookups = new Lookups(this.declarations);
  readonly unknown = new UnknownTypes((name) => this.lookups.doubt(name));
  readonly cursor: Cursor | undefined;
  /** Absent until the check is over. */
  checker: Checker | undefined;
  private readonly interest: Interest;
  private readonly findings: Findings;
  private readonly branches: Branches;
  private readonly leniency: Leniency;
  private readonly unused: UnusedCode;
  private readonly sightings: Sighting[] = [];
  /** By the span of the expression, or of the call whose callee it is. */
  private readonly latest = new Map<Span, Sighting>();
  private readonly calls = new Map<Span, CallSite>();
  /** Work that must not disturb the order of the check. */
  private readonly lastSteps: (() => void)[] = [];

  constructor(interest: Interest, findings: Findings, branches: Branches) {
    this.interest = interest;
    this.findings = findings;
    this.branches = branches;
    this.leniency = new Leniency(interest, this.unknown, this);
    this.unused = new UnusedCode(interest, this.unknown);
    const { cursor } = interest.question;
    this.cursor = cursor && new Cursor(cursor);
  }

  /** Whether a template or a lambda had to be checked with unknown types. */
  get hasGuessed(): boolean {
    return this.unused.hasGuessed;
  }

  doors(plain: Doors): Doors {
    return this.leniency.doors(plain);
  }

  finish(checker: Checker, settle: () => void): void {
    const { failures } = checker;
    this.unused.check(checker, settle);
    for (const step of this.lastSteps) attempt(step);
    if (this.interest.question.wantsOverrides) this.linkOverrides();
    this.sightings.push(...sightingsInImports(checker, this.interest, this.declarations));
    for (const sighting of this.sightings) this.findings.add(sighting);
    checker.failures = failures;
    this.checker = checker;
  }

  private linkOverrides(): void {
    for (const symbol of this.findings.classes) {
      for (const [inherited, method] of attempt(() => symbol.implementations) ?? []) {
        if (inherited === method || !this.interest.wants(method.name)) continue;
        const [follower, leader] = [method, inherited].map((fn) => this.declarations.of(fn));
        if (follower && leader) this.findings.links.push([follower, leader]);
      }
    }
  }

  private wants({ text, span }: syntax.Name): boolean {
    return this.interest.wants(text) && isWritten(text, span);
  }

  private declare(name: syntax.Name, declared: Declared | undefined, context?: Context): void {
    if (declared && this.wants(name)) this.see(name, [declared], 'declaration', context);
  }

  private see(
    { text: name, span }: syntax.Name,
    targets: readonly Declared[],
    role: Sighting['role'],
    context: Context | undefined,
  ): Sighting {
    const sighting = { name, span, role, targets, certainty: Certainty.sure, fn: context?.fn };
    this.sightings.push(sighting);
    return sighting;
  }

  // ---- Declarations

  definition(context: Context, node: Declarable, declaration: Declaration): Declaration {
    const { declarations } = this;
    const { candidate } = declaration;
    this.unused.declared(node, candidate);
    if (candidate?.kind === 'function') return declaration;
    this.cursor?.entering(context, node.span);
    const query: Query = { name: node.name.text, purpose: 'any', context, span: node.name.span };
    const type = (): Type | undefined => {
      const entity = attempt(() => declaration.resolve(query));
      return entity && (entity.kind === 'type' || isExpr(entity)) ? entity.type : undefined;
    };
    const declared = declarations.describe(context, node, { candidate, type });
    declarations.add(candidate ?? declaration.name, declared);
    if (node.name.text === declared.name) this.declare(node.name, declared, context);
    if (declaration.class) this.findings.classes.push(declaration.class);
    if (node.kind === 'template') {
      for (const name of node.parameters)
        this.declare(name, typeParameterDeclared(name, undefined));
      return declaration;
    }
    const made = node.kind === 'alias' || node.kind === 'externVariable' ? undefined : type();
    if (made) declarations.add(made.kind === 'object' ? made.decl : made, declared);
    if (node.kind === 'enum' && made?.kind === 'enum') {
      for (const name of node.members.filter((member) => this.wants(member)))
        this.declare(name, declarations.ofEnumMember(made, name.text));
    }
    const resolve = (asked: Query) =>
      this.lookups.through(declared, () => declaration.resolve(asked));
    return { ...declaration, resolve };
  }

  function(
    context: Context,
    node: syntax.FunctionDeclaration | syntax.ExternFunction,
    fn: FunctionSymbol,
  ): void {
    const declared = this.declarations.addFunction(context, node, fn);
    if (!this.interest.watches(node.span.file) && !this.interest.wants(declared.name)) return;
    this.cursor?.entering(context, node.span);
    if (node.name.text === declared.name) this.declare(node.name, declared, context);
    const { text, span } = node.name;
    if (!node.result && !fn.isConstructor && declared.type && isWritten(text, span))
      this.findings.inferences.push({ span, fn, isResult: true, type: declared.type });
    if (node.parameters.some(({ name, type }) => name && !type && this.wants(name)))
      this.lastSteps.push(() => this.linkStoredParameters(fn));
  }

  /** `this(this.x)` declares a parameter and names a field. */
  private linkStoredParameters(fn: FunctionSymbol): void {
    for (const { name, variable, field } of fn.params) {
      const [stored] =
        field && this.interest.wants(name) ? this.declarations.behind(field, name) : [];
      if (!stored) continue;
      this.findings.links.push([this.declarations.ofVariable(variable), stored]);
      this.see({ text: name, span: variable.span }, [stored], 'write', undefined);
    }
  }

  field(context: Context, node: syntax.Field, field: { readonly type: Type }): void {
    const type = () => attempt(() => field.type);
    const declared = this.declarations.describe(context, node, { type });
    this.declare(node.name, this.declarations.add(field, declared), context);
    this.cursor?.entering(context, node.span);
  }

  variable(context: Context, variable: Variable): void {
    const { name: text, span } = variable;
    if (!this.interest.wants(text) && !context.fn.lambda) return;
    const declared = this.declarations.ofVariable(variable, context);
    if (text !== 'this') this.declare({ text, span }, declared, context);
    if (context.fn.lambda && declared.kind === 'parameter') this.inferred(variable);
  }

  inferred({ name, span, owner: fn, type }: Variable): void {
    if (this.interest.watches(span.file) && isWritten(name, span))
      this.findings.inferences.push({ span, fn, isResult: false, type: () => type });
  }

  lambda(type: LambdaType): void {
    this.unused.lambda(type);
  }

  tuple(context: Context, node: syntax.TupleType | syntax.TupleLiteral, type: Type): void {
    if (type.kind !== 'tuple') return;
    const isType = node.kind === 'tupleType';
    const names = (isType ? node.members : node.items).map(({ name }) => name);
    this.declarations.addTuple(type, names, isType);
    for (const [index, name] of names.entries()) {
      if (!name || !this.wants(name)) continue;
      const declared = this.declarations.ofTupleField(type, index);
      this.see(name, [declared], isType ? 'declaration' : 'write', context);
    }
  }

  // ---- Uses

  identifier(context: Context, node: syntax.Identifier, resolve: () => Entity): Entity {
    const { name: text, span } = node;
    this.cursor?.entering(context, span);
    if (!this.interest.wants(text)) return resolve();
    const word = node.moduleLevel ? { ...span, start: span.end - text.length } : span;
    return this.use(context, { text, span: word }, span, resolve);
  }

  member(
    context: Context,
    base: Entity | undefined,
    name: syntax.Name,
    span: Span,
    resolve: () => Entity,
  ): Entity {
    const isTyped = name.text === '' || isWritten(name.text, name.span);
    if (isTyped && this.cursor?.touches(name.span)) this.cursor.members.push({ context, base });
    return this.use(context, name, span, resolve);
  }

  private use(context: Context, name: syntax.Name, whole: Span, resolve: () => Entity): Entity {
    if (!this.wants(name)) return resolve();
    const sighting = this.see(name, [], 'read', context);
    return this.lookups.follow(name.text, resolve, ({ targets, certainty, entity }) => {
      sighting.targets = targets;
      sighting.certainty = certainty;
      sighting.entity = entity;
      sighting.type = typeOfValue(entity);
      this.latest.set(whole, sighting);
    });
  }

  memberAlias(declared: Context, node: syntax.Alias, resolve: () => Entity): Entity {
    const alias = this.declarations.describe(declared, node, {});
    this.declare(node.name, alias, declared);
    return this.lookups.through(alias, resolve);
  }

  typeParameter(name: syntax.Name, entity: Entity): void {
    this.lookups.through(typeParameterDeclared(name, entity), () => entity);
  }

  call(context: Context, node: syntax.Call | syntax.New, target: Entity): void {
    this.leniency.calling(node, target);
    let callee = node.kind === 'call' ? node.callee : undefined;
    if (callee?.kind === 'instantiation') callee = callee.template;
    const sighting = callee && this.latest.get(callee.span);
    if (sighting) this.latest.set(node.span, sighting);
    const isNamed = node.args?.some(({ name }) => name && this.wants(name));
    const isAtCursor = this.cursor?.touches(node.span);
    const word = this.interest.question.wantsConstructions && constructingWord(node, target);
    if (!isNamed && !isAtCursor && !word) return;
    const site = { context, node, target, chosen: undefined };
    this.calls.set(node.span, site);
    if (isAtCursor) this.cursor?.calls.push(site);
    if (isNamed) this.lastSteps.push(() => this.seeNamedArguments(site));
    if (word) this.lastSteps.push(() => this.seeConstruction(word, site));
  }

  private seeConstruction(word: Span, { chosen }: CallSite): void {
    const called = chosen?.isConstructor && this.declarations.of(chosen);
    if (called) this.findings.constructions.push({ word, called });
  }

  /** The checker's own calls, such as that of `front` in a loop, may have the same span. */
  chosen(span: Span, fn: FunctionSymbol): void {
    const site = this.calls.get(span);
    const sighting = this.latest.get(span);
    if (!site && !sighting) return;
    const callee = site?.target.kind === 'uniformCall' ? site.target.target : site?.target;
    if (site && (callee?.kind === 'overloads' || fn.isConstructor)) site.chosen ??= fn;
    const declared = this.declarations.of(fn);
    const isAliased = sighting?.targets.some(({ candidate }) => !candidate);
    if (!sighting || isAliased || declared?.name !== sighting.name) return;
    sighting.targets = [declared];
    if (sighting.certainty === Certainty.open) sighting.certainty = Certainty.sure;
  }

  private seeNamedArguments({ context, node, target, chosen }: CallSite): void {
    const callables = callablesOf(this.declarations, target, chosen);
    for (const { name } of node.args ?? []) {
      if (!name || !this.wants(name)) continue;
      const targets = callables
        .flatMap(({ parameters }) => parameters.flatMap(({ declared }) => declared ?? []))
        .filter((declared) => declared.name === name.text);
      const sighting = this.see(name, targets, 'read', context);
      const value = chosen?.params.find((param) => param.name === name.text);
      sighting.type = value?.type;
      if (targets.length > 1) sighting.certainty = Certainty.open;
      if (callables.length === 0 || targets.length === 0) sighting.certainty = Certainty.lost;
    }
  }

  // ---- Statements

  entering(context: Context, span: Span): void {
    this.cursor?.entering(context, span);
  }

  checked(context: Context, node: syntax.Statement, { scope }: Checked): void {
    this.cursor?.leaving(context, node.span, scope);
    const expression = node.kind === 'expression' ? node.expression : undefined;
    const changed = expression?.kind === 'increment' ? expression.operand : undefined;
    const target = node.kind === 'assignment' ? node.target : changed;
    const sighting = target && this.latest.get(target.span);
    if (sighting) sighting.role = 'write';
  }

  block(context: Context, node: syntax.Statement): void {
    if (!this.interest.watches(node.span.file)) return;
    this.leniency.visit(node);
    this.cursor?.entering(context, node.span);
  }

  pattern({ items }: syntax.TuplePattern, type: Type): Type {
    if (!this.unknown.has(type)) return type;
    return tupleOf(items.map(() => ({ name: '', type: this.unknown.any })));
  }

  condition(
    node: syntax.Version<unknown> | syntax.StaticIf<unknown>,
    resolve: () => boolean,
  ): boolean {
    return this.branches.decide(node, resolve);
  }
}
