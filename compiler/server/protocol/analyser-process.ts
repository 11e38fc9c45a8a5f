// One analyser, seen from outside. It is a process because the compiler works in the current folder,
// because what a macro prints must stay out of the protocol, and because it may die.

import { type ChildProcess, fork } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { remove } from '../../system/files.ts';
import type { FromAnalyser, Setup, ToAnalyser } from '../messages.ts';

export const analyserWord = '--analyser';

export interface AnalyserListener {
  received(message: FromAnalyser): void;
  /** Not called after `stop`. */
  died(): void;
}

export class AnalyserProcess {
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;
  private readonly temporary: string | undefined = makeTemporaryFolder();
  private isStopped = false;

  constructor(setup: Setup, listener: AnalyserListener) {
    const { temporary } = this;
    const script = path.join(path.dirname(setup.executable), 'server.cjs');
    this.child = fork(script, [analyserWord], {
      cwd: setup.home.folder,
      env: {
        ...process.env,
        ...(temporary && { TMPDIR: temporary }),
        NEAT_ANALYSER_FOLDER: temporary,
      },
      execArgv: [],
      stdio: ['ignore', 2, 2, 'ipc'],
      serialization: 'advanced',
      detached: true,
    });
    this.child.on('message', (message: FromAnalyser) => {
      if (!this.isStopped) listener.received(message);
    });
    this.ended = new Promise<void>((resolve) => {
      this.child.on('exit', () => resolve()).on('error', () => resolve());
    }).then(() => {
      const isUnexpected = !this.isStopped;
      this.stop();
      this.removeTemporaryFolder();
      if (isUnexpected) listener.died();
    });
    this.send(setup);
  }

  send(message: Setup | ToAnalyser): void {
    // A failure means that it has died, which `ended` tells.
    if (this.child.connected) this.child.send(message, () => {});
  }

  /** Ends its whole group of processes. */
  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    try {
      if (this.child.pid !== undefined) process.kill(-this.child.pid, 'SIGTERM');
    } catch {
      // None of them is left.
    }
    this.removeTemporaryFolder();
  }

  private removeTemporaryFolder(): void {
    try {
      if (this.temporary) remove(this.temporary);
    } catch {
      // A dying compiler is still writing there. It is tried again when that has ended.
    }
  }
}

/** Without one, only building a macro fails, and says why. */
function makeTemporaryFolder(): string | undefined {
  try {
    return fs.mkdtempSync(path.resolve(os.tmpdir(), 'neat-lsp-'));
  } catch {
    return undefined;
  }
}
