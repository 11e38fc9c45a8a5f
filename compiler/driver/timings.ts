/** In milliseconds. `processor` is that of the compiler's own threads, without the tools it runs. */
interface Times {
  readonly elapsed: number;
  readonly processor: number;
}

const zero: Times = { elapsed: 0, processor: 0 };

function now(): Times {
  const { user, system } = process.cpuUsage();
  return { elapsed: process.uptime() * 1000, processor: (user + system) / 1000 };
}

function add(a: Times, b: Times, sign = 1): Times {
  return { elapsed: a.elapsed + sign * b.elapsed, processor: a.processor + sign * b.processor };
}

/** The time of each stage, for `--time` and `-cpr`. */
export class Timings {
  private readonly stages = new Map<string, Times>();
  private mark: Times;

  constructor(since: 'launch' | 'now') {
    this.mark = since === 'launch' ? zero : now();
  }

  /** Gives the time since the previous call to `stage`. */
  finished(stage: string): void {
    const end = now();
    this.stages.set(stage, add(this.stages.get(stage) ?? zero, add(end, this.mark, -1)));
    this.mark = end;
  }

  format(): string {
    const total = [...this.stages.values()].reduce((sum, part) => add(sum, part), zero);
    const line = (stage: string, ...cells: string[]) =>
      `  ${stage.padEnd(18)}${cells.map((cell) => cell.padStart(15)).join('')}\n`;
    const rows = [...this.stages, ['total', total] as const].map(([stage, times]) =>
      line(stage, `${times.elapsed.toFixed(1)} ms`, `${times.processor.toFixed(1)} ms`),
    );
    return line('', 'elapsed', 'own processor') + rows.join('');
  }
}
