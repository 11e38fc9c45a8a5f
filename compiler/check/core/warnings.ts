// Dubious code that builds all the same. Only whoever can change it is told.

import {
  type CompileError,
  type Diagnostic,
  type DiagnosticDetails,
  warningAt,
} from '../../source/diagnostic.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { type Checker, type Context, report } from './context.ts';

/** Whether `file` is in a package that the user builds or tests, and not merely imports. */
export function isOwnFile({ options }: Checker, file: SourceFile): boolean {
  const { root, otherRoots = [], unittestPackages, macros } = options;
  const packageName = macros.sources.get(file)?.packageName;
  if (packageName === undefined || unittestPackages.has(packageName)) return true;
  return [root, ...otherRoots].some((location) => location.packageName === packageName);
}

export function warn(
  context: Context,
  span: Span,
  message: string,
  details?: DiagnosticDetails,
): void {
  if (isOwnFile(context.checker, span.file)) report(context, [warningAt(span, message, details)]);
}

const unusedSuffix = ', in code that is not used';

/** The errors of code that nothing uses, as warnings. `why` says what spares it. */
export function spared(checker: Checker, errors: readonly Diagnostic[], why: string): Diagnostic[] {
  return errors
    .filter(({ span }) => isOwnFile(checker, span.file))
    .map(({ span, message, related, help }) =>
      warningAt(span, message + unusedSuffix, { related, help: [...help, why] }),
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
