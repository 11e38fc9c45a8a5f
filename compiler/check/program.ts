// The checker's entry point.

import { CompileError, type Diagnostic, fail, hasErrors } from '../source/diagnostic.ts';
import { fix, replace, rewriting } from '../source/edits.ts';
import { noSpan, spanWithin } from '../source/file.ts';
import { toValue } from './calls/calls.ts';
import { functionAsDelegate } from './calls/function-delegates.ts';
import {
  attempt,
  Checker,
  type Context,
  failSilently,
  isLibraryFile,
  recover,
} from './core/context.ts';
import { followsFromDamage } from './core/damage.ts';
import type { Doors } from './core/doors.ts';
import type { CheckHost, CheckOptions } from './core/host.ts';
import { isUnwanted } from './core/warnings.ts';
import { FunctionSymbol } from './declarations/functions.ts';
import { checkEntity, checkValue } from './dispatch/expressions.ts';
import { checkStatement } from './dispatch/statements.ts';
import { memberOf } from './expressions/members.ts';
import { resolveType } from './expressions/type-syntax.ts';
import { loadModule } from './modules/loader.ts';
import { bindImport, libraryEntity, type ModuleSymbol } from './modules/modules.ts';
import { lookUp } from './names/scopes.ts';
import { checkBody } from './statements/bodies.ts';
import { guardedMain } from './statements/unhandled-errors.ts';
import type { Program, ProgramModule } from './typed/program.ts';
import { arrayOf, stringType } from './typed/types.ts';
import { type Reliances, Review } from './warnings/review.ts';

export interface CheckResult {
  /** Absent if there are errors, so that a program with holes cannot be lowered. */
  readonly program: Program | undefined;
  /** Holds all the modules, checked as far as their errors allow. */
  readonly checker: Checker;
  /** Absent only if the file could not be loaded. */
  readonly root: ModuleSymbol | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly reliances: Reliances;
}

const doors: Doors = {
  checkValue,
  checkEntity,
  checkStatement,
  checkBody,
  resolveType,
  toValue,
  memberOf,
  bindImport,
  libraryEntity,
  functionAsDelegate,
};

export function checkProgram(host: CheckHost, options: CheckOptions): CheckResult {
  const { observer } = options;
  const checker: Checker = new Checker(host, options, {
    ...doors,
    checkBody(fn, node, diagnostics) {
      const checked = checkBody(fn, node, diagnostics);
      if (checked.body && !observer) review.examine(fn, checked.body, diagnostics);
      return checked;
    },
  });
  const review = new Review(checker);
  checker.keepsBodies = !options.diagnosticsOnly;
  let program: Program | undefined;
  try {
    const root = loadModule(checker, options.root, noSpan);
    for (const other of options.otherRoots ?? []) {
      recover(root.context, () => loadModule(checker, other, noSpan));
    }
    options.tracker?.begin(checker);
    finishPending(checker);
    const main = options.needsMain
      ? recover(root.context, () => guardedMain(root.context, findMain(root.context)))
      : undefined;
    finishPending(checker);
    if (observer) observer.finish(checker, () => finishPending(checker));
    else review.finish();
    finishPending(checker);
    program = programOf(checker, root, main);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    checker.diagnostics.push(...error.diagnostics);
  }
  const independent = checker.diagnostics.filter((each) => !followsFromDamage(checker, each));
  const diagnostics = inReadingOrder(independent).filter((each) => !isUnwanted(checker, each));
  if ((!program || checker.failures > 0) && !hasErrors(diagnostics)) {
    throw new Error('a part of the program was given up without a message');
  }
  return {
    program: hasErrors(diagnostics) ? undefined : program,
    checker,
    root: checker.modulesByFile.get(options.root.file),
    diagnostics,
    reliances: review.reliances,
  };
}

/** Depth first, so that endless instantiation reaches its limit before it fans out. */
function finishPending(checker: Checker): void {
  const stack: (() => void)[] = [];
  while (!checker.abandoned) {
    while (checker.pending.length > 0) stack.push(checker.pending.pop() ?? (() => {}));
    const work = stack.pop() ?? checker.pendingLast.pop();
    if (!work) return;
    checker.options.pause?.();
    work();
  }
}

/** By file and position, each once: a template's fault is found again for each instance. */
export function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { span, name, message } = diagnostic;
    const key = `${span.file.id} ${span.start} ${name ?? message}`;
    if (!distinct.has(key)) distinct.set(key, diagnostic);
  }
  return [...distinct.values()].sort(
    (a, b) => a.span.file.id - b.span.file.id || a.span.start - b.span.start,
  );
}

function findMain(context: Context): FunctionSymbol {
  const { span } = context.module.tree.name;
  const found = lookUp({ name: 'main', purpose: 'any', context, span });
  if (!found) {
    // The other errors are what the user is after, and one of them may be the cause.
    if (hasErrors(context.diagnostics)) failSilently();
    const { length } = span.file.text;
    const end = spanWithin(span, length, length);
    fail(span, 'this program has no function `main`', {
      help: [fix('add `void main() { }`', replace(end, '\nvoid main() { }\n'))],
    });
  }
  const [fn, other] = found.kind === 'overloads' ? found.candidates : [];
  if (!(fn instanceof FunctionSymbol) || fn.external) {
    fail(
      context.module.declared('main')?.[0]?.name.span ?? span,
      '`main` must be a plain function',
    );
  }
  if (other) fail(other.span, '`main` cannot be overloaded');
  const [first, second] = fn.params;
  if (second || (first && first.type !== arrayOf(stringType))) {
    fail(fn.span, '`main` takes no parameter, or one `string[]`', {
      help: [
        rewriting(
          'write `void main(string[] args)`',
          fn.span,
          /main\([^()]*\)/,
          'main(string[] args)',
        ),
      ],
    });
  }
  return fn;
}

/** Imported modules come before their importers. */
function importOrder(checker: Checker, root: ModuleSymbol): ModuleSymbol[] {
  const seen = new Set<ModuleSymbol>();
  const order: ModuleSymbol[] = [];
  const visit = (module: ModuleSymbol | undefined): void => {
    if (!module || module.generated || seen.has(module)) return;
    seen.add(module);
    if (module.checkedWhole)
      for (const link of [...module.imports, ...module.localImports]) visit(attempt(link.module));
    order.push(module);
  };
  visit(root);
  // The rest are reached only by the library or by a `macro import`.
  return [...[...checker.modulesByFile.values()].filter((module) => !seen.has(module)), ...order];
}

function programOf(
  checker: Checker,
  root: ModuleSymbol,
  main: FunctionSymbol | undefined,
): Program {
  /** Does checking that was put off, and throws what it finds. */
  const onDemand = <T>(work: () => T): T => {
    const result = recover(root.context, () => ({ value: work() }));
    finishPending(checker);
    if (!result || hasErrors(checker.diagnostics))
      throw new CompileError(inReadingOrder(checker.diagnostics));
    return result.value;
  };
  const describe = (module: ModuleSymbol): ProgramModule => ({
    name: module.tree.name.text,
    packageName: module.packageName,
    file: module.tree.file,
    tree: module.tree,
    unittests: () => module.unittests,
    classes: () => module.declarations.flatMap((declaration) => declaration.class ?? []),
  });
  const tested = importOrder(checker, root).filter(({ packageName }) =>
    checker.options.unittestPackages.has(packageName),
  );
  return {
    main,
    mainModule: describe(root),
    unittests: tested.flatMap((module) => module.unittests),
    get modules() {
      return importOrder(checker, root).map(describe);
    },
    libraries: checker.libraries,
    isLibrary: (file) => isLibraryFile(checker, file),
    bodyOf: (fn) => (fn instanceof FunctionSymbol ? onDemand(() => fn.body()) : undefined),
  };
}
