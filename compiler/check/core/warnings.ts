// Dubious code that builds all the same. Only whoever can change it is told.

import { type Diagnostic, type DiagnosticDetails, warningAt } from '../../source/diagnostic.ts';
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

/** The errors of code that nothing uses, as warnings. `why` says what spares it. */
export function spared(checker: Checker, errors: readonly Diagnostic[], why: string): Diagnostic[] {
  return errors
    .filter(({ span }) => isOwnFile(checker, span.file))
    .map(({ span, message, related, help }) =>
      warningAt(span, message, { related, help: [...help, why] }),
    );
}

/** Takes out of `diagnostics` each warning of `spared` that is there as an error too. */
export function dropRepeatedWarnings(diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const isRepeated = ({ severity, span, message }: Diagnostic) =>
    severity === 'warning' &&
    errors.some((error) => error.span === span && error.message === message);
  for (let index = diagnostics.length - 1; index >= 0 && errors.length > 0; index--)
    if (isRepeated(diagnostics[index])) diagnostics.splice(index, 1);
}
