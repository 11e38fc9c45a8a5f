// A *cursor* is a `mut` variable that needs no count, because something else keeps each of its
// values alive to the end of its scope. Those are reached from such a value, or from a variable
// further out, through places that nothing in the scope can overwrite.
//
//   mut nullable Node at = list;                   `list` outlasts `at`, and nothing that `show`
//   while (at) { show(at); at = at.next; }         reaches assigns the `next` of any node

import { someNode } from '../../check/typed/children.ts';
import type { ClassField, Fn, Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr, ExprOf, Hole } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { appendTo } from '../../source/lists.ts';
import { mutationsAt } from './behaviours.ts';
import { isLocal, pathOf, type Region } from './locations.ts';
import type { Survey } from './survey.ts';
import { isManaged, isNoisy } from './traits.ts';
import type { Writes } from './writes.ts';

/** How many calls deep the search for where a result comes from goes. */
const deepestCall = 3;

/** What some code does with variables. */
interface Uses {
  readonly declared: Set<Local>;
  /** For each variable, the expressions that its values are, or are a member or an element of. */
  readonly origins: Map<Local | Hole, Expr[]>;
  /** Those that are elements. */
  readonly elements: Set<Local>;
  /** Those that change by other means than an assignment of the whole. */
  readonly altered: Set<Local>;
  readonly returned: Expr[];
}

function usesIn(code: readonly (Expr | undefined)[], survey: Survey): Uses {
  const uses: Uses = {
    declared: new Set(),
    origins: new Map(),
    elements: new Set(),
    altered: new Set(),
    returned: [],
  };
  const declare = (local: Local, origin: Expr): void => {
    uses.declared.add(local);
    appendTo(uses.origins, local, origin);
  };
  const note = (node: Expr): boolean => {
    if (node.kind === 'let') declare(node.local, node.value);
    else if (node.kind === 'return') uses.returned.push(node.value);
    else if (node.kind === 'inspect') appendTo(uses.origins, node.hole, node.operand);
    else if (node.kind === 'dispatch') {
      for (const { hole } of node.arms) appendTo(uses.origins, hole, node.operand);
    } else if (node.kind === 'match') {
      for (const { binding } of node.arms) if (binding) declare(binding, node.subject);
    } else if (node.kind === 'forArray') {
      declare(node.element, node.array);
      uses.elements.add(node.element);
    } else if (node.kind === 'assign' && node.target.kind === 'local') {
      appendTo(uses.origins, node.target.local, node.value);
      if (!node.target.local.byReference) return false;
    }
    for (const { target } of mutationsAt(node)) {
      const { root } = pathOf(target, survey.referents);
      if (isLocal(root)) uses.altered.add(root);
    }
    return false;
  };
  for (const statement of code) if (statement) someNode(statement, note);
  return uses;
}

/** The variables that a loop in `code` assigns as a whole. Only for them is a proof worth its time. */
export function assignedInLoops(code: Expr): Set<Local> {
  const assigned = new Set<Local>();
  const note = (node: Expr): boolean => {
    if (node.kind === 'assign' && node.target.kind === 'local') assigned.add(node.target.local);
    return false;
  };
  someNode(
    code,
    (node) => (node.kind === 'loop' || node.kind === 'forArray') && someNode(node, note),
  );
  return assigned;
}

export interface Surroundings {
  readonly survey: Survey;
  readonly writes: Writes;
  /** The cursor's scope. */
  readonly region: Region;
  /** Whether a variable from further out is a cursor itself. */
  isCursor(local: Local): boolean;
}

/** Tells which values in the scope, or in a function that it calls, last to the end of the scope. */
class Lasting {
  private readonly around: Surroundings;
  private readonly uses: Uses;
  private readonly depth: number;
  /** Answers for the variables that the code does not declare. */
  private readonly lastsFromOutside: (local: Local) => boolean;
  /** Any failure is that of the whole proof, so what is under way or done can be taken as true. */
  private readonly assumed = new Set<Local | Hole>();

  constructor(around: Surroundings, uses: Uses, outside: (local: Local) => boolean, depth = 0) {
    this.around = around;
    this.uses = uses;
    this.lastsFromOutside = outside;
    this.depth = depth;
  }

  variable(local: Local): boolean {
    const { declared, altered, elements } = this.uses;
    if (!declared.has(local)) return this.lastsFromOutside(local);
    if (local.byReference || altered.has(local)) return false;
    if (local.mutable && !this.around.writes.isPrivate(local)) return false;
    if (elements.has(local) && !this.elementStays(local.type)) return false;
    return this.originsLast(local);
  }

  private originsLast(subject: Local | Hole): boolean {
    if (this.assumed.has(subject)) return true;
    this.assumed.add(subject);
    return this.uses.origins.get(subject)?.every(this.value) ?? false;
  }

  private stays(root: ClassField | number, type: Type): boolean {
    return !this.around.writes.sourcesOf(root, type).some(this.around.region);
  }

  private elementStays(type: Type): boolean {
    return this.stays(layoutOf(type).size, type);
  }

  private readonly value = (node: Expr | undefined): boolean => {
    if (!node || !isManaged(node.type)) return true;
    if (isNoisy(node.type)) return false;
    switch (node.kind) {
      case 'zero':
      case 'string':
        return true;
      case 'local':
        return this.variable(node.local);
      case 'hole':
        return this.originsLast(node);
      case 'objectField':
        return this.stays(node.field, node.type) && this.value(node.base);
      case 'index':
        return this.isArray(node.base) && this.elementStays(node.type);
      case 'slice':
        return this.isArray(node.base);
      case 'field':
        return node.base.type.kind !== 'union' && this.isPartOf(node.base);
      case 'retype':
        return node.operand.type.kind === 'null' || this.isPartOf(node.operand);
      case 'toInterface':
      case 'instanceOf':
      case 'wrap':
        return this.value(node.operand);
      case 'dispatch':
        return node.arms.every((arm) => this.value(arm.value));
      case 'match':
        return node.arms.every((arm) => this.value(arm.body));
      case 'inspect':
        return this.value(node.body);
      case 'if':
        return this.value(node.consequent) && this.value(node.alternative);
      case 'block':
        return this.value(node.result);
      case 'call':
        return this.result(node);
      default:
        return false;
    }
  };

  /** What lies behind a pointer, or in a value that counts nothing, has no known keeper. */
  private isPartOf(whole: Expr): boolean {
    return isManaged(whole.type) && this.value(whole);
  }

  private isArray(base: Expr): boolean {
    return base.type.kind === 'array' && this.value(base);
  }

  private result({ fn, receiver, args }: ExprOf<'call'>): boolean {
    const { survey } = this.around;
    if (this.depth === deepestCall) return false;
    const returnsLasting = (callee: Fn): boolean => {
      const body = survey.bodyOf(callee);
      if (!body) return false;
      const given = (local: Local): boolean => {
        if (local.mutable || local.byReference) return false;
        if (local === body.self) return receiver !== undefined && this.value(receiver.value);
        const index = body.params.indexOf(local);
        return index >= 0 && this.value(args[index]);
      };
      const uses = usesIn([body.code], survey);
      return uses.returned.every(new Lasting(this.around, uses, given, this.depth + 1).value);
    };
    return (receiver?.virtual ? [...survey.implementationsOf(fn)] : [fn]).every(returnsLasting);
  }
}

/** `scope` has the declaration of `local`, unless that is a parameter, whose first value lasts. */
export function isProvedCursor(
  local: Local,
  scope: readonly (Expr | undefined)[],
  around: Surroundings,
): boolean {
  const { survey, writes, region } = around;
  const uses = usesIn(scope, survey);
  if (survey.bodyOf(local.owner)?.params.includes(local)) uses.declared.add(local);
  const lastsFromOutside = (outer: Local): boolean => {
    if (outer === local || outer.byReference || uses.altered.has(outer)) return false;
    if (!outer.mutable || around.isCursor(outer)) return true;
    return !writes.sourcesOf(outer, outer.type).some(region);
  };
  return new Lasting(around, uses, lastsFromOutside).variable(local);
}
