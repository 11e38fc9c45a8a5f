import { coveringConfigurations } from '../corpus/configurations.ts';

export const defaultShare = '1';

/** The options with which `npm test` runs the corpus. */
export function matrixOptions(share = defaultShare): string[] {
  return ['--config=all', `--whole=${coveringConfigurations}`, `--share=${share}`];
}
