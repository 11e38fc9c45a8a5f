// From source files to a checked program.

import type { SourceLocation } from '../check/host.ts';
import { checkProgram } from '../check/program.ts';
import type { Program } from '../check/typed/program.ts';
import { UserMacros } from '../macro/user/compilation.ts';
import { CompileError, hasErrors } from '../source/diagnostic.ts';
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
}

export interface CheckRequest {
  readonly needsMain?: boolean;
  readonly unittestPackages?: ReadonlySet<string>;
}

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

/** Reports the warnings, and throws a `CompileError` if there are errors. */
export function checkSubject(
  session: Session,
  { sources, root }: Subject,
  settings: Settings,
  { needsMain = false, unittestPackages = new Set() }: CheckRequest = {},
): Checked {
  const headers = new CHeaders(session, settings);
  const macros = new UserMacros(new NativeMacroTools(session, sources, settings, headers));
  const options = { root, versions: versionsOf(settings), needsMain, unittestPackages, macros };
  const { program, diagnostics } = checkProgram(sources, options);
  session.timings.finished('parse and check');
  if (program === undefined || hasErrors(diagnostics)) throw new CompileError(diagnostics);
  session.reporter.report(diagnostics);
  return { program, sources, settings, headers };
}
