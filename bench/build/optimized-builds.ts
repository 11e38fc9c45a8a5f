// `-O` on the class-heavy project: in parallel units, against the whole program as one.

import { classProject } from './classes/project.ts';
import { medians, neat, processorTime, report, run, salt, write } from './timing.ts';
import { classLines, expectSameOutput } from './whole-builds.ts';

function elapsedTime(args: readonly string[]): number {
  const start = Date.now();
  run(neat, args);
  return Date.now() - start;
}

export function optimizedBuilds(): void {
  const executables = ['./split', './whole'];
  const [split, whole, splitRun, wholeRun] = medians(() => {
    write(classProject('neat', classLines, salt));
    const builds = [
      elapsedTime(['app.nt', '-O', '-o', 'split']),
      elapsedTime(['app.nt', '-O', '-o', 'whole', '--disable-pass=split-units']),
    ];
    expectSameOutput(...executables);
    const rounds = String(Math.ceil(15_000_000 / classLines));
    const turns = Array.from({ length: 7 }, () =>
      executables.map((executable) => processorTime(executable, [rounds])),
    );
    const least = executables.map((_, at) => Math.min(...turns.map((turn) => turn[at])));
    return [...builds, ...least];
  });
  report(`-O of ${classLines} class-heavy lines, elapsed, against one unit`, split, whole);
  report('its run time', splitRun, wholeRun);
}
