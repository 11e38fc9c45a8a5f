/** The elapsed time of each stage, for `--time` and `-cpr`. */
export class Timings {
  readonly #milliseconds = new Map<string, number>();
  #mark: number;

  /** `start` is in milliseconds since the process began. */
  constructor(start = process.uptime() * 1000) {
    this.#mark = start;
  }

  /** Gives the time since the previous call to `stage`. */
  finished(stage: string): void {
    const now = process.uptime() * 1000;
    this.#milliseconds.set(stage, (this.#milliseconds.get(stage) ?? 0) + now - this.#mark);
    this.#mark = now;
  }

  format(): string {
    const total = [...this.#milliseconds.values()].reduce((sum, part) => sum + part, 0);
    const row = ([stage, time]: readonly [string, number]) =>
      `  ${stage.padEnd(16)}${time.toFixed(1).padStart(9)} ms\n`;
    return [...this.#milliseconds, ['total', total] as const].map(row).join('');
  }
}
