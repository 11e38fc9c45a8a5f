// What a patch must do just as its base did, such as the slot through which a method is called.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';

export type Matter =
  /** The address at which C calls `fn`. */
  | { readonly kind: 'pointer'; readonly fn: Fn }
  /** The method table of a class. */
  | { readonly kind: 'table'; readonly decl: ClassDecl }
  /** That the objects of a class or interface clear their weak references when they end. */
  | { readonly kind: 'weak'; readonly decl: ClassDecl }
  | { readonly kind: 'virtualCall'; readonly decl: ClassDecl | undefined; readonly fn: Fn }
  | { readonly kind: 'instanceOf'; readonly decl: ClassDecl; readonly target: ClassDecl };

export function classesOf(matter: Matter): ClassDecl[] {
  if (matter.kind === 'instanceOf') return [matter.decl, matter.target];
  return matter.kind !== 'pointer' && matter.decl ? [matter.decl] : [];
}

export function functionsOf(matter: Matter): Fn[] {
  return 'fn' in matter ? [matter.fn] : [];
}

/** For looking it up in a summary. */
export function matterKey(matter: Matter, keyOf: (fn: Fn) => string | undefined): string {
  const classes = classesOf(matter).map((decl) => decl.qualifiedName);
  return JSON.stringify([matter.kind, classes, functionsOf(matter).map(keyOf)]);
}

export function describeMatter(matter: Matter): string {
  switch (matter.kind) {
    case 'pointer':
      return `pointer to ${matter.fn.qualifiedName}`;
    case 'table':
      return `object of class ${matter.decl.qualifiedName}`;
    case 'weak':
      return `weak reference to a ${matter.decl.qualifiedName}`;
    case 'virtualCall':
      return `call on a ${matter.decl?.qualifiedName} of ${matter.fn.qualifiedName}`;
    case 'instanceOf':
      return `test of a ${matter.decl.qualifiedName} for ${matter.target.qualifiedName}`;
  }
}
