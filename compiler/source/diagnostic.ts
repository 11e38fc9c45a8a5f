import type { Fix } from './edits.ts';
import type { Span } from './file.ts';
import type { WarningName } from './warning-names.ts';

export type Severity = 'error' | 'warning' | 'note';

/** Another place that explains a diagnostic: the declaration, the other branch, the instantiation. */
export interface Related {
  readonly span: Span;
  readonly message: string;
}

export interface Diagnostic {
  readonly severity: Severity;
  /** Starts in lower case, has no full stop, and puts program text in backticks. */
  readonly message: string;
  /** `noSpan` for a problem that belongs to no source text. */
  readonly span: Span;
  readonly related: readonly Related[];
  /** What to do about it, one suggestion each. */
  readonly help: readonly string[];
  /** Those of the suggestions that are mechanical, with their edits. */
  readonly fixes?: readonly Fix[] | undefined;
  /** Of a warning, even one that a flag has made an error. */
  readonly name?: WarningName;
}

export type Help = string | Fix;

export interface DiagnosticDetails {
  readonly related?: readonly Related[];
  readonly help?: readonly Help[];
  /** Edits without a line of help of their own: the choices of one, or what a note describes. */
  readonly fixes?: readonly Fix[];
}

export function errorAt(span: Span, message: string, details: DiagnosticDetails = {}): Diagnostic {
  const { related = [], help: given = [] } = details;
  const help = given.map((each) => (typeof each === 'string' ? each : each.help));
  const fixes = [...given.filter((each) => typeof each !== 'string'), ...(details.fixes ?? [])];
  const error: Diagnostic = { severity: 'error', message, span, related, help };
  return fixes.length > 0 ? { ...error, fixes } : error;
}

export function warningAt(
  name: WarningName,
  span: Span,
  message: string,
  details?: DiagnosticDetails,
): Diagnostic {
  return { ...errorAt(span, message, details), severity: 'warning', name };
}

export function noteAt(span: Span, message: string): Diagnostic {
  return { ...errorAt(span, message), severity: 'note' };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}

/**
 * Abandons the work on a faulty piece of the user's program. It is no `Error`, because capturing a
 * stack trace would dominate the cost of speculative parsing and of overload resolution.
 * With no diagnostics, it says that the cause has been reported already.
 */
export class CompileError {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    this.diagnostics = diagnostics;
  }

  get message(): string {
    return this.diagnostics.map((diagnostic) => diagnostic.message).join('\n');
  }
}

/** Throws a `CompileError` with one error. */
export function fail(span: Span, message: string, details?: DiagnosticDetails): never {
  throw new CompileError([errorAt(span, message, details)]);
}
