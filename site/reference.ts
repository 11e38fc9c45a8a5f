// The library's reference as Markdown, from the same outlines as `neat doc std`.

import { join } from 'node:path';
import { Arguments } from '../compiler/driver/arguments/parse.ts';
import { documentedModules } from '../compiler/driver/commands/doc.ts';
import { type Entry, type Outline, summaryOf } from '../compiler/driver/documentation/outline.ts';
import { installationOf } from '../compiler/driver/installation.ts';
import { Reporter } from '../compiler/driver/reporter.ts';
import { Session } from '../compiler/driver/session.ts';
import { Timings } from '../compiler/driver/timings.ts';
import { projectFolder } from './folders.ts';
import type { Files } from './pages.ts';

function codeBlock(code: string): string {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}neat\n${code}\n${fence}`;
}

/** Overloads stand under one heading. */
function sections(entries: readonly Entry[], level: number, owner = ''): string[] {
  const names = new Set(entries.map(({ name }) => name));
  return [...names]
    .sort()
    .flatMap((name) => [
      `${'#'.repeat(level)} \`${owner}${name}\``,
      ...entries
        .filter((entry) => entry.name === name)
        .flatMap(({ signature, conditions, text, examples, members }) => [
          codeBlock(conditions.length > 0 ? `${signature} // ${conditions.join(', ')}` : signature),
          text,
          ...examples.flatMap((example) => ['For example:', codeBlock(example)]),
          ...sections(members, level + 1, `${owner}${name}.`),
        ]),
    ]);
}

function modulePage({ name, text, reexports, entries }: Outline, all: readonly Outline[]): string {
  const given = reexports.map(({ module, names }) => {
    const hasPage = all.some((other) => other.name === module);
    const source = hasPage ? `[${module}](${module}.md)` : module;
    return names ? `\`${names.join('`, `')}\` from ${source}` : `all of ${source}`;
  });
  const also = given.length > 0 ? `Also gives ${given.join('; ')}.` : '';
  return [`# ${name}`, text, also, ...sections(entries, 2)].filter(Boolean).join('\n\n');
}

function indexPage(modules: readonly Outline[]): string {
  const items = modules.map(
    (module) => `- [${module.name}](${module.name}.md): ${summaryOf(module).replace(/\s+/g, ' ')}`,
  );
  const introduction =
    'Every public name. [The library](../docs/library.md) explains them by topic.';
  return ['# Library reference', introduction, items.join('\n')].join('\n\n');
}

export function referencePages(): Files {
  const installation = installationOf(join(projectFolder, 'dist', 'neat.cjs'));
  const session = new Session(
    new Arguments(),
    installation,
    new Reporter(false),
    new Timings('now'),
  );
  try {
    const { modules } = documentedModules(session, 'std');
    return new Map([
      ['reference/index.md', indexPage(modules)],
      ...modules.map(
        (module) => [`reference/${module.name}.md`, modulePage(module, modules)] as const,
      ),
    ]);
  } finally {
    session.dispose();
  }
}
