// From source files to a checked program.

import type { CheckOptions, SourceLocation } from '../check/core/host.ts';
import { checkProgram } from '../check/program.ts';
import type { Program } from '../check/typed/program.ts';
import type { Reliances } from '../check/warnings/review.ts';
import { UserMacros } from '../macro/user/compilation.ts';
import type { Regularity } from '../macro/user/regularity.ts';
import { CompileError, type Diagnostic, hasErrors } from '../source/diagnostic.ts';
import { type Settings, versionsOf } from './arguments/settings.ts';
import { NativeMacroTools } from './macros/tools.ts';
import { CHeaders } from './native/c-headers.ts';
import type { Session } from './session.ts';
import type { Sources } from './sources.ts';

/** A root module, and where its imports are found. */
export interface Subject {
  readonly sources: Sources;
  readonly root: SourceLocation;
}

export interface Checked {
  readonly program: Program;
  readonly sources: Sources;
  readonly settings: Settings;
  readonly headers: CHeaders;
  readonly warnings: readonly Diagnostic[];
  readonly reliances: Reliances;
  /** What those that a user has written have done. Lowering can add to it. */
  readonly macros: Regularity;
}

export type CheckRequest = Partial<Omit<CheckOptions, 'root' | 'versions' | 'macros'>>;

/** `names` are the values of `-unittest`; the empty one means the user's own code. */
export function testedPackages({ sources, root }: Subject, names: readonly string[]): Set<string> {
  return new Set(
    names.flatMap((name) =>
      name === ''
        ? [...sources.packages.roots(), root.packageName]
        : (sources.packageNamed(name)?.name ?? []),
    ),
  );
}

/** Throws a `CompileError` if there are errors. */
export function checkQuietly(
  session: Session,
  { sources, root }: Subject,
  settings: Settings,
  request: CheckRequest,
): Checked {
  const headers = new CHeaders(session, settings);
  const tools = new NativeMacroTools(session, sources, settings, headers);
  const macros = new UserMacros(tools);
  const { program, diagnostics, reliances } = checkProgram(sources, {
    needsMain: false,
    unittestPackages: new Set(),
    ...request,
    root,
    versions: versionsOf(settings),
    macros,
  });
  session.timings.finished('parse and check');
  if (program === undefined || hasErrors(diagnostics)) throw new CompileError(diagnostics);
  return {
    program,
    sources,
    settings,
    headers,
    warnings: diagnostics,
    reliances,
    macros: macros.regularity,
  };
}

/** As `checkQuietly`, and reports the warnings. */
export function checkSubject(
  session: Session,
  subject: Subject,
  settings: Settings,
  request: CheckRequest = {},
): Checked {
  const checked = checkQuietly(session, subject, settings, request);
  session.reporter.reportWarnings(checked.warnings);
  return checked;
}
