import { isFailure } from '../judge/verdict.ts';
import type { Result } from '../report/report.ts';

export function duration(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

const logInterval = 60_000;
const barWidth = 24;

interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that is redrawn with a bar on a terminal, and added to a log once a minute. */
export class Progress {
  private readonly start = performance.now();
  private logged = this.start;
  private done = 0;
  private worked = 0;
  private failed = 0;

  constructor(
    private readonly total: number,
    private readonly stream: Stream = process.stderr,
  ) {}

  advance(result: Result): void {
    const now = performance.now();
    this.done++;
    if (result.seconds > 0) this.worked++;
    if (isFailure(result)) this.failed++;
    // Cached and skipped jobs take no time, and would make the rest look quick.
    const left = ((now - this.start) / 1000 / this.worked) * (this.total - this.done);
    const estimate = this.worked > 0 ? `, about ${duration(left)} left` : '';
    const line = `${this.done}/${this.total}, ${this.failed} failed${estimate}`;
    if (this.stream.isTTY) {
      const filled = Math.floor((barWidth * this.done) / this.total);
      const withBar = `[${'#'.repeat(filled).padEnd(barWidth, '-')}] ${line}`;
      // A line that wraps could not be erased.
      const room = (this.stream.columns || 80) - 1;
      this.stream.write(`\r\x1b[K${withBar.length <= room ? withBar : line.slice(0, room)}`);
    } else if (now - this.logged >= logInterval) {
      this.stream.write(`${line}\n`);
      this.logged = now;
    }
  }

  clear(): void {
    if (this.stream.isTTY) this.stream.write('\r\x1b[K');
  }
}
