// Runs git on sources that somebody else has named.

import { refuse } from '../system/failure.ts';
import { type Command, findProgram, type Outcome, type Runner } from '../system/processes.ts';
import { allowedTransports } from './source-names.ts';

// A build that a git hook starts inherits variables that point at the user's own repository.
const gitEnvironment = {
  GIT_ALLOW_PROTOCOL: allowedTransports.join(':'),
  GIT_COMMON_DIR: undefined,
  GIT_DIR: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_OBJECT_DIRECTORY: undefined,
  GIT_WORK_TREE: undefined,
};

export function runGit(
  runner: Runner,
  args: readonly string[],
  details: Partial<Command> = {},
): Outcome {
  const program =
    findProgram('git') ??
    refuse('git is needed to fetch packages', 'install it: `sudo apt install git`');
  const env = { ...gitEnvironment, ...details.env };
  return runner.runBlocking({ ...details, program, args, env });
}

export interface GitObject {
  readonly hash: string;
  readonly type: string;
  readonly content: Buffer;
}

/** Splits the answer of `git cat-file --batch`; an object that is missing is `undefined`. */
export function splitBatch(output: Buffer): (GitObject | undefined)[] {
  const objects: (GitObject | undefined)[] = [];
  for (let at = 0; at < output.length; ) {
    const start = output.indexOf('\n', at) + 1;
    const [hash, type, size] = output.toString('latin1', at, start - 1).split(' ');
    if (size === undefined) {
      objects.push(undefined);
      at = start;
    } else {
      objects.push({ hash, type, content: output.subarray(start, start + Number(size)) });
      at = start + Number(size) + 1;
    }
  }
  return objects;
}
