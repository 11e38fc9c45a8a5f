// From a checked program to an executable.

import { type CodegenOptions, generateUnits, linkerFlags } from '../backend/index.ts';
import * as ir from '../ir/index.ts';
import { type LowerOptions, lowerProgram, optimizationNames } from '../lower/index.ts';
import { refuse } from '../system/failure.ts';
import { printOut } from '../system/files.ts';
import type { Steps } from '../system/processes.ts';
import type { Settings } from './arguments/settings.ts';
import type { Checked } from './front-end.ts';
import { link } from './native/link.ts';
import { compileUnits } from './native/objects.ts';
import { runtimeArchive } from './native/runtime-archive.ts';
import { findToolchain } from './native/toolchain.ts';
import type { Session } from './session.ts';

export interface BuildJob extends Checked {
  readonly entry: LowerOptions['entry'];
}

export function codegenOptions(settings: Settings, backend: 'llvm' | 'c'): CodegenOptions {
  const { target, optimize, sanitize, nativeCpu, fastMath, remarks } = settings;
  const wantsLines = remarks || sanitize !== undefined || (!optimize && target.system === 'linux');
  return {
    ...{ backend, optimize, sanitize, nativeCpu, fastMath, remarks },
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

/** The program as IR, after our own passes. */
export function lowerJob(session: Session, { program, settings, entry }: BuildJob): ir.Module {
  const { optimize, checkLeaks, printAfter, disabledPasses } = settings;
  refuseUnknownPass(disabledPasses, optimizationNames);
  const passed: string[] = [];
  const module = lowerProgram(program, {
    ...{ optimize, checkLeaks, entry },
    boundsChecks: !settings.release,
    debugVariables: settings.debugInfo,
    sanitize: settings.sanitize !== undefined,
    foreignCode: [...settings.linkerWords, ...settings.extraCFlags].some((word) => word[0] !== '-'),
    disabled: new Set(disabledPasses),
    afterPass: (name, current) => {
      if (printAfter.includes(name) || printAfter.includes('all')) {
        printOut(`; after ${name}\n${ir.printModule(current)}\n`);
      }
      verify(current, name);
      passed.push(name);
      session.timings.finished(name);
    },
  });
  refuseUnknownPass(printAfter, [...new Set([...passed, ...optimizationNames, 'all'])]);
  return module;
}

/**
 * Gives the path of the executable, which lasts as long as the session. Run the steps with
 * `runner.perform`, or with `runner.performBlocking` where nothing can be awaited.
 */
export function* buildExecutable(session: Session, job: BuildJob): Steps<string> {
  const { settings, program, sources } = job;
  const { timings } = session;
  const toolchain = findToolchain(session, settings);
  const options = codegenOptions(settings, toolchain.backend);
  const units = generateUnits(lowerJob(session, job), options, !settings.optimize);
  timings.finished(toolchain.backend === 'llvm' ? 'print LLVM IR' : 'print C');
  const runtime = yield* runtimeArchive(session, settings, toolchain.linker);
  timings.finished('runtime');
  const objects = yield* compileUnits(session, job, { toolchain, options }, units);
  objects.push(...(yield* job.headers.objects()));
  timings.finished(toolchain.backend === 'llvm' ? 'clang' : 'C compiler');
  const executable = yield* link(session, settings, toolchain.linker, {
    ...{ objects, runtime, flags: linkerFlags(options) },
    libraries: program.libraries,
    sources: sources.files,
  });
  timings.finished('link');
  return executable;
}
