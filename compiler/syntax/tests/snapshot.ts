import { readFileSync, writeFileSync } from 'node:fs';
import t from 'tap';

/**
 * Checks a file of sections, each a faulty source and the full text of its messages. Run with
 * `--bless`, the test writes the messages instead, to be reviewed as a diff.
 */
export function checkSnapshots(file: URL, messagesFor: (source: string) => string): void {
  const sections = readFileSync(file, 'utf8').split('=== source\n').slice(1);
  const blessing = process.argv.includes('--bless');
  const blessed = sections.map((section) => {
    const [source, expected] = section.split('--- messages\n');
    const actual = `${messagesFor(source)}\n`;
    const name = source
      .replace(/^module \w+;\n(void main\(\) \{\n)?/, '')
      .split('\n')[0]
      .trim();
    t.not(actual, '\n', `has a message: ${name}`);
    if (!blessing) t.equal(actual, expected, name);
    return `=== source\n${source}--- messages\n${actual}`;
  });
  if (blessing) writeFileSync(file, blessed.join(''));
}
