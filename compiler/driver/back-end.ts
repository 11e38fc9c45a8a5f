// From a checked program to an executable.

import {
  type CodegenOptions,
  type GeneratedUnit,
  generateUnits,
  linkerFlags,
  linkNames,
  splitPass,
  streamLlvmUnits,
} from '../backend/index.ts';
import * as ir from '../ir/index.ts';
import {
  type Keys,
  type Lowered,
  type LowerOptions,
  lowerProgram,
  optimizationNames,
  type Summary,
  streamProgram,
} from '../lower/index.ts';
import { refuse } from '../system/failure.ts';
import { printOut } from '../system/files.ts';
import type { Steps } from '../system/processes.ts';
import type { Settings } from './arguments/settings.ts';
import type { Checked } from './front-end.ts';
import { type LinkJob, link } from './native/link.ts';
import { type CompiledUnit, compileUnits, type UnitCompiler } from './native/objects.ts';
import { runtimeArchive } from './native/runtime-archive.ts';
import { findToolchain, type Toolchain } from './native/toolchain.ts';
import type { Session } from './session.ts';

/** All that `--disable-pass` may name. */
export const optionalPasses: readonly string[] = [...optimizationNames, splitPass];

export interface BuildJob extends Pick<Checked, 'program' | 'sources' | 'settings' | 'headers'> {
  readonly entry: LowerOptions['entry'];
}

export function codegenOptions(
  settings: Settings,
  { backend, clangVersion }: Pick<Toolchain, 'backend' | 'clangVersion'>,
): CodegenOptions {
  const { target, optimize, sanitize, nativeCpu, fastMath, remarks } = settings;
  const wantsLines = remarks || sanitize !== undefined || (!optimize && target.system === 'linux');
  return {
    backend,
    clangVersion,
    optimize,
    sanitize,
    nativeCpu,
    fastMath,
    remarks,
    target: target.system,
    debugInfo: settings.debugInfo ? 'full' : wantsLines ? 'lines' : 'none',
    directory: process.cwd(),
  };
}

function verify(module: ir.Module, after: string): void {
  const problems = process.env.NEAT_VERIFY ? ir.verifyModule(module) : [];
  if (problems.length > 0) throw new Error(`invalid IR after ${after}:\n${problems.join('\n')}`);
}

function refuseUnknownPass(wanted: readonly string[], known: readonly string[]): void {
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined)
    refuse(`there is no pass \`${unknown}\``, `choose from ${known.join(', ')}`);
}

export function lowerOptions(session: Session, { settings, entry }: BuildJob): LowerOptions {
  const { optimize, checkLeaks, printAfter, disabledPasses } = settings;
  refuseUnknownPass(disabledPasses, optionalPasses);
  refuseUnknownPass(printAfter, ['lower', ...optimizationNames, 'all']);
  return {
    optimize,
    checkLeaks,
    entry,
    boundsChecks: !settings.release,
    debugVariables: settings.debugInfo,
    sanitize: settings.sanitize !== undefined,
    foreignCode: [...settings.linkerWords, ...settings.extraCFlags].some((word) => word[0] !== '-'),
    emulatesThreadLocals: settings.target.system === 'windows',
    plain: settings.plain,
    disabled: new Set(disabledPasses),
    afterPass: (name, current) => {
      if (printAfter.includes(name) || printAfter.includes('all')) {
        printOut(`; after ${name}\n${ir.printModule(current)}\n`);
      }
      verify(current, name);
      session.timings.finished(name);
    },
  };
}

/** The program as IR, after our own passes. */
export function lowerJob(session: Session, job: BuildJob, patchable = false): Lowered {
  return lowerProgram(job.program, { ...lowerOptions(session, job), patchable });
}

/** Lowers and prints the program. With `split`, a large one becomes several units. */
export function generateJob(
  session: Session,
  job: BuildJob,
  options: CodegenOptions,
  { split = false, patchable = false } = {},
): Lowered & { units: GeneratedUnit[] } {
  const showsModule = job.settings.printAfter.length > 0 || process.env.NEAT_VERIFY;
  if (options.backend === 'c' || options.optimize || showsModule) {
    const lowered = lowerJob(session, job, patchable);
    return { ...lowered, units: printModule(session, lowered.module, options, split) };
  }
  const stream = streamProgram(job.program, { ...lowerOptions(session, job), patchable });
  const units = streamLlvmUnits(stream, options, split);
  session.timings.finished('lower and print');
  return { ...stream, units };
}

function printModule(
  { timings }: Session,
  module: ir.Module,
  options: CodegenOptions,
  split: boolean,
): GeneratedUnit[] {
  const units = generateUnits(module, options, split);
  timings.finished(options.backend === 'llvm' ? 'print LLVM IR' : 'print C');
  return units;
}

function* compileAll(
  session: Session,
  job: BuildJob,
  compiler: UnitCompiler,
  units: readonly GeneratedUnit[],
): Steps<CompiledUnit[]> {
  const objects = yield* compileUnits(session, job, compiler, units);
  session.timings.finished(compiler.toolchain.backend === 'llvm' ? 'LLVM' : 'C compiler');
  return objects;
}

/** Compiles a patch, which may be empty. */
export function compilePatch(
  session: Session,
  job: BuildJob,
  toolchain: Toolchain,
  module: ir.Module,
): Steps<CompiledUnit[]> {
  const options = { ...codegenOptions(job.settings, toolchain), patchable: true };
  const isEmpty = module.functions.size + module.globals.size === 0;
  const units = isEmpty ? [] : printModule(session, module, options, false);
  return compileAll(session, job, { toolchain, options }, units);
}

/** `more` is needed besides what the job asks for. */
export function* linkObjects(
  session: Session,
  { settings, program, sources, headers }: BuildJob,
  toolchain: Toolchain,
  objects: readonly string[],
  more: Pick<LinkJob, 'libraries' | 'flags'> = { libraries: [], flags: [] },
): Steps<string> {
  const wrappers = yield* headers.objects();
  const runtime = yield* runtimeArchive(session, settings, toolchain.linker);
  session.timings.finished('runtime');
  const executable = yield* link(session, settings, toolchain.linker, {
    objects: [...objects, ...wrappers],
    runtime,
    flags: [...more.flags, ...linkerFlags(codegenOptions(settings, toolchain))],
    libraries: [...more.libraries, ...program.libraries],
    sources: sources.files,
  });
  session.timings.finished('link');
  return executable;
}

/** Keeps what a later build needs in order to patch this one. */
export interface Recording {
  readonly keys: Keys;
  keep(toolchain: Toolchain, objects: CompiledUnit[], summary: Summary): void;
}

/**
 * Gives the path of the executable, which lasts as long as the session. Run the steps with
 * `runner.perform`, or with `runner.performBlocking` where nothing can be awaited.
 */
export function* buildExecutable(
  session: Session,
  job: BuildJob,
  recording?: Recording,
): Steps<string> {
  const toolchain = findToolchain(session, job.settings);
  // C has only symbols to tell a debugger the names of functions, and those of a patch differ.
  const patchable = !!recording && !(toolchain.backend === 'c' && job.settings.debugInfo);
  const options = { ...codegenOptions(job.settings, toolchain), patchable };
  // A borrowed copy of a function would repeat its remarks.
  const staysWhole = options.remarks || job.settings.disabledPasses.includes(splitPass);
  const manner = { split: !(options.optimize && staysWhole), patchable };
  const { module, summarize, units } = generateJob(session, job, options, manner);
  const objects = yield* compileAll(session, job, { toolchain, options }, units);
  const summary = recording && summarize(recording.keys, linkNames(module));
  if (summary) recording?.keep(toolchain, objects, summary);
  const files = objects.map(({ file }) => file);
  return yield* linkObjects(session, job, toolchain, files);
}
