// A macro's process. The parser cannot wait for an event, so its socket is used blocking.

import { type ChildProcess, spawn } from 'node:child_process';
import fs from 'node:fs';
import type { Channel } from '../../macro/user/tools.ts';
import { refuse, systemErrorCode } from '../../system/failure.ts';

/** Node offers the descriptor of a child's pipe only through this. */
interface PipeHandle {
  readonly fd: number;
  setBlocking(blocking: boolean): number;
}

export class MacroProcess implements Channel {
  readonly ended: Promise<unknown>;
  private readonly child: ChildProcess;
  private fd: number | undefined;

  constructor(executable: string, timeLimit: number) {
    const limit = `${Math.ceil(timeLimit * 1000)}`;
    this.child = spawn(executable, [limit], { stdio: ['ignore', 'inherit', 'inherit', 'pipe'] });
    this.ended = new Promise((resolve) => this.child.on('exit', resolve).on('error', resolve));
    const socket = this.child.stdio?.[3] as { _handle?: PipeHandle } | undefined;
    if (this.child.pid === undefined || !socket?._handle) {
      refuse(
        `cannot run the macro program \`${executable}\``,
        'TMPDIR must be a folder from which programs can be run',
      );
    }
    socket._handle.setBlocking(true);
    this.fd = socket._handle.fd;
    this.child.stdio[3]?.on('error', () => {}).on('close', () => this.forget());
  }

  /** That of the supervisor, which answers SIGTERM by ending the macro and all it has started. */
  get processId(): number | undefined {
    return this.child.pid;
  }

  private forget(): void {
    this.fd = undefined;
  }

  write(bytes: Uint8Array): void {
    // If the process is gone, the next read tells why.
    for (let done = 0, step = 1; done < bytes.length && step > 0; done += step) {
      step = this.transfer((fd) => fs.writeSync(fd, bytes, done));
    }
  }

  read(into: Uint8Array, offset: number): number {
    return this.transfer((fd) => fs.readSync(fd, into, offset, into.length - offset, null));
  }

  stop(): void {
    if (this.fd === undefined) return;
    this.child.kill('SIGTERM');
    // The socket closes when the last process has ended.
    const rest = new Uint8Array(1 << 16);
    while (this.read(rest, 0) > 0);
    this.forget();
    this.child.stdio[3]?.destroy();
  }

  private transfer(action: (fd: number) => number): number {
    while (this.fd !== undefined) {
      try {
        return action(this.fd);
      } catch (error) {
        const code = systemErrorCode(error);
        if (code === 'EPIPE' || code === 'ECONNRESET') break;
        if (code !== 'EINTR') throw error;
      }
    }
    return 0;
  }
}
