// The gaps of a chain of calls, members, indexes and other suffixes.

import type * as syntax from '../syntax/tree.ts';
import { planValue } from './bodies.ts';
import { hugOf } from './hugs.ts';
import type { Commas, Plan } from './plan.ts';

export function planSuffixes(plan: Plan, chain: syntax.Expression): void {
  const { pieces } = plan;
  const first = pieces.first(chain);
  const last = pieces.last(chain);
  const dots: number[] = [];
  let link = chain;
  // An operand in parentheses starts later than the chain, and is a chain of its own.
  while (link.span.start === chain.span.start) {
    const base = planSuffix(plan, link);
    if (base === undefined) break;
    const suffix = pieces.after(base);
    plan.tighten(suffix);
    if (pieces.texts[suffix] === '.') dots.push(suffix);
    link = base;
  }
  plan.visit(link);
  dots.reverse();

  const hug = hugOf(pieces, chain);
  const gaps = dots.filter((dot) => pieces.texts[dot - 1] === ')' || pieces.texts[dot - 1] === '?');
  const hasLaterCall = gaps.length > 0 && pieces.find(gaps[0], last, '(').length > 0;
  if (gaps.length > 1 || hasLaterCall) {
    plan.group({ style: 'together', gaps, anchor: first, last, hug });
    // The first call stays on the first line if it fits there.
    const head = dots.filter((dot) => dot < gaps[0]).slice(-1);
    plan.group({ style: 'value', gaps: head, anchor: first, last: gaps[0] - 1 });
  } else if (dots.length > 3) {
    plan.group({ style: 'filled', gaps: dots.slice(1), anchor: first, last, hug });
  }
}

/** Gives what the suffix is applied to, or `undefined` if `node` is no suffix. */
function planSuffix(plan: Plan, node: syntax.Expression): syntax.Expression | undefined {
  const { pieces } = plan;
  const opener = pieces.lastOpener(node);
  switch (node.kind) {
    case 'propagate':
      return node.operand;
    case 'call': {
      const { callee } = node;
      // It may be the macro, whose grammar has no trailing comma.
      const isAssert = callee.kind === 'identifier' && callee.name === 'assert';
      planArguments(plan, opener, node.args, isAssert ? 'strict' : 'loose');
      return callee;
    }
    case 'member':
      plan.tighten(pieces.first(node.name));
      return node.base;
    case 'parenProperty':
      plan.tighten(opener);
      plan.list(opener, { hug: hugOf(pieces, node.body) });
      plan.visit(node.body);
      return node.base;
    case 'index':
      plan.visit(node.index);
      return node.base;
    case 'slice': {
      const { from, to, span } = node;
      plan.visit({ kind: 'range', from, to, span: { ...span, start: pieces.starts[opener] } });
      return node.base;
    }
    case 'instantiation':
      plan.tighten(opener);
      if (node.args.length > 1) plan.list(opener);
      plan.visitAll(node.args);
      return node.template;
    case 'instanceOf':
      plan.tighten(opener - 1, opener);
      plan.visit(node.type);
      return node.value;
    case 'caseExpression':
      plan.tighten(opener - 1, opener);
      planArms(plan, opener, node.arms);
      return node.subject;
    default:
      return undefined;
  }
}

/** In `print(total(a, b))` the inner list breaks, if it is too long for a line of its own. */
function openerOfCall({ pieces }: Plan, node: syntax.Expression | undefined): number | undefined {
  const isPlain =
    node?.kind === 'new' || (node?.kind === 'call' && node.callee.kind === 'identifier');
  return isPlain && node.args?.length ? pieces.lastOpener(node) : undefined;
}

export function planArguments(
  plan: Plan,
  opener: number,
  args: readonly syntax.Argument[],
  commas: Commas,
): void {
  const { pieces } = plan;
  const final = args.at(-1)?.value;
  const hug = hugOf(pieces, final) ?? (args.length === 1 ? openerOfCall(plan, final) : undefined);
  plan.list(opener, { commas, hug });
  for (const { name, value } of args) {
    if (name) plan.tighten(pieces.first(name) + 1, pieces.first(name) + 2);
    plan.visit(value);
  }
}

function planArms(plan: Plan, opener: number, arms: readonly syntax.CaseExpressionArm[]): void {
  const { pieces } = plan;
  plan.list(opener, {
    commas: 'binding',
    items: 'apart',
    starts: arms.slice(1).map((arm) => pieces.first(arm)),
    hug: arms.length === 1 ? hugOf(pieces, arms[0].value) : undefined,
  });
  for (const arm of arms) {
    planLabel(plan, arm);
    planValue(plan, arm.value, pieces.first(arm));
  }
}

/** Gives its colon. */
export function planLabel(
  plan: Plan,
  arm: syntax.CaseExpressionArm | syntax.CaseStatementArm,
): number {
  const colon = plan.pieces.last(arm) + 1;
  plan.tighten(colon);
  plan.fillCommas(plan.pieces.first(arm), colon);
  plan.visitAll([arm.pattern, ...(arm.alternatives ?? [])]);
  return colon;
}
