import { CompileError } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import { type Steps, step } from '../../system/processes.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Session } from '../session.ts';
import { explainLinkFailure } from './link-errors.ts';
import { refuseFailed, refuseIfStopped } from './tool-failure.ts';
import { invoke, type Tool } from './toolchain.ts';

export interface LinkJob {
  readonly objects: readonly string[];
  readonly runtime: string;
  /** What the backend's code needs. */
  readonly flags: readonly string[];
  /** Those of `pragma(lib)`. */
  readonly libraries: readonly string[];
  /** Searched for the declaration that an error is about. */
  readonly sources: readonly SourceFile[];
}

/** On Windows, MinGW's own libraries go in statically, so that the program needs none of its DLLs. */
function systemFlags({ target, windowed, linkStatically }: Settings): string[] {
  if (target.system === 'linux') return ['-lm', '-lpthread'];
  return [
    '-static-libgcc',
    '-Wl,-Bstatic',
    '-lgcc',
    '-lgcc_eh',
    '-lpthread',
    ...(linkStatically ? [] : ['-Wl,-Bdynamic']),
    '-lws2_32',
    '-lshell32',
    // Linux gives the main thread 8 MB, and a program must not run out sooner here.
    `-Wl,--stack,${8 * 2 ** 20}`,
    ...(windowed ? ['-mwindows'] : []),
  ];
}

/** Gives the path of the executable, in the scratch folder. */
export function* link(
  session: Session,
  settings: Settings,
  linker: Tool,
  job: LinkJob,
): Steps<string> {
  const windows = settings.target.system === 'windows';
  const executable = session.scratch.path(windows ? 'program.exe' : 'program');
  const libraries = [...new Set([...job.libraries, ...settings.libraries])]
    .filter((name) => name !== 'm' && name !== 'pthread')
    .map((name) => `-l${name}`);
  // An object that `-L` adds comes after the `-l` flags, and may need those libraries too.
  const userWords = settings.linkerWords.length > 0 ? [...settings.linkerWords, ...libraries] : [];
  // Archives are searched once, in order, unless they form a group.
  const statically = [
    '-static',
    '-Wl,--start-group',
    ...libraries,
    ...userWords,
    '-Wl,--end-group',
  ];
  const args = [
    '-o',
    executable,
    ...job.objects,
    job.runtime,
    ...(settings.linkStatically ? statically : [...libraries, ...userWords]),
    ...job.flags,
    ...settings.extraCFlags,
    ...systemFlags(settings),
  ];
  const outcome = yield* step({ ...invoke(linker, args), env: { LC_ALL: 'C' } });
  if (outcome.status === 0) return executable;
  refuseIfStopped(linker, outcome);
  const explained = explainLinkFailure(outcome.stderr, job.sources);
  if (explained.length > 0) throw new CompileError(explained);
  return refuseFailed(linker, outcome, 'link the program');
}
