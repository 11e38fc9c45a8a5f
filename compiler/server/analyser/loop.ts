// The thread that checks, and the order of its work: short questions, the quick check after an
// edit, long questions, the whole check. A check pauses often to read messages, and ends if its text is stale.

import path from 'node:path';
import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import type { MacroProcess } from '../../driver/macros/process.ts';
import { manifestName } from '../../packages/manifest.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Question, ToAnalyser, Topic } from '../messages.ts';
import { answer } from './answers.ts';
import { Checks } from './checks.ts';
import { Diagnosis } from './diagnosis.ts';
import { diagnosticsOfThrown, Interruption } from './faults.ts';
import { type CheckerData, type FromChecker, slots } from './guard.ts';
import type { MacroWatcher } from './macros.ts';
import { Project } from './project.ts';
import { byFile, fixesAt } from './reports.ts';
import { Subject } from './subject.ts';

/** In milliseconds: between two looks at the disk, and from a quick check to the whole one. */
const delays = { disk: 1000, whole: 120 };

/** These check a whole file or more, so they make way for the other questions. */
const longTopics: readonly Topic[] = [
  'references',
  'highlights',
  'implementations',
  'rename',
  'followRename',
];

export function analyse(): void {
  if (parentPort) new Loop(parentPort, workerData);
}

class Loop implements MacroWatcher {
  private readonly port: MessagePort;
  private readonly shared: Int32Array;
  private readonly project: Project;
  private readonly checks: Checks;
  private readonly diagnosis: Diagnosis;
  private readonly questions = new Map<number, Question>();
  /** Nothing is checked before the first update. */
  private epoch = 0;
  /** Grows whenever a running check becomes stale. */
  private changes = 0;
  private endedMacros = 0;
  private usesMacros = false;
  private stage: 'edited' | 'quick' | 'whole' = 'edited';
  private diagnostics: readonly Diagnostic[] = [];
  private wholeIsDue = 0;
  private timer: NodeJS.Timeout | undefined;
  private announced: unknown;
  /** Throws if the innermost check is no longer wanted. */
  private requireWanted = () => {};

  constructor(port: MessagePort, { setup, shared }: CheckerData) {
    this.port = port;
    this.shared = shared;
    this.project = new Project(setup);
    this.checks = new Checks(this.project, this);
    this.diagnosis = new Diagnosis(this.project, this.checks);
    port.on('message', (message: ToAnalyser) => {
      this.receive(message);
      this.work();
    });
    setInterval(() => this.look() && this.work(), delays.disk);
  }

  beforeMacro(): void {
    if (!this.usesMacros) this.send({ kind: 'macros' });
    this.usesMacros = true;
    this.requireWanted();
  }

  started({ processId, ended }: MacroProcess): void {
    if (processId === undefined) return;
    this.send({ kind: 'started', processId });
    ended.then(() => this.send({ kind: 'ended', processId }));
  }

  private send(message: FromChecker): void {
    this.port.postMessage(message);
  }

  private receive(message: ToAnalyser): void {
    if (message.kind === 'cancel') {
      this.questions.delete(message.id);
    } else if (message.kind === 'ask') {
      this.look();
      this.questions.set(message.id, message.question);
    } else if (message.kind === 'look') {
      this.look(message.paths);
      // Nobody knows which files a macro reads. One that writes a source must not start itself again.
      const mayBeRead = message.isSave || message.paths.some((file) => !/\.(nt|h)$/.test(file));
      if (this.usesMacros && mayBeRead) this.invalidate();
    } else {
      const isNew = message.epoch !== this.epoch;
      this.epoch = message.epoch;
      Atomics.store(this.shared, slots.epoch, this.epoch);
      if (this.project.update(message)) this.invalidate();
      if (!this.look() && isNew && this.stage !== 'edited')
        this.report(this.stage, this.diagnostics);
    }
  }

  private look(suspects?: readonly string[]): boolean {
    const hasChanged = [this.project.refresh(suspects), this.checks.refresh()].includes(true);
    if (hasChanged) this.invalidate();
    return hasChanged;
  }

  private invalidate(): void {
    this.changes++;
    this.stage = 'edited';
  }

  private readMessages(): void {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port)) {
      this.receive(next.message);
    }
    const endedMacros = Atomics.load(this.shared, slots.endedMacros);
    if (endedMacros !== this.endedMacros) this.changes++;
    this.endedMacros = endedMacros;
  }

  /** Does one thing, and leaves the next to a timer, so that ended processes are collected. */
  private work(): void {
    clearTimeout(this.timer);
    this.readMessages();
    if (this.epoch === 0) return;
    this.announcePackages();
    this.answerQuestions('short');
    if (this.stage !== 'edited') this.answerQuestions('all');
    if (this.stage === 'whole') return;
    const isAwaited = this.questions.size > 0;
    if (this.stage === 'edited' || isAwaited || performance.now() >= this.wholeIsDue)
      this.diagnose();
    const delay = this.stage === 'quick' && !isAwaited ? this.wholeIsDue - performance.now() : 0;
    this.timer = setTimeout(() => this.work(), Math.max(0, delay));
  }

  private announcePackages(): void {
    const { packages } = this.project;
    if (packages === this.announced) return;
    this.announced = packages;
    this.send({ kind: 'packages', folders: packages.all.map(({ folder }) => folder) });
  }

  private diagnose(): void {
    const found = this.unlessStale(undefined, () => {
      const pause = () => this.makeWay(this.stage === 'edited' ? 'short' : 'all');
      const quick = this.stage === 'edited' ? this.diagnosis.quick(pause) : undefined;
      return { isQuick: quick !== undefined, diagnostics: quick ?? this.diagnosis.whole(pause) };
    });
    if (!found) return;
    this.report(found.isQuick ? 'quick' : 'whole', found.diagnostics);
    this.wholeIsDue = performance.now() + delays.whole;
  }

  private report(stage: 'quick' | 'whole', diagnostics: readonly Diagnostic[]): void {
    const { setup, files } = this.project;
    const open = [...files.open.values()].find(({ isRoot }) => isRoot)?.path;
    const anchor = setup.home.hasManifest ? path.resolve(manifestName) : open;
    this.stage = stage;
    this.diagnostics = diagnostics;
    this.send({ kind: 'report', epoch: this.epoch, diagnostics: byFile(diagnostics, anchor) });
  }

  private makeWay(which: 'short' | 'all'): void {
    this.requireWanted();
    if (this.questions.size === 0) return;
    this.answerQuestions(which);
    this.requireWanted();
  }

  private answerQuestions(which: 'short' | 'all'): void {
    for (const [id, question] of this.questions) {
      // The fixes are those of the whole check, so this one stays until there is one.
      if (question.topic === 'fixes' && this.stage !== 'whole') continue;
      if (which === 'short' && longTopics.includes(question.topic)) continue;
      let reply: FromChecker | undefined;
      while (!reply && this.questions.has(id)) {
        reply = this.unlessStale(id, () => this.reply(id, question));
      }
      if (reply) this.send(reply);
      this.questions.delete(id);
    }
  }

  private reply(id: number, question: Question): FromChecker {
    if (question.topic === 'fixes') {
      return {
        kind: 'answer',
        id,
        answer: fixesAt(this.diagnostics, question.path, question.range),
      };
    }
    const { project, checks } = this;
    const pause = longTopics.includes(question.topic)
      ? () => this.makeWay('short')
      : this.requireWanted;
    try {
      const subject = new Subject(project, checks, pause);
      return { kind: 'answer', id, answer: checks.scope(() => answer(project, subject, question)) };
    } catch (error) {
      const reason = diagnosticsOfThrown(error).map(({ message }) => message);
      return { kind: 'refusal', id, reason: reason.join('\n') };
    }
  }

  /** Gives nothing if a text changes meanwhile, or if the `question` is withdrawn. */
  private unlessStale<Result>(
    question: number | undefined,
    work: () => Result,
  ): Result | undefined {
    const { changes, requireWanted: outer } = this;
    this.requireWanted = () => {
      this.readMessages();
      const isWithdrawn = question !== undefined && !this.questions.has(question);
      if (isWithdrawn || this.changes !== changes) throw new Interruption();
    };
    try {
      const result = work();
      this.requireWanted();
      return result;
    } catch (error) {
      if (error instanceof Interruption) return undefined;
      throw error;
    } finally {
      this.requireWanted = outer;
    }
  }
}
