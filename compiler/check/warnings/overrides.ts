// Which methods a virtual call can reach, in the program as a whole.

import type { SourceFile } from '../../source/file.ts';
import { attempt, type Checker, isLibraryFile } from '../core/context.ts';
import type { ModuleSymbol } from '../modules/modules.ts';
import type { ClassDecl, Fn } from '../typed/declarations.ts';

export interface Implementations {
  readonly methods: readonly Fn[];
  /** The files that were searched for them and mention the method. */
  readonly files: readonly SourceFile[];
}

function classesOf(module: ModuleSymbol): ClassDecl[] {
  return module.declarations.flatMap((declaration) => declaration.class ?? []);
}

/** Where the text has `name` as that of an `override`. */
function overridesIn({ text }: SourceFile, name: string): number[] {
  const heads = [...text.matchAll(/\boverride\b[^;{}=]*/g)];
  const named = new RegExp(`(?<!\\w)${name}\\s*\\(`);
  return heads.flatMap((head) => {
    const found = named.exec(head[0]);
    return found ? [head.index + found.index] : [];
  });
}

export class Overrides {
  private readonly checker: Checker;
  private readonly known = new Map<Fn, Implementations | undefined>();
  private hasAllModules: boolean;

  constructor(checker: Checker) {
    this.checker = checker;
    this.hasAllModules = checker.options.wholeFiles === undefined;
  }

  /** Those in the modules that are loaded. Nothing if there may be others in them. */
  of(method: Fn): Implementations | undefined {
    if (!this.known.has(method)) this.known.set(method, this.search(method));
    return this.known.get(method);
  }

  /** A rebuild has loaded only what the edited files need. Tells whether answers may change. */
  loadAllModules(): boolean {
    if (this.hasAllModules) return false;
    this.hasAllModules = true;
    this.known.clear();
    for (const module of this.checker.modulesByFile.values()) {
      if (isLibraryFile(this.checker, module.tree.file)) continue;
      for (const link of module.imports) attempt(link.module);
    }
    return true;
  }

  private search(method: Fn): Implementations | undefined {
    const { checker } = this;
    // The library's classes are looked at only as far as they are used.
    if (isLibraryFile(checker, method.span.file)) return undefined;
    const methods = new Set<Fn>();
    const files: SourceFile[] = [];
    for (const [file, module] of [...checker.modulesByFile]) {
      if (isLibraryFile(checker, file)) continue;
      const classes = classesOf(module);
      const declared = new Set(
        classes.flatMap((decl) => decl.methods.map(({ span }) => span.start)),
      );
      // The override is in a template, a function, or a `version` that is switched off.
      if (overridesIn(file, method.name).some((start) => !declared.has(start))) return undefined;
      if (file.text.includes(method.name)) files.push(file);
      for (const decl of classes) {
        const found =
          decl.isAbstract || decl.isInterface ? undefined : decl.implementations.get(method);
        if (found) methods.add(found);
      }
    }
    return { methods: [...methods], files };
  }
}
