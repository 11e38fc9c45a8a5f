// Every help that the corpus and the snapshots draw has edits that work, or is listed in advice.txt
// as one that leaves a choice to the user. So a new help cannot forget its edits unnoticed.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import t from 'tap';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { applyEdits } from '../../source/edits.ts';
import { moved } from '../../syntax/tests/snapshot.ts';
import { checkText, projectFolder } from '../memory-build.ts';

const read = (path: string) => readFileSync(join(projectFolder, path), 'utf8');
const find = (pattern: string) => globSync(pattern, { cwd: projectFolder }).sort();

/** Cases that need another process, for a C header or a macro, are left out. */
const cases = find('conformance/**/*.nt')
  .map((path) => ({ path, text: read(path) }))
  .filter(({ text }) => /\/\/~/.test(text) && !/c_header|easymacro|neat\.base/.test(text));

const snapshots = find('compiler/{tests/messages,syntax/tests/snapshots}/*.txt').flatMap((path) =>
  Array.from(read(path).matchAll(/^=== source\n(.*?)^--- messages$/gms), ([, text]) => ({
    path: 'test.nt',
    text,
  })),
);

const advice = read('compiler/tests/messages/advice.txt')
  .split('\n')
  .filter((line) => line !== '' && !line.startsWith('#'));

/** Its words, without the program text in backticks and the place in parentheses. */
const wordingOf = (help: string) => help.replace(/`[^`]*`/g, '…').replace(/ \(\S+:\d+:\d+\)$/, '');

function helpsWithoutEdits({ help, fixes = [] }: Diagnostic): string[] {
  // A help that offers several edits has a fix for each, under a title of its own.
  if (fixes.some((fix) => !help.includes(fix.help))) return [];
  return help.filter((text) => !fixes.some((fix) => fix.help === text));
}

const unlisted = new Set<string>();
const useless: string[] = [];
let applied = 0;

for (const { path, text } of [...cases, ...snapshots]) {
  const { diagnostics, root } = checkText(path, text);
  for (const diagnostic of diagnostics) {
    const { message, span, fixes = [] } = diagnostic;
    for (const help of helpsWithoutEdits(diagnostic)) {
      const wording = wordingOf(help);
      // So few words, as in "write …", do not tell one help from another.
      const line = wording.length < 24 ? `${wording} [${wordingOf(message)}]` : wording;
      if (!advice.includes(line)) unlisted.add(line);
    }
    for (const { help, edits } of fixes) {
      if (edits.some((edit) => edit.span.file !== root?.tree.file)) continue;
      applied++;
      const [start, end] = moved(span, edits);
      const stays = checkText(path, applyEdits(text, edits)).diagnostics.some(
        (other) => other.message === message && other.span.start >= start && other.span.start < end,
      );
      if (stays) useless.push(`${path}: ${message}: ${help}`);
    }
  }
}

t.same([...unlisted].sort(), [], 'a help has its edits, or a line in advice.txt');
t.same(useless, [], 'a diagnostic goes away with each of its fixes');
t.ok(applied > 200, `${applied} fixes are applied`);
