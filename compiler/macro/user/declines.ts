// A hook is asked at nearly every token and declines nearly always, and a trip to its process costs
// far more than parsing does. So the questions that it put before each decline are kept as a
// decision tree. Where the text answers them in the same way, it would decline again.

import type { Api } from '../api/index.ts';
import type { Frame, Link } from './link.ts';
import type { Outgoing } from './values.ts';

/** The requests that only read the hook's inputs, or move its cursor. */
const repeatable =
  /^(CompilerParser\.(?!wholeText|byteOffset)|destructAst|ASTIdentifier\.(name_|moduleLevel)$)/;

interface Question {
  readonly name: string;
  readonly ask: Api[string];
  /** Which input is the first argument. */
  readonly subject: number;
  /** No such request has more than two arguments. */
  readonly detail: unknown;
}

interface Decision extends Question {
  readonly next: Tree;
}

/** By the answer to the question before. `true` is a decline. */
type Tree = Map<unknown, Decision | true>;

/** A hook takes a place only to put it into its result, so all places count as one answer. */
function branchOf(answer: Outgoing): unknown {
  return typeof answer === 'object' && 'file' in answer ? 'place' : answer;
}

export class Declines {
  private readonly link: Link;
  /** Whether the macro's behaviour is fixed for good. */
  private readonly constant: boolean;
  private tree: Tree = new Map();
  private epoch = 0;
  private place: unknown;

  constructor(link: Link, constant: boolean) {
    this.link = link;
    this.constant = constant;
  }

  /**
   * Whether the hook is known to decline. `place` and `variant` are what it can see without asking,
   * the first changing rarely. This moves any cursor among the inputs.
   */
  covers(place: unknown, variant: string, inputs: () => readonly object[]): boolean {
    if (place !== this.place || (this.epoch !== this.link.epoch && !this.constant)) {
      this.tree = new Map();
      this.epoch = this.link.epoch;
      this.place = place;
    }
    let node = this.tree.get(variant);
    if (typeof node !== 'object') return node === true;
    const subjects = inputs();
    while (typeof node === 'object') {
      const answer: Outgoing = node.ask(subjects[node.subject] as never, node.detail as never);
      node = node.next.get(branchOf(answer));
    }
    return node === true;
  }

  /** Runs the hook, for which `undefined` is a decline, and learns from it. */
  learn<Result>(
    variant: string,
    inputs: readonly object[],
    run: (watch: Frame['watch']) => Result | undefined,
  ): Result | undefined {
    const { link } = this;
    const path: { question: Question; branch: unknown }[] = [];
    let isPure = true;
    const spoil = (): undefined => {
      isPure = false;
      link.epoch++;
    };
    try {
      const result = run((name, [first, detail]) => {
        const subject = repeatable.test(name) ? inputs.indexOf(first as object) : -1;
        if (!isPure || subject < 0) return spoil();
        return (answer) => {
          const branch = branchOf(answer);
          if (typeof branch === 'object') spoil();
          else path.push({ question: { name, ask: link.api[name], subject, detail }, branch });
        };
      });
      if (isPure && result === undefined) this.insert(variant, path);
      else spoil();
      return result;
    } catch (error) {
      spoil();
      throw error;
    }
  }

  private insert(variant: string, path: readonly { question: Question; branch: unknown }[]): void {
    let { tree } = this;
    let key: unknown = variant;
    for (const { question, branch } of path) {
      let node = tree.get(key);
      const isSame =
        typeof node === 'object' &&
        node.name === question.name &&
        node.detail === question.detail &&
        node.subject === question.subject;
      if (typeof node !== 'object' || !isSame) node = { ...question, next: new Map() };
      tree.set(key, node);
      tree = node.next;
      key = branch;
    }
    tree.set(key, true);
  }
}
