// A project as the protocol's process sees it. While a macro holds up its analyser, a second one
// that runs no macros stands in, and gives what can be known without them.

import { setTimeout as sleep } from 'node:timers/promises';
import { contains } from '../../system/files.ts';
import {
  type Answer,
  type Look,
  macrosOffCode,
  type OpenFile,
  type Question,
  type Report,
  type Setup,
  type Topic,
} from '../messages.ts';
import { Analyser, type Patron } from './analyser.ts';
import type { Document } from './documents.ts';

/** In milliseconds: before the stand-in is asked, before even its empty answer counts, and its life. */
const delays = { standIn: 1500, emptyAnswer: 8000, idle: 60_000 };

/** A partial answer to the others would be a wrong one. */
const partialTopics: readonly Topic[] = [
  'hover',
  'definition',
  'typeDefinition',
  'highlights',
  'completion',
  'signature',
  'hints',
  'symbols',
];

export interface Surroundings {
  documents(): Iterable<Document>;
  /** The project whose root the document is. */
  ownerOf(document: Document): Project | undefined;
  reported(): void;
}

export class Project implements Patron {
  readonly setup: Setup;
  epoch = 1;
  /** The latest that was not stale when it came. */
  report: Report | undefined;
  private readonly surroundings: Surroundings;
  private readonly analyser: Analyser;
  private standIn: Analyser | undefined;
  /** The stand-in's latest. */
  private partial: Report | undefined;
  /** Those of its packages, once they are known. */
  private folders: readonly string[] | undefined;
  private usesMacros = false;
  /** The last that the true analyser has reported on. */
  private checkedEpoch = 0;
  private lateness: NodeJS.Timeout | undefined;
  private idleness: NodeJS.Timeout | undefined;

  constructor(setup: Setup, surroundings: Surroundings) {
    this.setup = setup;
    this.surroundings = surroundings;
    this.analyser = new Analyser(setup, this);
  }

  /** Whether its diagnostics for `file` are those of the present texts. */
  isCurrentFor(file: string): boolean {
    const { report, partial, epoch } = this;
    const needsMacros = report?.diagnostics.get(file)?.some(({ code }) => code === macrosOffCode);
    return report?.epoch === epoch && !(needsMacros && report === partial);
  }

  get isAsked(): boolean {
    return this.analyser.isAsked;
  }

  /** One that has died stays so until there is an edit or a question. */
  startOnce(): void {
    if (!this.report) this.analyser.start();
  }

  /** The closest fit, as the length of the package's folder that holds `file`, or else 0. */
  holds(file: string): number {
    const folders = this.folders ?? [this.setup.home.folder];
    return Math.max(
      0,
      ...folders.filter((folder) => contains(folder, file)).map(({ length }) => length),
    );
  }

  openFiles(): OpenFile[] {
    return [...this.surroundings.documents()].map((document) => this.openFileOf(document));
  }

  /** Every analyser hears of every text, since an import may come to lead there. */
  update(opened: readonly Document[], closed: readonly string[]): void {
    const files = opened.map((document) => this.openFileOf(document));
    const paths = [...closed, ...files.map(({ path }) => path)];
    const matters =
      !this.folders ||
      files.some(({ isRoot }) => isRoot) ||
      paths.some((path) => this.holds(path) > 0);
    if (matters) this.epoch++;
    const update = { kind: 'update', epoch: this.epoch, opened: files, closed } as const;
    this.analyser.update(update);
    this.standIn?.update(update);
    if (files.some(({ isRoot }) => isRoot)) this.analyser.start();
    if (matters) this.watchLateness();
  }

  look(look: Look): void {
    this.analyser.look(look);
    this.standIn?.look(look);
  }

  ask(question: Question, signal: AbortSignal): Promise<Answer<Topic>> {
    const answer = this.analyser.ask(question, signal);
    if (!this.setup.runsMacros || !partialTopics.includes(question.topic)) return answer;
    const partial = this.askStandIn(question, signal).catch(() => answer);
    return Promise.race([answer, partial]);
  }

  heard(message: Parameters<Patron['heard']>[0]): void {
    if (message.kind === 'packages') {
      this.folders = message.folders;
    } else if (message.kind === 'macros') {
      this.usesMacros = true;
      this.watchLateness();
    } else if (message.epoch === this.epoch) {
      clearTimeout(this.lateness);
      this.lateness = undefined;
      this.checkedEpoch = message.epoch;
      this.accept(message);
    }
  }

  async stop(): Promise<void> {
    clearTimeout(this.lateness);
    clearTimeout(this.idleness);
    this.usesMacros = false;
    await Promise.all([this.analyser.stop(), this.standIn?.stop()]);
  }

  private openFileOf(document: Document): OpenFile {
    const { path, isUntitled } = document;
    const isRoot = this.surroundings.ownerOf(document) === this;
    return { path, text: document.text.getText(), isRoot, isUntitled };
  }

  private accept(report: Report): void {
    this.report = report;
    this.surroundings.reported();
  }

  private async askStandIn(question: Question, signal: AbortSignal): Promise<Answer<Topic>> {
    do await sleep(delays.standIn, undefined, { signal });
    while (!this.usesMacros);
    const answer = await this.callStandIn().ask(question, signal);
    if (answer && 'items' in answer && answer.items.length > 0)
      return { ...answer, isIncomplete: true };
    const isEmpty =
      answer === null || 'items' in answer || (Array.isArray(answer) && answer.length === 0);
    if (isEmpty) await sleep(delays.emptyAnswer, undefined, { signal });
    return answer;
  }

  private watchLateness(): void {
    if (!this.usesMacros || this.lateness) return;
    this.lateness = setTimeout(() => {
      this.lateness = undefined;
      if (this.checkedEpoch === this.epoch) return;
      this.callStandIn();
      this.acceptPartial();
    }, delays.standIn);
  }

  /** The stand-in's findings count while the true ones are overdue. */
  private acceptPartial(): void {
    const { partial, epoch } = this;
    if (partial?.epoch !== epoch || this.checkedEpoch === epoch || this.lateness) return;
    this.accept(partial);
  }

  private callStandIn(): Analyser {
    const project = this;
    this.standIn ??= new Analyser(
      { ...this.setup, runsMacros: false },
      {
        get epoch() {
          return project.epoch;
        },
        openFiles: () => this.openFiles(),
        heard: (message) => {
          if (message.kind !== 'report') return;
          this.partial = message;
          this.acceptPartial();
        },
      },
    );
    this.standIn.start();
    clearTimeout(this.idleness);
    this.idleness = setTimeout(() => this.standIn?.stop(), delays.idle);
    return this.standIn;
  }
}
