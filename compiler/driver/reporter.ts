// Everything that the compiler has to say about a build goes to standard error through here.

import tty from 'node:tty';
import {
  CompileError,
  type Diagnostic,
  errorAt,
  hasErrors,
  noteAt,
  warningAt,
} from '../source/diagnostic.ts';
import { faultLocation } from '../source/fault.ts';
import { noSpan } from '../source/file.ts';
import { diagnosticsToJson, renderDiagnostics, wantsColour } from '../source/render.ts';
import type { WarningName } from '../source/warning-names.ts';
import { systemErrorCode } from '../system/failure.ts';
import { printError } from '../system/files.ts';
import { WarningLevels } from './arguments/warnings.ts';
import { compilerVersion } from './installation.ts';

/** `fault` is EX_SOFTWARE of sysexits.h. */
export const exitStatus = { success: 0, failure: 1, fault: 70 } as const;

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack size/.test(error.message);
}

export function faultDiagnostic(error: unknown): Diagnostic {
  const message = error instanceof Error ? error.message : String(error);
  return errorAt(faultLocation(error) ?? noSpan, `internal compiler error: ${message}`, {
    help: [
      `this is a fault in Neat ${compilerVersion}, not in your program`,
      "please report it in the compiler's issue tracker, with the program, the command and " +
        'the output of a run with NEAT_BACKTRACE=1',
    ],
  });
}

export class Reporter {
  private readonly json: boolean;
  private readonly levels: WarningLevels;

  constructor(json: boolean, levels = new WarningLevels()) {
    this.json = json;
    this.levels = levels;
  }

  report(all: readonly Diagnostic[]): void {
    const diagnostics = all.filter((diagnostic) => !this.levels.isSilent(diagnostic));
    if (this.json) printError(diagnosticsToJson(diagnostics));
    else if (diagnostics.length > 0) {
      const colour = wantsColour(tty.isatty(2), process.env);
      printError(renderDiagnostics(diagnostics, { colour }));
    }
  }

  /** Reports the warnings about a program, or throws them if `-Werror` makes one an error. */
  reportWarnings(warnings: readonly Diagnostic[]): void {
    const judged = warnings.map((warning) => this.levels.promoted(warning));
    if (hasErrors(judged)) throw new CompileError(judged);
    this.report(judged);
  }

  /** For trouble in the surroundings of a build, which `-Werror` leaves alone. */
  warn(name: WarningName, message: string, ...help: string[]): void {
    this.report([warningAt(name, noSpan, message, { help })]);
  }

  note(message: string): void {
    this.report([noteAt(noSpan, message)]);
  }

  /** Reports what ended a command, and gives the exit status for it. */
  reportThrown(error: unknown): number {
    if (error instanceof CompileError) {
      this.report(error.diagnostics);
      return exitStatus.failure;
    }
    // The surroundings have failed, as when the current folder has been deleted.
    if (error instanceof Error && systemErrorCode(error) !== undefined) {
      this.report([errorAt(noSpan, error.message)]);
      return exitStatus.failure;
    }
    this.report([faultDiagnostic(error)]);
    if (process.env.NEAT_BACKTRACE && error instanceof Error) printError(`${error.stack}\n`);
    return exitStatus.fault;
  }
}
