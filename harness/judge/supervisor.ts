import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Invocation {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly seconds: number;
  readonly env?: Readonly<Record<string, string>>;
  readonly stdin?: string;
}

export interface Outcome {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  /** The exit status, or the name of the signal that ended the process. */
  readonly status: number | string;
  readonly misconduct?: 'time-out' | 'flood' | 'left-children';
}

export const outputLimit = 32 * 2 ** 20;
const graceMilliseconds = 1000;
const markerName = 'NEAT_CONFORMANCE_PROCESS';

/**
 * Runs commands that may misbehave. Each gets a process group of its own, and a marker in its
 * environment by which a descendant that has left the group is still found.
 */
export class Supervisor {
  private readonly marker = randomUUID();
  private readonly groups = new Set<number>();
  private readonly environment = { ...process.env };
  private started = 0;
  private ended = false;

  get stopped(): boolean {
    return this.ended;
  }

  async run({ command, cwd, seconds, env, stdin }: Invocation): Promise<Outcome> {
    if (this.ended) return notStarted('the run was interrupted');
    const marker = `${this.marker}/${this.started++}/`;
    // Markers add up, so that a harness that starts another still finds all descendants.
    const outer = this.environment[markerName] ?? '';
    const child = spawn(command[0], command.slice(1), {
      cwd,
      env: { ...this.environment, ...env, [markerName]: `${outer} ${marker}` },
      detached: true,
    });
    const group = child.pid;
    if (group === undefined) {
      return notStarted(await new Promise((done) => child.on('error', (e) => done(e.message))));
    }
    this.groups.add(group);

    let misconduct: Outcome['misconduct'];
    const stop = (reason: Outcome['misconduct']) => {
      misconduct ??= reason;
      signal(-group, 'SIGKILL');
    };
    let size = 0;
    const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > outputLimit) stop('flood');
        else chunks.push(chunk);
      });
      return chunks;
    });
    // A program need not read its input, so a broken pipe is no error.
    child.stdin.on('error', () => {}).end(stdin);

    const closed = new Promise<boolean>((done) => child.on('close', () => done(true)));
    const timer = setTimeout(stop, seconds * 1000, 'time-out');
    const status = await new Promise<number | string>((done) =>
      child.on('exit', (code, name) => done(code ?? name ?? 'unknown')),
    );
    clearTimeout(timer);

    const drained = () => Promise.race([closed, sleep(graceMilliseconds, false, { ref: false })]);
    if (!(await drained()) || signal(-group, 0) || misconduct) {
      if (!misconduct && (await outlives(marker))) misconduct = 'left-children';
      signal(-group, 'SIGKILL');
      killMarked(marker);
      await drained();
      child.stdout.destroy();
      child.stderr.destroy();
    }
    this.groups.delete(group);
    return { stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr), status, misconduct };
  }

  /** Ends everything that was started here, and refuses to start more. */
  stop(): void {
    this.ended = true;
    for (const group of this.groups) signal(-group, 'SIGKILL');
    killMarked(this.marker);
  }
}

function notStarted(message: string): Outcome {
  return { stdout: Buffer.alloc(0), stderr: Buffer.from(message), status: 'failure to start' };
}

function signal(pid: number, name: 'SIGKILL' | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch {
    return false;
  }
}

// A child that is already on its way out gets a moment to finish.
async function outlives(marker: string): Promise<boolean> {
  if (marked(marker).length === 0) return false;
  await sleep(graceMilliseconds);
  return marked(marker).length > 0;
}

function killMarked(marker: string): void {
  for (const pid of marked(marker)) signal(pid, 'SIGKILL');
}

function marked(marker: string): number[] {
  if (process.platform !== 'linux') return [];
  return readdirSync('/proc')
    .map(Number)
    .filter((pid) => {
      try {
        return pid > 0 && readFileSync(`/proc/${pid}/environ`).includes(marker);
      } catch {
        return false;
      }
    });
}
