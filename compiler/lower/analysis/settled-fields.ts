// A field is *settled* if each object has it stored just once, over the zeroes that it starts with.
// What is read from there then lives as long as the object does, whatever any thread does.
//
//   this() { mutex = new Mutex; }    and no other code assigns `mutex` or takes its address

import { someNode } from '../../check/typed/children.ts';
import type { ClassField, Fn } from '../../check/typed/declarations.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { fieldsOf } from './hierarchy.ts';
import { isLocal, pathOf } from './locations.ts';
import type { Survey } from './survey.ts';
import { isReference } from './traits.ts';

/** The statements that run at most once whenever `code` does. */
function straightLine(code: Expr): readonly Expr[] {
  const isList = code.kind === 'block' || code.kind === 'sequence';
  return isList ? code.body.flatMap(straightLine) : [code];
}

/** The targets of the first store to each field of `this`. */
function firstStores(constructing: Fn, survey: Survey): Set<Expr> {
  const body = survey.bodyOf(constructing);
  const first = new Map<ClassField, Expr>();
  for (const statement of body ? straightLine(body.code) : []) {
    if (statement.kind !== 'assign' && statement.kind !== 'emplace') continue;
    const { target } = statement;
    if (target.kind !== 'objectField' || first.has(target.field)) continue;
    const base = target.base.kind === 'retype' ? target.base.operand : target.base;
    if (base.kind === 'local' && base.local === body?.self) first.set(target.field, target);
  }
  return new Set(first.values());
}

export function findSettledFields(survey: Survey): Set<ClassField> {
  const fields = [...survey.classes].flatMap(fieldsOf);
  const settled = new Set(fields.filter(({ type }) => isReference(type)));
  // A constructor that another one calls may find a field stored already.
  const chained = new Set<Fn>();
  for (const { body } of survey.functions.values()) {
    if (!body) continue;
    someNode(body.code, (node) => {
      if (node.kind === 'call' || node.kind === 'delegate') chained.add(node.fn);
      return false;
    });
  }
  for (const [fn, { mutations }] of survey.functions) {
    const allowed = fn.isConstructor && !chained.has(fn) ? firstStores(fn, survey) : undefined;
    for (const { target } of mutations) {
      const { root } = pathOf(target, survey.referents);
      // Deleted, since one tree may stand in several places.
      if (typeof root === 'object' && !isLocal(root) && !allowed?.delete(target))
        settled.delete(root);
    }
  }
  return settled;
}
