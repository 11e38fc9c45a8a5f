// The macros of one check in the editor: watched while they run, or not run at all.

import { MacroProcess } from '../../driver/macros/process.ts';
import type { CHeaderHost, Preprocessed } from '../../macro/cimport/host.ts';
import { UserMacros } from '../../macro/user/compilation.ts';
import type { MacroTools } from '../../macro/user/tools.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { noteAt } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import type * as syntax from '../../syntax/tree.ts';
import { refuse } from '../../system/failure.ts';
import { isStandardMacroModule } from '../inert-parse.ts';

export interface MacroWatcher {
  /** Before a macro is built or started. It may throw, to give up the check. */
  beforeMacro(): void;
  started(macro: MacroProcess): void;
}

/** Other flags, such as `-fplugin` and `-wrapper`, make the C compiler run a program. */
const inertFlag = /^-([DU]\w|I[\w./]|std=\w|pthread$)/;

/** A kept tree has the host of its `c_header` in it, so one host serves all checks in turn. */
export class SharedHeaders implements CHeaderHost {
  private readonly runsMacros: boolean;
  private target: CHeaderHost | undefined;

  constructor(runsMacros: boolean) {
    this.runsMacros = runsMacros;
  }

  /** Gives the target so far. */
  exchange(target: CHeaderHost | undefined): CHeaderHost | undefined {
    const before = this.target;
    this.target = target;
    return before;
  }

  get system(): CHeaderHost['system'] {
    return this.current().system;
  }

  preprocess(header: string, flags: readonly string[]): Preprocessed {
    const risky = this.runsMacros ? undefined : flags.find((flag) => !inertFlag.test(flag));
    if (risky === undefined) return this.current().preprocess(header, flags);
    return { failure: `macros are turned off, and the flag \`${risky}\` could run a program` };
  }

  complaints(header: string, flags: readonly string[], code: string): string {
    return this.runsMacros ? this.current().complaints(header, flags, code) : '';
  }

  linkWith(header: string, flags: readonly string[], code: string): void {
    this.current().linkWith(header, flags, code);
  }

  private current(): CHeaderHost {
    if (!this.target) throw new Error('a C header is read outside of any check');
    return this.target;
  }
}

export function editorMacros(
  native: MacroTools,
  headers: SharedHeaders,
  watcher: MacroWatcher | undefined,
): UserMacros {
  const { versions, includeFolders, packages, timeLimit } = native;
  const allowed = () => watcher ?? refuse('macros are turned off');
  const tools: MacroTools = {
    headers,
    versions,
    includeFolders,
    packages,
    timeLimit,
    build(request) {
      allowed().beforeMacro();
      return native.build(request);
    },
    start(program) {
      allowed().beforeMacro();
      const channel = native.start(program);
      if (channel instanceof MacroProcess) allowed().started(channel);
      return channel;
    },
  };
  return watcher ? new UserMacros(tools) : new AbsentMacros(tools);
}

/** Stands in the grammar for a macro that has not been run. */
const absent: SyntaxMacro = { firstToken: '' };

class AbsentMacros extends UserMacros {
  override builtIn(moduleName: string): readonly SyntaxMacro[] | undefined {
    return moduleName === 'std.macro.easymacro' ? [absent] : super.builtIn(moduleName);
  }

  override register(): readonly SyntaxMacro[] {
    return [absent];
  }
}

/** The first line that switches on a macro which would have to be run. */
export function firstUserMacroIn({ entries }: syntax.Module): Span | undefined {
  const isBuiltIn = (name: string) =>
    isStandardMacroModule(name) || name === 'std.macro.quasiquoting';
  return entries.find(
    (entry) =>
      entry.kind === 'macroRegistration' ||
      (entry.kind === 'import' && entry.macro && !isBuiltIn(entry.module.name)),
  )?.span;
}

/** The line from which on the meaning of a module is unknown, since its macros have not been run. */
function unknownFrom(tree: syntax.Module): Span | undefined {
  const line = tree.activeMacros.includes(absent) ? firstUserMacroIn(tree) : undefined;
  return line && line.file.text.slice(line.end).trim() !== '' ? line : undefined;
}

export const macrosOffMessage = 'macros are turned off, so the rest of this file is not checked';

/** Replaces all that may come from the absence of macros by one note a module. */
export function withoutGuesses(
  diagnostics: readonly Diagnostic[],
  trees: readonly syntax.Module[],
): readonly Diagnostic[] {
  const lines = trees.flatMap((tree) => unknownFrom(tree) ?? []);
  const isGuess = ({ span }: { span: Span }) =>
    lines.some(({ file, end }) => span.file === file && span.start >= end);
  const help = ['trust the folder, or turn on the setting `neat.macros`'];
  return [
    ...diagnostics.filter((diagnostic) => !isGuess(diagnostic)),
    ...lines.map((line) => ({ ...noteAt(line, macrosOffMessage), help })),
  ];
}
