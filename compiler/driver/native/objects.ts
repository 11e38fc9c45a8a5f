// Compiles the backend's units: in parallel, and only those that no earlier build has compiled.

import {
  type CodegenOptions,
  compilerFlags,
  type GeneratedUnit,
  llcFlags,
  parseRemarks,
} from '../../backend/index.ts';
import { type Diagnostic, noteAt } from '../../source/diagnostic.ts';
import { offsetAt } from '../../source/file.ts';
import { hashOf } from '../../system/cache.ts';
import { printError, readBytes } from '../../system/files.ts';
import type { Command, Outcome, Steps } from '../../system/processes.ts';
import type { Settings } from '../arguments/settings.ts';
import type { Checked } from '../front-end.ts';
import type { Session } from '../session.ts';
import type { Sources } from '../sources.ts';
import { refuseFailed, refuseIfStopped } from './tool-failure.ts';
import { findLlc, identityOf, invoke, type Tool, type Toolchain } from './toolchain.ts';

export interface UnitCompiler {
  readonly toolchain: Toolchain;
  readonly options: CodegenOptions;
}

function unitFlags(settings: Settings, { toolchain, options }: UnitCompiler): string[] {
  const { customTriple } = settings.target;
  const llvm = [
    ...(customTriple ? [`--target=${customTriple}`] : []),
    ...settings.llvmArgs.flatMap((word) => ['-mllvm', word]),
  ];
  const own = toolchain.backend === 'llvm' ? llvm : ['-pipe'];
  return [...compilerFlags(options), ...own, ...settings.extraCFlags];
}

/** The text goes through standard input, so no temporary name ends up in the output. */
export function unitCommand(
  settings: Settings,
  compiler: UnitCompiler,
  text: string | Uint8Array,
  action: readonly string[],
): Command {
  const language = compiler.toolchain.backend === 'llvm' ? 'ir' : 'c';
  const args = [...unitFlags(settings, compiler), ...action, '-x', language, '-'];
  return invoke(compiler.toolchain.compiler, args, text);
}

/** `llc`, with its flags, if it is there and the user has given none that are meant for clang. */
function quickCompiler(settings: Settings, { toolchain, options }: UnitCompiler): Tool | undefined {
  const args = hasOwnFlags(settings) ? undefined : llcFlags(options);
  const llc = args && findLlc(toolchain.compiler);
  return llc && { program: llc.program, args };
}

function hasOwnFlags({ llvmArgs, extraCFlags }: Settings): boolean {
  return llvmArgs.length + extraCFlags.length > 0;
}

function remarksIn(stderr: string, sources: Sources): Diagnostic[] {
  return parseRemarks(stderr).flatMap(({ position, message }) => {
    const file = sources.files.find(({ path }) => path === position.file);
    if (file === undefined || sources.isLibrary(file)) return [];
    const start = offsetAt(file, position);
    return [noteAt({ file, start, end: start }, message)];
  });
}

/** Throws if the compiler has failed, and passes on what it was asked to say. */
export function reviewOutcome(
  session: Session,
  job: Pick<Checked, 'settings' | 'sources'>,
  tool: Tool,
  outcome: Outcome,
): void {
  const { settings, sources } = job;
  if (outcome.status === 0) {
    if (settings.remarks) session.reporter.report(remarksIn(outcome.stderr, sources));
    else if (hasOwnFlags(settings)) printError(outcome.stderr);
    return;
  }
  refuseIfStopped(tool, outcome);
  // With the user's own flags or compiler, the fault need not be ours.
  if (hasOwnFlags(settings) || process.env.CC) {
    refuseFailed(tool, outcome, 'compile the program');
  }
  const complaint = outcome.stderr.split('\n').slice(0, 20).join('\n');
  throw new Error(`${tool.program} refused the generated code\n${complaint}`);
}

export interface CompiledUnit {
  readonly file: string;
  /** Its place in the cache. */
  readonly key: string;
}

export function* compileUnits(
  session: Session,
  job: Pick<Checked, 'settings' | 'sources'>,
  compiler: UnitCompiler,
  units: readonly GeneratedUnit[],
): Steps<CompiledUnit[]> {
  const { cache, scratch } = session;
  const { settings } = job;
  // These depend on the machine, or are wanted for what the compiler prints.
  const reusable = !settings.nativeCpu && !settings.remarks && settings.llvmArgs.length === 0;
  const recipe = [identityOf(compiler.toolchain.compiler), ...unitFlags(settings, compiler)];
  // Line tables record the working folder, which the text of a C unit does not show.
  if (compiler.options.debugInfo !== 'none') recipe.push(compiler.options.directory ?? '');
  const planned = units.map((unit) => {
    const text = Buffer.from(unit.text);
    const key = hashOf(['object', ...recipe, text]);
    const cached = reusable ? cache.read(key) : undefined;
    const object = cached ? scratch.write('unit.o', cached) : scratch.path('unit.o');
    return { text, key, object, cached };
  });
  // The largest goes first, so that the processors finish together.
  const missing = planned
    .filter(({ cached }) => !cached)
    .sort((a, b) => b.text.length - a.text.length);
  const llc = quickCompiler(settings, compiler);
  const outcomes = yield missing.map(({ text, object }) =>
    llc
      ? invoke(llc, ['-o', object], text)
      : unitCommand(settings, compiler, text, ['-c', '-o', object]),
  );
  for (const [index, { key, object }] of missing.entries()) {
    reviewOutcome(session, job, llc ?? compiler.toolchain.compiler, outcomes[index]);
    if (reusable) cache.write(key, readBytes(object));
  }
  return planned.map(({ object, key }) => ({ file: object, key }));
}
