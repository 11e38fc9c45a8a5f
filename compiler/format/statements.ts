// The gaps of statements.

import type * as syntax from '../syntax/tree.ts';
import { planBlock, planBody, planBraces, planEntries, planValue } from './bodies.ts';
import { planDeclaration } from './declarations.ts';
import { planMacro } from './expressions.ts';
import { hugOf } from './hugs.ts';
import type { Entry, Plan } from './plan.ts';
import { planLabel } from './suffixes.ts';

export function planEntry(plan: Plan, node: Entry): void {
  const { pieces } = plan;
  const first = pieces.first(node);
  switch (node.kind) {
    case 'expression':
      plan.visitAsStatement(node.expression);
      break;
    case 'assignment':
      plan.tighten(pieces.after(node.target) + 1, pieces.before(node.value));
      plan.visit(node.target);
      planValue(plan, node.value);
      break;
    case 'variable':
      plan.visit(node.type);
      planValue(plan, node.initializer);
      break;
    case 'block':
      planBlock(plan, first, first, node.statements);
      break;
    case 'sequence':
      plan.fillCommas(first, pieces.last(node));
      for (const statement of node.statements) plan.entries.push(statement);
      break;
    case 'if':
      planIf(plan, node);
      break;
    case 'while':
      planCondition(plan, node.condition);
      planHeaderAndBody(plan, first, node.body);
      break;
    case 'for': {
      const gaps = [pieces.before(node.condition) + 1, pieces.first(node.step)];
      plan.group({ style: 'together', gaps, anchor: first + 2, last: pieces.last(node.step) });
      plan.entries.push(node.initializer, node.step);
      plan.visit(node.condition);
      planHeaderAndBody(plan, first, node.body);
      break;
    }
    case 'forIn': {
      const keyword = pieces.before(node.source);
      // `<-` is the old spelling of `in`.
      if (pieces.texts[keyword] === '-') plan.tighten(keyword);
      plan.visitAll([node.index?.type, node.element.type, node.source]);
      planHeaderAndBody(plan, first, node.body);
      break;
    }
    case 'with':
      plan.visit(node.subject);
      planHeaderAndBody(plan, first, node.body);
      break;
    case 'caseStatement':
      planCase(plan, node);
      break;
    case 'version':
      planBranches(plan, node, first + 1);
      break;
    case 'staticIf':
      plan.visit(node.condition);
      planBranches(plan, node, first + 2);
      break;
    case 'declaration':
      plan.entries.push(node.declaration);
      break;
    case 'functions': {
      const gaps = planEntries(plan, [node], first, first).slice(1);
      plan.group({ style: 'lines', gaps, anchor: first, last: pieces.last(node) }, 0);
      break;
    }
    case 'macroStatement':
      planMacro(plan, node);
      break;
    default:
      planDeclaration(plan, node);
  }
}

function planCondition(plan: Plan, condition: syntax.Expression | syntax.Variable): void {
  if (condition.kind === 'variable') plan.entries.push(condition);
  else plan.visit(condition);
}

function planHeaderAndBody(plan: Plan, keyword: number, body: syntax.Statement): void {
  const closer = plan.pieces.first(body) - 1;
  plan.isInHeader.fill(1, plan.pieces.partners[closer], closer);
  planBody(plan, keyword, body);
}

/** Words that go on after `else` on the same line, however long it is. */
const chained = new Set(['if', 'staticIf', 'version']);

/** `} else` shares a line. After a single statement, `else` starts one. */
function planElse(plan: Plan, keyword: number, anchor: number, followsBlock: boolean): void {
  plan.place(followsBlock ? 'reluctant' : 'lines', keyword, anchor, 0);
}

function planIf(plan: Plan, node: syntax.If): void {
  const { condition, consequent, otherwise } = node;
  const first = plan.pieces.first(node);
  planCondition(plan, condition);
  planHeaderAndBody(plan, first, consequent);
  if (otherwise === undefined) return;
  const keyword = plan.pieces.first(otherwise) - 1;
  planElse(plan, keyword, first, consequent.kind === 'block');
  if (chained.has(otherwise.kind)) plan.entries.push(otherwise);
  else planBody(plan, keyword, otherwise);
}

function planBranches(
  plan: Plan,
  node: syntax.Version<Entry> | syntax.StaticIf<Entry>,
  header: number,
): void {
  const { pieces } = plan;
  const first = pieces.first(node);
  const start = pieces.partners[header] + 1;
  plan.isInHeader.fill(1, header, start - 1);
  const end = planBranch(plan, first, start, node.consequent);
  const [keyword] = pieces.find(end + 1, pieces.last(node), 'else');
  if (keyword === undefined) return;
  planElse(plan, keyword, first, pieces.texts[start] === '{');
  const [next] = node.otherwise;
  if (pieces.texts[keyword + 1] !== '{' && chained.has(next.kind)) plan.entries.push(next);
  else planBranch(plan, keyword, keyword + 1, node.otherwise);
}

/** Gives its last piece, which may be short of a `;`. */
function planBranch(plan: Plan, anchor: number, start: number, entries: readonly Entry[]): number {
  const { pieces } = plan;
  if (pieces.texts[start] === '{') {
    planBlock(plan, start, anchor, entries);
    return pieces.partners[start];
  }
  const last = pieces.last(entries[entries.length - 1]);
  const isBraced = pieces.texts[last] === '}' && !chained.has(entries[0].kind);
  const hug = isBraced ? pieces.partners[last] : undefined;
  plan.group({ style: 'body', gaps: [start], anchor, last, hug });
  planEntries(plan, entries, start, start);
  return last;
}

function planCase(plan: Plan, node: syntax.CaseStatement): void {
  const { pieces } = plan;
  const anchor = pieces.first(node);
  const opener = pieces.lastOpener(node);
  const labels = node.arms.map((arm) => pieces.first(arm));
  plan.tighten(opener - 2, opener - 1);
  plan.visit(node.subject);
  const beforeLabels = planEntries(plan, [], opener + 1, (labels[0] ?? pieces.last(node)) - 1);
  planBraces(plan, opener, anchor, [...beforeLabels, ...labels]);
  for (const [index, arm] of node.arms.entries()) {
    const colon = planLabel(plan, arm);
    const last = (labels[index + 1] ?? pieces.last(node)) - 1;
    const { statements } = arm.body;
    const gaps = planEntries(plan, statements, colon + 1, last);
    if (gaps.length === 0) plan.emptyArms.add(colon + 1);
    const only = gaps.length === 1 ? statements.at(0) : undefined;
    const style = gaps.length === 1 ? 'body' : 'lines';
    const hugs = only?.kind === 'expression' || only?.kind === 'assignment';
    const hug = hugs ? hugOf(pieces, only) : undefined;
    if (only?.kind !== 'block') plan.group({ style, gaps, anchor: labels[index], last, hug });
  }
}
