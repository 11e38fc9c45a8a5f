import { readFileSync, writeFileSync } from 'node:fs';
import t from 'tap';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { applyEdits, type Edit } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { renderDiagnostics } from '../../source/render.ts';

type Diagnose = (source: string) => readonly Diagnostic[];

/** Where `span` is once `edits` are made, together with what they put at its edges. */
export function moved({ start, end }: Span, edits: readonly Edit[]): [number, number] {
  const growth = (some: readonly Edit[]) =>
    some.reduce(
      (sum, { span, replacement }) => sum + replacement.length - spanText(span).length,
      0,
    );
  return [
    start + growth(edits.filter(({ span }) => span.end <= start && span.start < start)),
    end + growth(edits.filter(({ span }) => span.start <= end)),
  ];
}

/**
 * After the edits of a help, neither its message nor any error may stand at the places concerned.
 * One fix may lead to one more, as a `?` does to a wider result type.
 */
function checkFixes(diagnostics: readonly Diagnostic[], diagnose: Diagnose, isFirst = true): void {
  for (const { message, span, fixes = [] } of diagnostics) {
    for (const { help, edits } of fixes) {
      const mended = applyEdits(span.file.text, edits);
      const places = [span, ...edits.map((edit) => edit.span)].map((each) => moved(each, edits));
      const left = diagnose(mended).filter(
        (other) =>
          (other.severity === 'error' || other.message === message) &&
          places.some(([start, end]) => other.span.start >= start && other.span.start <= end),
      );
      const leadsOn =
        left.length > 0 && left.every((next) => next.fixes && next.message !== message);
      if (isFirst && leadsOn) checkFixes(left, diagnose, false);
      else t.equal(renderDiagnostics(left), '', `following it helps: ${help}`, { mended });
    }
  }
}

/**
 * Checks a file of sections, each a faulty source and the full text of its messages. Run with
 * `--bless`, the test writes the messages instead, to be reviewed as a diff.
 */
export function checkSnapshots(file: URL, diagnose: Diagnose): void {
  const sections = readFileSync(file, 'utf8').split('=== source\n').slice(1);
  const blessing = process.argv.includes('--bless');
  const blessed = sections.map((section) => {
    const [source, expected] = section.split('--- messages\n');
    const diagnostics = diagnose(source);
    const actual = `${renderDiagnostics(diagnostics)}\n`;
    const name = source
      .replace(/^module \w+;\n(void main\(\) \{\n)?/, '')
      .split('\n')[0]
      .trim();
    t.not(actual, '\n', `has a message: ${name}`);
    if (!blessing) t.equal(actual, expected, name);
    checkFixes(diagnostics, diagnose);
    return `=== source\n${source}--- messages\n${actual}`;
  });
  if (blessing) writeFileSync(file, blessed.join(''));
}
