// The gaps of expressions and types.

import type { Comprehension } from '../macro/standard/comprehension.ts';
import type { Json } from '../macro/standard/json.ts';
import { precedence } from '../syntax/grammar/operators.ts';
import type * as syntax from '../syntax/tree.ts';
import { arrowValueOf, planBraces, planEntries, planParameters, planValue } from './bodies.ts';
import { formOf } from './built-in-macros.ts';
import { hugOf } from './hugs.ts';
import type { Spanned } from './pieces.ts';
import type { Items, Plan } from './plan.ts';
import { planArguments, planSuffixes } from './suffixes.ts';

/** In characters, without blanks and commas. */
const shortItem = 26;

export function planExpression(plan: Plan, node: syntax.Expression): void {
  const { pieces } = plan;
  const first = pieces.first(node);
  const last = pieces.last(node);
  switch (node.kind) {
    case 'identifier':
    case 'symbol':
      plan.tighten(first + 1, last);
      break;
    case 'float':
      // The tree has `-1.5` as one literal.
      for (let at = first; at < last; at++) if (pieces.texts[at] === '-') planPrefix(plan, at);
      break;
    case 'array':
      plan.list(first, { commas: 'binding', items: itemsOf(plan, node.elements) });
      plan.visitAll(node.elements);
      break;
    case 'map':
      if (node.entries.length > 0) plan.list(first, { commas: 'binding', items: 'apart' });
      for (const { key, value } of node.entries) planPair(plan, key, value);
      break;
    case 'tuple':
      planArguments(plan, first, node.items, 'strict');
      break;
    case 'unary':
      if (node.operand.span.start > node.span.start) planPrefix(plan, first);
      plan.visit(node.operand);
      break;
    case 'increment':
      if (node.prefix) plan.tighten(first + 1, first + 2);
      else plan.tighten(last - 1, last);
      plan.visit(node.operand);
      break;
    case 'binary':
      planOperators(plan, node, operandsOf(node));
      break;
    case 'range':
      planOperators(plan, node, [node.from, node.to]);
      break;
    case 'conditional':
    case 'else':
      planAlternatives(plan, node);
      break;
    case 'cast':
      plan.tighten(first + 1);
      plan.visitAll([node.type, node.value]);
      break;
    case 'new':
      plan.visit(node.type);
      if (node.args === undefined) break;
      plan.tighten(pieces.lastOpener(node));
      planArguments(plan, pieces.lastOpener(node), node.args, 'loose');
      break;
    case 'newClosure':
      if (node.target.kind === 'identifier') plan.tighten(last);
      plan.visit(node.target);
      break;
    case 'sizeof':
    case 'typeof':
    case 'ownership':
      plan.tighten(first + 1);
      plan.visit(node.operand);
      break;
    case 'traits':
      plan.tighten(first + 1);
      plan.list(first + 1, { hug: hugOf(pieces, node.args.at(-1)) });
      plan.visitAll(node.args);
      break;
    case 'lambda':
      planLambdaBody(plan, node.body);
      break;
    case 'functionLiteral':
      planParameters(plan, first, node.parameters, 'strict');
      planLambdaBody(plan, node.body);
      break;
    case 'return':
      plan.visit(node.value);
      break;
    case 'statementExpression': {
      const starts = planEntries(plan, node.statements, first + 2, last - 2);
      const result = Math.max(pieces.before(node.result), first + 1) + 1;
      planBraces(plan, first + 1, first + 1, [...starts, result]);
      plan.visitAsStatement(node.result);
      break;
    }
    case 'assignmentBody':
      plan.entries.push(node.assignment);
      break;
    case 'macroExpression':
      planMacro(plan, node);
      break;
    case 'propagate':
    case 'call':
    case 'member':
    case 'parenProperty':
    case 'index':
    case 'slice':
    case 'instantiation':
    case 'instanceOf':
    case 'caseExpression':
      planSuffixes(plan, node);
      break;
    default:
      planType(plan, node, first, last);
  }
}

function planType(plan: Plan, node: syntax.Expression, first: number, last: number): void {
  const { pieces } = plan;
  const opener = pieces.partners[last];
  switch (node.kind) {
    case 'pointerType':
      plan.tighten(last);
      plan.visit(node.target);
      break;
    case 'arrayType':
      plan.tighten(opener);
      plan.visit(node.element);
      break;
    case 'mapType':
      plan.tighten(opener);
      plan.visitAll([node.value, node.key]);
      break;
    case 'tupleType':
      // As a member of a sum, it has no parentheses.
      if (opener === first) plan.list(first);
      plan.visitAll(node.members.map(({ type }) => type));
      break;
    case 'sumType':
      plan.list(first, { starts: pieces.find(first + 1, last - 1, '|') });
      plan.visitAll(node.members);
      break;
    case 'functionType':
      plan.tighten(node.flavour === 'delegate!' ? opener - 1 : opener, opener);
      if (node.parameters.length > 1) plan.list(opener);
      plan.visitAll([node.result, ...node.parameters]);
      break;
    case 'nullableType':
      plan.visit(node.target);
      break;
    case 'vectorType':
      plan.tighten(opener);
      plan.visitAll([node.element, node.length]);
      break;
  }
}

/** `- -x` is not `--x`. */
function planPrefix(plan: Plan, operator: number): void {
  const { texts } = plan.pieces;
  if (texts[operator] !== '-' || texts[operator + 1] !== '-') plan.tighten(operator + 1);
}

/** Numbers and characters fill their lines, and so do many short items. */
function itemsOf({ pieces }: Plan, items: readonly Spanned[]): Items {
  const isNumber = (item: Spanned) => {
    const first = pieces.first(item);
    const unsigned = pieces.texts[first] === '-' ? first + 1 : first;
    return unsigned === pieces.last(item) && /^[\d']/.test(pieces.texts[unsigned]);
  };
  const isShort = (item: Spanned) => {
    const [first, last] = [pieces.first(item), pieces.last(item)];
    if (last - first > 2 * shortItem) return false;
    const texts = pieces.texts.slice(first, last + 1).filter((text) => text !== ',');
    return !texts.includes('{') && texts.join('').length <= shortItem;
  };
  return items.every(isNumber) || (items.length > 8 && items.every(isShort)) ? 'filled' : 'apart';
}

function planPair(plan: Plan, key: syntax.Expression, value: syntax.Expression): void {
  plan.tighten(plan.pieces.after(key));
  plan.visit(key);
  planValue(plan, value);
}

/** `a + b - c` has three. */
function operandsOf(chain: syntax.Binary): syntax.Expression[] {
  const operands: syntax.Expression[] = [];
  const belongs = (link: syntax.Binary) =>
    link.span.start === chain.span.start &&
    precedence[link.operator] === precedence[chain.operator];
  let rest: syntax.Expression = chain;
  for (; rest.kind === 'binary' && belongs(rest); rest = rest.left) operands.push(rest.right);
  return [...operands, rest].reverse();
}

function planOperators(plan: Plan, node: Spanned, operands: readonly syntax.Expression[]): void {
  const { pieces } = plan;
  const gaps = operands.slice(1).map((right, index) => {
    const operator = pieces.after(operands[index]);
    // The lexer gives `>=` as two tokens.
    plan.tighten(operator + 1, pieces.before(right));
    // In `a && // why`, the line breaks at the comment, and need not break before the operator too.
    const afterOperator = pieces.before(right) + 1;
    const { comments, lineBreaks } = pieces.gaps[afterOperator];
    return comments.length > 0 && lineBreaks > 0 ? afterOperator : operator;
  });
  const hug = hugOf(pieces, operands.at(-1));
  plan.group({ style: 'filled', gaps, anchor: pieces.first(node), last: pieces.last(node), hug });
  plan.visitAll(operands);
}

/** `a if b else c if d else e` breaks before each `else`. */
function planAlternatives(plan: Plan, chain: syntax.Conditional | syntax.Else): void {
  const { pieces } = plan;
  const gaps: number[] = [];
  const anchor = pieces.first(chain);
  let rest: syntax.Expression = chain;
  while (rest.kind === 'conditional' || rest.kind === 'else') {
    if (rest.span.end !== chain.span.end) break;
    if (rest.kind === 'conditional') {
      const keyword = pieces.after(rest.consequent);
      plan.group({ style: 'value', gaps: [keyword], anchor, last: pieces.last(rest.condition) });
    }
    plan.visitAll(rest.kind === 'else' ? [rest.value] : [rest.consequent, rest.condition]);
    rest = rest.kind === 'else' ? rest.fallback : rest.otherwise;
    gaps.push(pieces.before(rest));
  }
  plan.visit(rest);
  const hug = hugOf(pieces, rest);
  plan.group({ style: 'together', gaps, anchor, last: pieces.last(chain), hug });
}

/** A block with one statement can stay on the line. */
function planLambdaBody(plan: Plan, body: syntax.Statement): void {
  if (body.kind !== 'block') {
    planValue(plan, arrowValueOf(plan, body));
    return;
  }
  const opener = plan.pieces.first(body);
  const starts = planEntries(plan, body.statements, opener + 1, plan.pieces.last(body) - 1);
  if (starts.length === 1) plan.list(opener, { starts: [] });
  else planBraces(plan, opener, opener, starts);
}

export function planMacro(plan: Plan, node: syntax.MacroExpression | syntax.MacroStatement): void {
  const { pieces } = plan;
  const form = formOf(node);
  switch (form?.kind) {
    case 'comprehension':
      planComprehension(plan, form.comprehension);
      break;
    case 'json':
      plan.tighten(pieces.lastOpener(node));
      planJson(plan, form.json);
      break;
    case 'prefixedStatement':
      plan.entries.push(form.operand);
      break;
    case 'prefixed':
      plan.visit(form.operand);
      break;
    case 'quote':
    case 'quotedStatement': {
      const dot = pieces.after(form.base);
      plan.tighten(dot, dot + 2);
      plan.visit(form.base);
      if (form.kind === 'quote') plan.visit(form.quoted);
      else plan.entries.push(form.quoted);
      break;
    }
  }
}

function planComprehension(plan: Plan, node: Comprehension): void {
  const { pieces } = plan;
  const { head, source, where, limit, fallback } = node;
  const opener = pieces.first(node);
  const clauses = [where, limit, fallback].filter((clause) => clause !== undefined);
  const starts = clauses.map((clause) => pieces.before(clause));
  if (head.mode !== 'count') {
    starts.unshift(pieces.after(head.value));
    plan.visit(head.value);
  }
  if (head.mode === 'join') plan.visit(head.separator);
  if ((head.mode === 'min' || head.mode === 'max') && head.key) {
    plan.tighten(opener + 2);
    plan.visit(head.key);
  }
  plan.list(opener, { starts });
  plan.visitAll([source, ...clauses]);
}

function planJson(plan: Plan, json: Json): void {
  const { pieces } = plan;
  const opener = pieces.first(json);
  if (json.kind === 'value') plan.visit(json.value);
  else if (json.kind === 'array') {
    plan.list(opener, { items: itemsOf(plan, json.items) });
    for (const item of json.items) planJson(plan, item);
  } else {
    plan.tighten(opener + 1);
    plan.tighten(pieces.last(json));
    plan.list(opener, { items: 'apart' });
    for (const [key, value] of json.members) {
      plan.tighten(pieces.after(key));
      planJson(plan, value);
    }
  }
}
