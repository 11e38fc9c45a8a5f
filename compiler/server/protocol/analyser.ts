// An analyser that is started when first needed, and again after it has died.

import path from 'node:path';
import * as lsp from 'vscode-languageserver';
import { manifestName } from '../../packages/manifest.ts';
import type {
  Answer,
  FromAnalyser,
  Look,
  OpenFile,
  Question,
  Report,
  Setup,
  Topic,
  Update,
} from '../messages.ts';
import { AnalyserProcess } from './analyser-process.ts';

/** What an analyser is started with, and whom it tells its news. */
export interface Patron {
  readonly epoch: number;
  openFiles(): readonly OpenFile[];
  heard(message: Exclude<FromAnalyser, { readonly id: number }>): void;
}

interface Asked {
  readonly question: Question;
  resolve(answer: Answer<Topic>): void;
  reject(error: Error): void;
}

const deathNotice = 'the checker has stopped unexpectedly; it starts again at the next edit';

export class Analyser {
  private readonly setup: Setup;
  private readonly patron: Patron;
  private readonly asked = new Map<number, Asked>();
  private process: AnalyserProcess | undefined;
  private lastId = 0;
  /** It has been given nothing new since it was started, so a second try would end the same. */
  private isUntouched = true;

  constructor(setup: Setup, patron: Patron) {
    this.setup = setup;
    this.patron = patron;
  }

  get isAsked(): boolean {
    return this.asked.size > 0;
  }

  start(): AnalyserProcess {
    if (this.process) return this.process;
    const process = new AnalyserProcess(this.setup, {
      received: (message) => this.receive(message),
      died: () => this.recover(),
    });
    this.process = process;
    this.isUntouched = true;
    process.send({
      kind: 'update',
      epoch: this.patron.epoch,
      opened: this.patron.openFiles(),
      closed: [],
    });
    for (const [id, { question }] of this.asked) process.send({ kind: 'ask', id, question });
    return process;
  }

  update(update: Update): void {
    this.isUntouched = false;
    this.process?.send(update);
  }

  look(look: Look): void {
    this.process?.send(look);
  }

  /** Once `signal` is aborted, the analyser drops the question and the promise is rejected. */
  ask(question: Question, signal: AbortSignal): Promise<Answer<Topic>> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      this.start().send({ kind: 'ask', id, question });
      this.asked.set(id, { question, resolve, reject });
      signal.addEventListener('abort', () => {
        if (this.asked.delete(id)) this.process?.send({ kind: 'cancel', id });
        reject(signal.reason);
      });
    });
  }

  async stop(): Promise<void> {
    const { process } = this;
    this.process = undefined;
    process?.stop();
    this.rejectAll(lsp.LSPErrorCodes.ContentModified, 'the project has changed');
    await process?.ended;
  }

  private receive(message: FromAnalyser): void {
    if (!('id' in message)) {
      this.patron.heard(message);
      return;
    }
    const asked = this.asked.get(message.id);
    this.asked.delete(message.id);
    if (message.kind === 'answer') asked?.resolve(message.answer);
    else asked?.reject(new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, message.reason));
  }

  private recover(): void {
    this.process = undefined;
    if (!this.isUntouched) {
      this.start();
      return;
    }
    this.rejectAll(lsp.LSPErrorCodes.RequestFailed, deathNotice);
    this.patron.heard(this.reportOfDeath());
  }

  private reportOfDeath(): Report {
    const { folder, hasManifest } = this.setup.home;
    const open = this.patron.openFiles().find(({ isRoot }) => isRoot)?.path;
    const place = open ?? (hasManifest ? path.join(folder, manifestName) : undefined);
    const range = lsp.Range.create(0, 0, 0, 0);
    const notice = {
      range,
      severity: lsp.DiagnosticSeverity.Error,
      source: 'neat',
      message: deathNotice,
    };
    return {
      kind: 'report',
      epoch: this.patron.epoch,
      diagnostics: new Map(place ? [[place, [notice]]] : []),
    };
  }

  private rejectAll(code: number, message: string): void {
    for (const { reject } of this.asked.values()) reject(new lsp.ResponseError(code, message));
    this.asked.clear();
  }
}
