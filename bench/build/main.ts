// Measures build time: `node --import tsx bench/build/main.ts [ROUNDS] [PART...]`.

import path from 'node:path';
import { optimizedBuilds } from './optimized-builds.ts';
import { project } from './programs.ts';
import {
  childMilliseconds,
  folder,
  measureParts,
  medians,
  neat,
  processorTime,
  report,
  run,
  salt,
  write,
} from './timing.ts';
import { classBuilds, classCheck, flatBuilds } from './whole-builds.ts';

function rebuild(): void {
  const [again, full] = medians(() => {
    const files = project(50, 20_000, salt);
    write(files);
    const whole = processorTime(neat, ['app.nt']);
    const edited = files
      .get('part25.nt')
      ?.replace('count += 1;', 'count += 1;\n        count %= 90;');
    write([['part25.nt', edited ?? '']]);
    return [processorTime(neat, ['app.nt']), whole];
  });
  report('rebuild after one edit, against the full build', again, full);
}

function check(): void {
  const hook = path.join(folder, 'peak.cjs');
  const peak = 'process.resourceUsage().maxRSS >> 10';
  write([
    [
      'peak.cjs',
      `process.on('exit', () => fs.writeSync(1, String(${peak})));\nconst fs = require('fs');`,
    ],
  ]);
  const measure = (lines: number) => {
    write(project(lines / 400, lines, salt));
    const [before, start] = [childMilliseconds(), Date.now()];
    const memory = run(neat, ['check', 'app.nt'], {
      NODE_OPTIONS: `--require=${JSON.stringify(hook)}`,
    });
    return [childMilliseconds() - before, Date.now() - start, Number(memory)];
  };
  const [time, , memory, largeTime, largeElapsed, largeMemory] = medians(() => [
    ...measure(20_000),
    ...measure(200_000),
  ]);
  report('check of 200000 lines, against 20000', largeTime, time);
  report('its peak memory', largeMemory, memory, 'MB');
  const rate = (milliseconds: number) => Math.round(200_000_000 / milliseconds);
  console.log(
    `\ncheck: ${rate(largeTime)} lines a second of processor time, ${rate(largeElapsed)} elapsed`,
  );
}

measureParts({
  debug: flatBuilds,
  classes: classBuilds,
  optimized: optimizedBuilds,
  'classes-check': classCheck,
  rebuild,
  check,
});
