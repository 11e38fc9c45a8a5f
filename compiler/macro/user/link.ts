// Calls into one macro process, and its calls back, nested to any depth.

import { constants } from 'node:os';
import type { Context, Variable } from '../../check/core/context.ts';
import { CompileError, errorAt } from '../../source/diagnostic.ts';
import { FatalSyntaxError } from '../../syntax/parser.ts';
import { type Api, apiFor } from '../api/index.ts';
import { declaring } from '../api/variables.ts';
import type { UserMacros } from './compilation.ts';
import type { Site } from './expansion.ts';
import { MessageReader, MessageWriter } from './messages.ts';
import { type MessageKind, messageKinds, type Results } from './protocol.ts';
import type { Channel, MacroProgram } from './tools.ts';
import { Misuse, misuse, type Outgoing, Shared, Values } from './values.ts';

/** One call of a macro that has not returned yet. */
export interface Frame {
  readonly site: Site;
  /** Absent while parsing. */
  readonly context?: Context | undefined;
  /** Sees each request of this very call before it is served. It can ask to see the answer too. */
  readonly watch?: (
    name: string,
    args: readonly unknown[],
  ) => ((answer: Outgoing) => void) | undefined;
}

/** The handle of the object that a macro's program starts with. */
export const programHandle = 1;

/** Above the parser's limits on nesting and on chains, and well within the process's stack. */
const depthLimit = 2000;

export class Link {
  readonly macros: UserMacros;
  readonly program: MacroProgram;
  readonly values: Values;
  readonly api: Api;
  /** Grows whenever the macros' objects may have changed. */
  epoch = 0;
  /** Those of `variableDeclaration` that the running calls have made, and must declare. */
  readonly madeVariables: Variable[] = [];
  private readonly channel: Channel;
  private readonly reader: MessageReader;
  private readonly frames: Frame[] = [];
  private deadline = 0;
  /** Why the process is gone. */
  private failure: CompileError | undefined;

  constructor(macros: UserMacros, program: MacroProgram) {
    this.macros = macros;
    this.program = program;
    this.channel = macros.tools.start(program);
    this.reader = new MessageReader(this.channel);
    this.values = new Values(program.files);
    this.api = apiFor(this);
  }

  get site(): Site {
    return this.frames[this.frames.length - 1].site;
  }

  /** That of the innermost call that has one. */
  get context(): Context {
    const frame = this.frames.findLast(({ context }) => context);
    return frame?.context ?? misuse('built checked code while parsing, without a `Context`');
  }

  /** An `Error` that the method gives is thrown. */
  call<Method extends keyof Results>(
    frame: Frame,
    handle: number,
    method: Method,
    args: readonly Outgoing[],
  ): Results[Method] {
    if (this.failure) throw this.failure;
    if (!frame.watch) this.epoch++;
    if (this.frames.length === 0)
      this.deadline = this.macros.clock + this.macros.tools.timeLimit * 1000;
    this.frames.push(frame);
    const variables = this.madeVariables.length;
    try {
      if (this.frames.length > depthLimit) misuse(`expands more than ${depthLimit} levels deep`);
      this.send(messageKinds.call, (out) => {
        for (const value of [method, handle, ...args]) this.values.write(out, value);
      });
      const result = this.serve(frame);
      if (result instanceof CompileError) throw result;
      return declaring(method, result, this.madeVariables.splice(variables)) as Results[Method];
    } catch (error) {
      throw error instanceof Misuse ? this.abandonBecause(error.deed) : error;
    } finally {
      this.frames.pop();
      this.madeVariables.length = variables;
      if (!frame.watch) this.epoch++;
    }
  }

  private serve(frame: Frame): unknown {
    const { reader, values } = this;
    for (;;) {
      const kind = reader.next() ?? misuse('lost its connection to the compiler');
      const name = reader.text();
      if (kind === messageKinds.ended) throw this.explainEnding(name, Number(reader.integer()));
      if (this.macros.clock > this.deadline) throw this.explainEnding('overdue', 0);
      const args: unknown[] = [];
      while (!reader.atEnd) args.push(values.read(reader, frame.site));
      if (kind === messageKinds.result) return args[0];
      const seeAnswer = frame.watch?.(name, args);
      const answer = this.answer(name, args, kind === messageKinds.fallibleRequest);
      seeAnswer?.(answer);
      if (kind === messageKinds.notice) continue;
      this.send(messageKinds.result, (out) => {
        if (answer instanceof Shared && kind === messageKinds.construction)
          values.writeFresh(out, answer);
        else values.write(out, answer);
      });
    }
  }

  private answer(name: string, args: readonly unknown[], mayFail: boolean): Outgoing {
    try {
      return this.api[name](...(args as never[]));
    } catch (error) {
      if (!(error instanceof CompileError) || this.failure) throw this.failure ?? error;
      if (mayFail) return error;
      throw this.abandon(error);
    }
  }

  private send(kind: MessageKind, write: (out: MessageWriter) => void): void {
    const out = new MessageWriter();
    try {
      write(out);
    } catch (error) {
      // Describing an object can need a declaration that turns out to be faulty.
      throw error instanceof CompileError ? this.abandon(error) : error;
    }
    this.channel.write(out.finish(kind));
  }

  private explainEnding(ending: string, code: number): CompileError {
    if (ending === 'exit') return this.abandonBecause(`exited with status ${code}`);
    if (ending === 'signal') {
      const name = Object.entries(constants.signals).find(([, number]) => number === code)?.[0];
      return this.abandonBecause(`crashed with ${name ?? `signal ${code}`}`);
    }
    const { timeLimit } = this.macros.tools;
    return this.abandonBecause(
      `did not finish within ${timeLimit} second${timeLimit === 1 ? '' : 's'}`,
      'look for an endless loop in it, or raise the limit with `--macro-timeout SECONDS`',
    );
  }

  private abandonBecause(deed: string, ...help: string[]): CompileError {
    const { span, subject } = this.site;
    const diagnostic = errorAt(span, `${subject} ${deed}`, { help });
    // It counts even if the code was only being tried. A report with more context comes first.
    const checker = this.frames.at(-1)?.context?.checker;
    checker?.pending.push(() => checker.diagnostics.push(diagnostic));
    return this.abandon(new FatalSyntaxError([diagnostic]));
  }

  /** A process cannot be unwound from the middle of a call, so it is of no further use. */
  private abandon(error: CompileError): CompileError {
    this.failure ??= error;
    this.channel.stop();
    return this.failure;
  }
}
