// The gaps of declarations.

import type * as syntax from '../syntax/tree.ts';
import { arrowValueOf, planBlock, planBody, planParameters, planValue } from './bodies.ts';
import type { Entry, Plan } from './plan.ts';

export function planDeclaration(plan: Plan, node: Entry): void {
  const { pieces } = plan;
  const first = pieces.first(node);
  const last = pieces.last(node);
  switch (node.kind) {
    case 'function':
      planFunction(plan, node);
      break;
    case 'externFunction':
    case 'externVariable':
      planExtern(plan, node);
      break;
    case 'field':
      plan.visit(node.type);
      planValue(plan, node.defaultValue);
      break;
    case 'struct':
      planBlock(plan, pieces.partners[last], first, node.entries);
      break;
    case 'union':
      planBlock(plan, pieces.partners[last], first, node.fields);
      break;
    case 'class':
    case 'interface':
      // The rest of the bases is indented twice, to stand out from the members.
      plan.fillCommas(first, pieces.partners[last], 2);
      plan.visitAll(node.bases);
      planBlock(plan, pieces.partners[last], first, node.entries);
      break;
    case 'enum':
      plan.place('reluctant', pieces.partners[last], first, 0);
      plan.list(pieces.partners[last], { commas: 'binding', items: 'apart' });
      break;
    case 'alias':
      planValue(plan, node.target);
      break;
    case 'template': {
      const afterName = pieces.last(node.name) + 1;
      plan.tighten(pieces.texts[afterName] === '(' ? afterName : afterName + 1);
      const isShortForm = node.declaration.span.start === node.span.start;
      if (isShortForm) plan.entries.push(node.declaration);
      else planBlock(plan, pieces.partners[last], first, [node.declaration]);
      break;
    }
    case 'import':
      planImport(plan, node);
      break;
    case 'unittest':
      planBody(plan, first, node.body);
      break;
    case 'pragma':
    case 'macroRegistration':
      plan.tighten(pieces.first(node.name) - 1);
      if (node.kind === 'macroRegistration') break;
      plan.list(pieces.first(node.name) - 1);
      plan.visitAll(node.args);
      break;
  }
}

function planFunction(plan: Plan, node: syntax.FunctionDeclaration): void {
  const { pieces } = plan;
  const { name, parameters, body } = node;
  const afterName = pieces.last(name) + 1;
  const afterList = pieces.partners[afterName] + 1;
  // In `f(T)(T a)` the first list is the template's, but in `f() (a).b;` the second is the body's.
  const hasTwoLists =
    pieces.texts[afterList] === '(' && !(body && pieces.first(body) === afterList);
  const opener = hasTwoLists ? afterList : afterName;
  plan.tighten(pieces.first(name) + 1, afterName);
  plan.tighten(opener);
  plan.visit(node.result);
  planParameters(plan, opener, parameters, 'loose');
  if (body === undefined) return;
  const value = arrowValueOf(plan, body);
  if (value) planValue(plan, value, pieces.first(node));
  else planBody(plan, pieces.first(node), body);
}

function planExtern(plan: Plan, node: syntax.ExternFunction | syntax.ExternVariable): void {
  const { pieces } = plan;
  plan.tighten(pieces.first(node) + (node.visibility ? 2 : 1));
  if (node.kind === 'externVariable') {
    plan.visit(node.type);
    return;
  }
  const opener = pieces.last(node.name) + 1;
  plan.tighten(opener);
  plan.visit(node.result);
  planParameters(plan, opener, node.parameters, node.variadic ? 'strict' : 'loose');
  for (const dot of pieces.find(opener + 1, pieces.partners[opener], '.')) plan.tighten(dot + 1);
}

function planImport(plan: Plan, node: syntax.Import): void {
  const { pieces } = plan;
  const { module } = node;
  const first = pieces.first(module);
  if (module.kind === 'moduleName') plan.tighten(first + 1, pieces.last(module));
  else {
    plan.tighten(first + 1);
    plan.list(first + 1);
  }
  plan.fillCommas(pieces.first(node), pieces.last(node));
}
