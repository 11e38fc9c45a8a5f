// Names for functions and classes that hold from one run of the compiler to the next, wherever in
// its file an edit has moved the text.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import { isLocalType } from '../../check/typed/locality.ts';
import type { Span } from '../../source/file.ts';
import { memoized } from '../analysis/traits.ts';

/** A declaration of a module or of a type. A file of the library is one site. */
export interface Site {
  readonly id: string;
  /** The offset of its name. */
  readonly anchor: number;
  /** Its name is that of one function or class, and not of a template. */
  readonly isSingle: boolean;
  /** Where its body starts, if no other code is made from that text. Otherwise at its end. */
  readonly bodyStart: number;
}

export interface Sites {
  /** The innermost. */
  at(span: Span): Site | undefined;
}

export function isNested(fn: Fn): boolean {
  return (fn.parent ?? fn.lambda) !== undefined;
}

/** Each method gives nothing for what another run could mistake for something else. */
export class Keys {
  readonly sites: Sites;

  constructor(sites: Sites) {
    this.sites = sites;
  }

  readonly ofFunction: (fn: Fn) => string | undefined = memoized((fn) => {
    if (isNested(fn) || fn.isLocal || isLocalType(fn.result)) return undefined;
    return fn.params.some(({ type }) => isLocalType(type)) ? undefined : this.byPlace(fn);
  });

  readonly ofClass: (decl: ClassDecl) => string | undefined = memoized((decl) =>
    decl.isLocal ? undefined : this.byPlace(decl),
  );

  /** For all that a virtual call of `method` can run. */
  ofDispatcher(method: Fn): string | undefined {
    const key = this.ofFunction(method);
    return key && `virtual ${key}`;
  }

  private byPlace(subject: Fn | ClassDecl): string | undefined {
    const { span } = subject;
    const site = this.sites.at(span);
    if (!site || span.start >= site.bodyStart) return undefined;
    if (site.isSingle && span.start === site.anchor) return site.id;
    return `${subject.qualifiedName} ${site.id}+${span.start - site.anchor}`;
  }
}

/** Absent if the key is only that of a site. */
export function nameInKey(key: string): string | undefined {
  return /^(.*) \S+$/.exec(key)?.[1];
}
