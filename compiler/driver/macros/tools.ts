// Builds and starts user-written macros for the front end.

import fs from 'node:fs';
import path from 'node:path';
import { type CheckHost, libraryPackage } from '../../check/core/host.ts';
import { checkProgram } from '../../check/program.ts';
import type { CHeaderHost } from '../../macro/cimport/host.ts';
import type {
  BuildRequest,
  Channel,
  MacroProgram,
  MacroTools,
  PackagePlace,
} from '../../macro/user/tools.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { SourceFile } from '../../source/file.ts';
import { hashOf } from '../../system/cache.ts';
import { refuse } from '../../system/failure.ts';
import { readBytes, stampOf } from '../../system/files.ts';
import { macroSettingsOf, type Settings, versionsOf } from '../arguments/settings.ts';
import { buildExecutable } from '../back-end.ts';
import { CHeaders } from '../native/c-headers.ts';
import { findToolchain, identityOf } from '../native/toolchain.ts';
import type { Session } from '../session.ts';
import type { Sources } from '../sources.ts';
import { type CompiledMacro, type Input, readMacro, writeMacro } from './cache.ts';
import { MacroProcess } from './process.ts';
import { isPure } from './purity.ts';

/** In seconds. */
const defaultTimeLimit = 20;

/** Where macros written for Neat 0.7 keep their scratch files. */
const scratchFolder = '.obj';

/** Passes C headers on to the program that is being checked. */
class CurrentHeaders implements CHeaderHost {
  target: CHeaderHost;
  reads = 0;

  constructor(target: CHeaderHost) {
    this.target = target;
  }

  get system(): CHeaderHost['system'] {
    return this.target.system;
  }

  preprocess(header: string, flags: readonly string[]) {
    this.reads++;
    return this.target.preprocess(header, flags);
  }

  complaints(header: string, flags: readonly string[], code: string): string {
    return this.target.complaints(header, flags, code);
  }

  linkWith(header: string, flags: readonly string[], code: string): void {
    this.target.linkWith(header, flags, code);
  }
}

export class NativeMacroTools implements MacroTools {
  readonly headers: CurrentHeaders;
  readonly versions: ReadonlySet<string>;
  readonly includeFolders: readonly string[];
  readonly packages: readonly PackagePlace[];
  readonly timeLimit: number;
  private readonly session: Session;
  private readonly sources: Sources;

  constructor(session: Session, sources: Sources, settings: Settings, headers: CHeaderHost) {
    this.session = session;
    this.sources = sources;
    this.headers = new CurrentHeaders(headers);
    this.versions = versionsOf(settings);
    this.includeFolders = settings.includeFolders;
    this.packages = sources.packages.all;
    const limit = session.args.last('macro-timeout');
    this.timeLimit = Number(limit ?? defaultTimeLimit);
    if (!(this.timeLimit > 0 && this.timeLimit < 1e9)) {
      refuse(`\`--macro-timeout\` takes a positive number of seconds, not \`${limit}\``);
    }
  }

  build(request: BuildRequest): MacroProgram {
    const { args, cache, scratch, timings } = this.session;
    const settings = macroSettingsOf(args);
    const key = this.keyOf(request, settings);
    const { code, homeId, inputs, isPure } =
      readMacro(cache, key, this.sources) ?? this.compile(request, settings, key);
    const files = new Map([[homeId, request.home]]);
    const ownFiles = new Set<SourceFile>([request.home]);
    for (const { file, id, packageName } of inputs) {
      if (!file || id === undefined) continue;
      files.set(id, file);
      if (packageName !== libraryPackage) ownFiles.add(file);
    }
    timings.finished('macro program');
    return { executable: scratch.write('macro', code, 0o700), files, ownFiles, isPure };
  }

  start({ executable, ownFiles }: MacroProgram): Channel {
    if ([...ownFiles].some(({ text }) => text.includes(scratchFolder))) this.lendScratchFolder();
    const child = new MacroProcess(executable, this.timeLimit);
    this.session.atEnd(() => child.stop());
    this.session.endings.push(child.ended);
    return child;
  }

  private keyOf({ home, identity }: BuildRequest, settings: Settings): string {
    const { compiler, linker } = findToolchain(this.session, settings);
    const self = stampOf(this.session.installation.executable);
    const recipe = [
      self,
      identityOf(compiler),
      identityOf(linker),
      JSON.stringify(settings),
      this.sources.packages.describe(),
    ];
    return hashOf(['macro', ...recipe, path.resolve(home.path), home.path, identity]);
  }

  private compile(request: BuildRequest, settings: Settings, key: string): CompiledMacro {
    const session = this.session;
    const sources = this.sources;
    const inputs = new Map<string, Input>();
    const host: CheckHost = {
      packageNamed: sources.packageNamed.bind(sources),
      readSource(packageName, relative) {
        const file = sources.readSource(packageName, relative);
        inputs.set(`${packageName} ${relative}`, {
          packageName,
          path: relative,
          file,
          id: file?.id,
        });
        return file;
      },
    };
    const { target, reads } = this.headers;
    const headers = new CHeaders(session, settings);
    this.headers.target = headers;
    try {
      const options = {
        root: request.root(),
        macros: request.macros,
        versions: versionsOf(settings),
      };
      const { program, diagnostics } = checkProgram(host, {
        ...options,
        needsMain: true,
        unittestPackages: new Set(),
      });
      if (!program) throw new CompileError(diagnostics);
      const steps = buildExecutable(session, {
        program,
        sources,
        settings,
        headers,
        entry: 'main',
      });
      const code = readBytes(session.runner.performBlocking(steps));
      const isRepeatable = request.isRepeatable(program);
      // Headers and the user's object files are not among the inputs.
      const linksOthers =
        this.headers.reads > reads || settings.linkerWords.some((word) => word[0] !== '-');
      const compiled = {
        code,
        homeId: request.home.id,
        inputs: [...inputs.values()],
        isPure: !linksOthers && isPure(program),
      };
      if (isRepeatable && !linksOthers) writeMacro(session.cache, key, compiled);
      return compiled;
    } finally {
      this.headers.target = target;
    }
  }

  /** It is removed again unless a macro has left something in it. */
  private lendScratchFolder(): void {
    const ignoringFailure = (action: () => void) => {
      try {
        action();
      } catch {
        // A macro that needs the folder reports that itself, and one that is in use stays.
      }
    };
    ignoringFailure(() => {
      fs.mkdirSync(scratchFolder);
      this.session.atEnd(() => ignoringFailure(() => fs.rmdirSync(scratchFolder)));
    });
  }
}
