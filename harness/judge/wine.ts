import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { execa, execaSync } from 'execa';
import { cacheFolder, HarnessError } from '../project.ts';
import { findOnPath, locate, wine, wineServer } from './toolchain.ts';

function environmentFor(prefix: string): Record<string, string> {
  return {
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // Without these, a new prefix asks for downloads and a crash opens a debugger.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d',
    // Wine decodes arguments and file names by the locale.
    LC_ALL: 'C.UTF-8',
    // Debian keeps the DLLs of MinGW's libraries here, such as zlib1.dll.
    WINEPATH: 'Z:\\usr\\x86_64-w64-mingw32\\lib',
  };
}

/**
 * A Wine server for one run. Its prefix shares the slow-to-make drive with a cached one, but has
 * its own registry and server, so ending it disturbs no other run and none of the user's programs.
 */
export class Wine {
  readonly env: Record<string, string>;
  private readonly prefix: string;
  private ready?: Promise<string[]>;

  constructor(prefix: string) {
    this.prefix = prefix;
    // The server leaves a folder for its socket behind, so that goes beside the prefix.
    this.env = { ...environmentFor(prefix), TMPDIR: dirname(prefix) };
  }

  /** Starts the server on first use, and gives the words that run an `.exe`. */
  launcher(): Promise<string[]> {
    this.ready ??= this.start();
    return this.ready;
  }

  private async start(): Promise<string[]> {
    const launcher = await wineCommand();
    const template = await cachedPrefix(launcher, this.env);
    mkdirSync(this.prefix);
    symlinkSync(join(template, 'drive_c'), join(this.prefix, 'drive_c'));
    const filter = (path: string) => path !== join(template, 'drive_c');
    cpSync(template, this.prefix, { recursive: true, verbatimSymlinks: true, filter });
    dropTimeZones(join(this.prefix, 'system.reg'));
    await quietly([locate(wineServer), '--persistent'], this.env);
    // The first program starts Wine's services, which would hold on to a case's pipes.
    await quietly([...launcher, 'cmd', '/c', 'exit'], this.env);
    return launcher;
  }

  stop(): void {
    if (!this.ready || !existsSync(this.prefix)) return;
    for (const action of ['--kill', '--wait']) {
      execaSync(locate(wineServer), [action], { env: this.env, reject: false, timeout: 10_000 });
    }
  }
}

/**
 * Linux puts the heap of Wine's loader at a random address, and about once in 3,000 starts that is
 * where Windows has its shared user data. Wine then exits with 1 and no output. Some containers
 * forbid `setarch -R`; there, Debian's `wine64-preloader` reserves the address instead.
 */
async function wineCommand(): Promise<string[]> {
  const setarch = findOnPath('setarch');
  const fixedAddresses = ['x86_64', '-R'];
  const works =
    setarch && !(await execa(setarch, [...fixedAddresses, 'true'], { reject: false })).failed;
  return works ? [setarch, ...fixedAddresses, locate(wine)] : [locate(wine)];
}

// Every program reads all time zones from the registry, which is two fifths of the cost of a start.
// Wine takes only the name of the local zone from there, and its offset from the host.
function dropTimeZones(registry: string): void {
  const isOtherZone = /^\[.*\\\\Time Zones\\\\(?!UTC\])/;
  const keys = readFileSync(registry, 'latin1').split('\n\n');
  writeFileSync(registry, keys.filter((key) => !isOtherZone.test(key)).join('\n\n'), 'latin1');
}

async function cachedPrefix(
  launcher: readonly string[],
  settings: Record<string, string>,
): Promise<string> {
  const prefix = cacheFolder('wine');
  if (existsSync(join(prefix, 'system.reg'))) return prefix;
  mkdirSync(cacheFolder(), { recursive: true });
  const fresh = mkdtempSync(`${prefix}-`);
  const env = { ...settings, WINEPREFIX: fresh };
  try {
    await quietly([...launcher, 'wineboot', '--init'], env);
    await quietly([locate(wineServer), '--wait'], env);
    if (!existsSync(join(prefix, 'system.reg'))) {
      rmSync(prefix, { recursive: true, force: true });
      renameSync(fresh, prefix);
    }
  } finally {
    rmSync(fresh, { recursive: true, force: true });
  }
  return prefix;
}

async function quietly(
  [command, ...args]: readonly string[],
  env: Record<string, string>,
): Promise<void> {
  const result = await execa(command, args, { env, stdio: 'ignore', reject: false, timeout: 6e5 });
  if (result.failed) throw new HarnessError(`Wine does not start: ${result.shortMessage}`);
}
