// What ends a check before its time.

import { faultDiagnostic, isStackOverflow } from '../../driver/reporter.ts';
import { CompileError, type Diagnostic, errorAt } from '../../source/diagnostic.ts';
import { faultLocation } from '../../source/fault.ts';
import { noSpan } from '../../source/file.ts';
import { systemErrorCode } from '../../system/failure.ts';

/** Thrown through the checker once nobody wants its result. */
export class Interruption {}

/** An `Interruption` is thrown on. */
export function diagnosticsOfThrown(error: unknown): readonly Diagnostic[] {
  if (error instanceof Interruption) throw error;
  if (error instanceof CompileError) return error.diagnostics;
  if (isStackOverflow(error)) {
    const help = ['look for a template or a macro that expands without end'];
    const span = faultLocation(error) ?? noSpan;
    return [errorAt(span, 'the program is nested too deeply to check', { help })];
  }
  if (error instanceof Error && systemErrorCode(error)) return [errorAt(noSpan, error.message)];
  console.error(error);
  return [faultDiagnostic(error)];
}
