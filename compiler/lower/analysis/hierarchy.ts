// What a class inherits.

import type { ClassDecl, ClassField, Fn } from '../../check/typed/declarations.ts';

export function lineageOf(decl: ClassDecl): ClassDecl[] {
  const lineage: ClassDecl[] = [];
  for (let at: ClassDecl | undefined = decl; at; at = at.base) lineage.unshift(at);
  return lineage;
}

export function supertypesOf(decl: ClassDecl): Set<ClassDecl> {
  const all = new Set([decl]);
  for (const each of all) {
    if (each.base) all.add(each.base);
    for (const named of each.interfaces) all.add(named);
  }
  return all;
}

/** Inherited fields first. */
export function fieldsOf(decl: ClassDecl): ClassField[] {
  return lineageOf(decl).flatMap((each) => each.fields);
}

export function ownerOf(method: Fn): ClassDecl | undefined {
  return method.receiver?.kind === 'object' ? method.receiver.decl : undefined;
}
