import { describeTime, type PastRun } from '../analysis.ts';
import { type Content, markup } from '../markup.ts';

const [width, height, left, right, top, bottom] = [380, 160, 50, 365, 12, 135];

function label(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(3)));
}

/** A line over the runs that have the value, on a scale that starts at zero. */
export function plot(
  title: string,
  history: readonly PastRun[],
  read: (run: PastRun) => number | undefined,
): Content {
  const samples = history.flatMap((run) => {
    const value = read(run);
    return value === undefined ? [] : [{ run, value }];
  });
  if (samples.length === 0) return undefined;
  const most = Math.max(...samples.map(({ value }) => value)) || 1;
  const y = (value: number) => (bottom - (value / most) * (bottom - top)).toFixed(1);
  const x = (index: number) =>
    (left + (samples.length > 1 ? index / (samples.length - 1) : 0.5) * (right - left)).toFixed(1);
  const [first, last] = [samples[0], samples[samples.length - 1]];

  const grid = [0, most].map(
    (value) => markup`<line x1="${left}" x2="${right}" y1="${y(value)}" y2="${y(value)}"/>
<text x="${left - 6}" y="${y(value)}" dy="4" text-anchor="end">${label(value)}</text>`,
  );
  const dots = samples.map(
    ({ run, value }, index) => markup`<circle cx="${x(index)}" cy="${y(value)}" r="3">
<title>${describeTime(run.started)} ${run.commit}: ${label(value)}</title></circle>`,
  );
  const points = samples.map(({ value }, index) => `${x(index)},${y(value)}`).join(' ');
  return markup`<figure><figcaption>${title}: ${label(last.value)}</figcaption>
<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${title}">
${grid}<polyline points="${points}"/>${dots}
<text x="${left}" y="${height - 6}">${first.run.started.slice(0, 10)}</text>
<text x="${right}" y="${height - 6}" text-anchor="end">${last.run.started.slice(0, 10)}</text>
</svg></figure>`;
}
