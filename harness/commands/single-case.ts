import type { Command } from 'commander';
import { type Configuration, pickConfigurations } from '../corpus/configurations.ts';
import { findCases } from '../corpus/find.ts';
import { toolVersions } from '../judge/toolchain.ts';
import type { Job } from '../judge/workshop.ts';
import { HarnessError } from '../project.ts';
import { addSetupOptions, type SetupOptions } from './options.ts';

export interface SingleCaseOptions extends SetupOptions {
  readonly config: string;
}

/** The argument and options of a command that looks into one failure. */
export function addSingleCase(command: Command, configuration = 'llvm-linux'): Command {
  return addSetupOptions(command)
    .argument('<case>', 'the name or path of the failing case')
    .option('-c, --config <name>', 'the configuration in which it fails', configuration);
}

function only<T>(items: readonly T[], what: string, pattern: string): T {
  if (items.length === 1) return items[0];
  throw new HarnessError(`\`${pattern}\` matches ${items.length} ${what}; name one`);
}

export function singleConfiguration(name: string): Configuration {
  const configuration = only(pickConfigurations([name]), 'configurations', name);
  toolVersions([configuration]);
  return configuration;
}

export function singleJob(pattern: string, options: SingleCaseOptions): Job {
  return {
    testCase: only(findCases(options.corpus, [pattern]), 'cases', pattern),
    configuration: singleConfiguration(options.config),
  };
}
