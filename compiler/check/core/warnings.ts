// Dubious code that builds all the same. Only whoever can change it is told.

import {
  type CompileError,
  type Diagnostic,
  type DiagnosticDetails,
  warningAt,
} from '../../source/diagnostic.ts';
import { isWithin, type SourceFile, type Span } from '../../source/file.ts';
import { isAllowedAt, type WarningName } from '../../source/warning-names.ts';
import { type Checker, type Context, report } from './context.ts';

/** Whether `file` is in a package that the user builds or tests, and not merely imports. */
export function isOwnFile({ options }: Checker, file: SourceFile): boolean {
  const { root, otherRoots = [], unittestPackages, ownPackages, macros } = options;
  const packageName = macros.sources.get(file)?.packageName;
  if (packageName === undefined || unittestPackages.has(packageName)) return true;
  if (ownPackages) return ownPackages.has(packageName);
  return [root, ...otherRoots].some((location) => location.packageName === packageName);
}

export function warn(
  context: Context,
  name: WarningName,
  span: Span,
  message: string,
  details?: DiagnosticDetails,
): void {
  if (isOwnFile(context.checker, span.file))
    report(context, [warningAt(name, span, message, details)]);
}

/** Notes that a user's macro has produced the code at `span`. */
export function noteExpansion({ expansions }: Checker, span: Span): void {
  expansions.set(span.file, (expansions.get(span.file) ?? new Set<Span>()).add(span));
}

const literalsByUse = new WeakMap<Span, Span>();

/** Notes that the name of an alias at `use` stands for the constant that is written at `literal`. */
export function noteLiteral(use: Span, literal: Span): void {
  literalsByUse.set(use, literalBehind(literal));
}

export function literalBehind(use: Span): Span {
  return literalsByUse.get(use) ?? use;
}

/** A comment on its line can silence a warning, and nobody can mend what a macro has written. */
export function isUnwanted({ expansions }: Checker, { name, span }: Diagnostic): boolean {
  if (name === undefined) return false;
  const sites = [...(expansions.get(span.file) ?? [])];
  return isAllowedAt(span, name) || sites.some((site) => isWithin(span, site));
}

const unusedSuffix = ', in code that is not used';

/** The errors of code that nothing uses, as warnings. `why` says what spares it. */
export function spared(checker: Checker, errors: readonly Diagnostic[], why: string): Diagnostic[] {
  return errors
    .filter(({ span }) => isOwnFile(checker, span.file))
    .map(({ span, message, related, help, fixes }) =>
      warningAt('unused-error', span, message + unusedSuffix, {
        related,
        help: [...help, why],
        fixes,
      }),
    );
}

export function spareAlias(context: Context, { diagnostics }: CompileError): void {
  const why = 'this becomes an error where the alias is used';
  report(context, spared(context.checker, diagnostics, why));
  // A use may have been checked already.
  revokeSparing(context.checker);
}

/** Called where spared code turns out to be used. The warnings go once the errors are reported. */
export function revokeSparing({ diagnostics, pending }: Checker): void {
  const repeats = (warning: Diagnostic, error: Diagnostic) =>
    error.span.file === warning.span.file &&
    error.span.start === warning.span.start &&
    error.message + unusedSuffix === warning.message;
  pending.push(() => {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const repeated = diagnostics.filter((each) => errors.some((error) => repeats(each, error)));
    for (const warning of repeated) diagnostics.splice(diagnostics.indexOf(warning), 1);
  });
}
