// The branches of `version` and `static if` that a build leaves out. Each gets a check of its own.

import { attempt } from '../../check/core/context.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { placeKey } from './declared.ts';
import type { Interest } from './interest.ts';

type Conditional = syntax.Version<unknown> | syntax.StaticIf<unknown>;

/** What one check decides against the program: by a version's name, or a `static if`'s place. */
export type Decisions = ReadonlyMap<string, boolean>;

interface Branch {
  readonly node: Conditional;
  readonly holds: boolean;
}

const subjectOf = (node: Conditional) =>
  node.kind === 'version' ? node.name.text : placeKey(node.span);

const keyOfBranch = ({ node, holds }: Branch) => `${placeKey(node.span)} ${holds}`;

function spanOf({ node, holds }: Branch): Span {
  const { file, end } = node.span;
  const start = (node.kind === 'version' ? node.name : node.condition).span.end + 1;
  const last = node.consequent.at(-1) as { span: Span } | undefined;
  const middle = node.otherwise.length === 0 ? end : (last?.span.end ?? start);
  return holds ? { file, start, end: middle } : { file, start: middle + 1, end };
}

/** A program is for one system at a time. */
function consequences({ node, holds }: Branch): [string, boolean][] {
  const subject = subjectOf(node);
  if (!['linux', 'windows', 'mingw'].includes(subject)) return [[subject, holds]];
  const isLinux = (subject === 'linux') === holds;
  return [
    ['linux', isLinux],
    ['windows', !isLinux],
    ['mingw', !isLinux],
  ];
}

/** Plans the checks of one survey. */
export class Branches {
  private readonly interest: Interest;
  private readonly taken = new Set<string>();
  private readonly planned = new Set<string>();
  private readonly queue: Decisions[] = [new Map()];
  private decisions: Decisions = new Map();
  private passedBy: Branch[] = [];

  constructor(interest: Interest) {
    this.interest = interest;
  }

  decide(node: Conditional, resolve: () => boolean): boolean {
    const decided = this.decisions.get(subjectOf(node));
    if (!this.interest.hasPlaceIn(node.span)) return decided ?? resolve();
    // The names in the condition count, whatever is decided.
    const natural = attempt(resolve) ?? true;
    const holds = decided ?? natural;
    this.taken.add(keyOfBranch({ node, holds }));
    const other = { node, holds: !holds };
    const isEmpty = holds && node.otherwise.length === 0;
    if (!isEmpty && this.interest.hasPlaceIn(spanOf(other))) this.passedBy.push(other);
    return holds;
  }

  /** Sets up the next check, if one is needed. */
  next(): boolean {
    const wanted = this.passedBy.filter((branch) => {
      const key = keyOfBranch(branch);
      const isNew = !this.taken.has(key) && !this.planned.has(key);
      this.planned.add(key);
      return isNew;
    });
    // One check serves all of the `static if`s, and one all the branches of a version.
    const groups = new Map<string, [string, boolean][]>();
    for (const branch of wanted) {
      const group = branch.node.kind === 'version' ? consequences(branch)[0][0] : '';
      groups.set(group, [...(groups.get(group) ?? []), ...consequences(branch)]);
    }
    for (const changes of groups.values())
      this.queue.push(new Map([...this.decisions, ...changes]));
    this.passedBy = [];
    const decisions = this.queue.shift();
    this.decisions = decisions ?? this.decisions;
    return decisions !== undefined;
  }
}
