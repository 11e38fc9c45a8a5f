// Whether dropping a value could run a destructor. A heap closure keeps a variable that it does not
// mention only then, so this is a rule of the language, and the same in every mode.
//
// The type of a delegate does not tell what it holds, but the expressions that make that type do:
//
//   void delegate() d = new () { use(timer); };      `void delegate()` may hold a `Timer`
//   int delegate(int) e = &counter.add;              `int delegate(int)` may hold a `Counter`

import { outerVariables } from '../../check/typed/captures.ts';
import type { Type } from '../../check/typed/types.ts';
import { objectOf } from '../../check/typed/types.ts';
import { fieldsOf } from './hierarchy.ts';
import type { Survey } from './survey.ts';
import { hasHooks, heldTypes, isOpaqueReference, memoized, reaches } from './traits.ts';

export class Drops {
  private readonly survey: Survey;

  constructor(survey: Survey) {
    this.survey = survey;
  }

  /** A copy constructor counts too, since a copy that is left out would show. */
  readonly runsHooks: (type: Type) => boolean = memoized((type) => {
    const { facts, outside } = this.survey;
    const shows = (each: Type): boolean =>
      hasHooks(each) ||
      this.contextsOf(each).sharesPlace ||
      (isOpaqueReference(each) && outside?.dropRunsHooks(each) === true);
    return facts.hasHooks && reaches([type], shows, (each) => this.heldBy(each));
  });

  /** The classes, interfaces and delegate types of the program for which `runsHooks` holds. */
  typesWithHooks(): Type[] {
    const { instances, contexts } = this.survey;
    const objects = [...instances.keys()].map((decl) => objectOf(decl));
    const delegates = [...contexts.keys()].filter((type) => type.kind === 'delegate');
    return [...objects, ...delegates].filter(this.runsHooks);
  }

  private heldBy(type: Type): readonly Type[] {
    if (type.kind === 'delegate' || type.kind === 'lambda') return this.contextsOf(type).held;
    if (type.kind !== 'object') return heldTypes(type);
    return (this.survey.instances.get(type.decl) ?? [])
      .flatMap(fieldsOf)
      .map((field) => field.type);
  }

  /** With `sharesPlace`, a closure keeps whatever its `this` or the subject of a `with` lies in. */
  private readonly contextsOf = memoized((type: Type): { held: Type[]; sharesPlace: boolean } => {
    const held: Type[] = [];
    let sharesPlace = false;
    for (const node of this.survey.contexts.get(type) ?? []) {
      if (node.kind === 'delegate') {
        if (node.receiver) held.push(node.receiver.value.type);
        continue;
      }
      const code =
        node.kind === 'closure' ? [node.fn] : type.kind === 'lambda' ? type.instances : [];
      const used = [...outerVariables(code, this.survey.bodyOf)];
      const unused = node.inScope.filter((local) => !local.byReference);
      held.push(...[...used, ...unused].map((local) => local.type));
      sharesPlace ||= used.some((local) => local.byReference);
    }
    return { held, sharesPlace };
  });
}
