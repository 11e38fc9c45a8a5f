import type { Case } from '../corpus/case.ts';
import type { Configuration } from '../corpus/configurations.ts';
import { visible } from '../judge/difference.ts';
import { buildAndRun } from '../judge/judge.ts';
import type { Setup, Workshop } from '../judge/workshop.ts';

/** A compiler in a configuration. */
export interface Implementation {
  readonly setup: Setup;
  readonly configuration: Configuration;
}

export interface Behaviour {
  /** How the build or the program ended, without the places and numbers that shrinking changes. */
  readonly ending: string;
  readonly output?: Buffer;
}

export const normalEnding = 'exit status 0';

function generalize(message: string): string {
  return message.replace(/\S*\/\S*|\S+\.nt\S*/g, 'FILE').replace(/0x[\da-f]+|\d+/g, 'N');
}

export async function observe(
  workshop: Workshop,
  { setup, configuration }: Implementation,
  testCase: Case,
): Promise<Behaviour> {
  const ran = await workshop.attempt(setup, { testCase, configuration }, buildAndRun);
  if ('verdict' in ran) return { ending: `${ran.verdict}: ${generalize(ran.summary ?? '')}` };
  const cause = ran.status === 0 ? '' : generalize(visible(ran.stderr).split('\n')[0]);
  return { ending: `exit status ${ran.status}${cause && `: ${cause}`}`, output: ran.stdout };
}

export function differ(a: Behaviour, b: Behaviour): boolean {
  return a.ending !== b.ending || (!!a.output && !!b.output && !a.output.equals(b.output));
}
