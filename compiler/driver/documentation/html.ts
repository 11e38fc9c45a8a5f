// `neat doc`: a page for each module, an index and a search.

import MarkdownIt from 'markdown-it';
import { searchScript, styleSheet } from './assets.ts';
import { type Entry, type EntryKind, type Outline, summaryOf } from './outline.ts';

const groups: readonly (readonly [string, readonly EntryKind[]])[] = [
  ['Types', ['struct', 'union', 'class', 'interface', 'enum']],
  ['Aliases', ['alias']],
  ['Functions', ['function']],
  ['Variables', ['variable']],
];

const keywords = new Set(
  `abstract alias auto class delegate enum extern final function interface mut nullable override
  protected static struct template typeof union`.split(/\s+/),
);

// Raw HTML in a comment stays text, and links to scripts are refused.
const markdown = new MarkdownIt({ html: false });
const { escapeHtml } = markdown.utils;

function pageName(module: string): string {
  // A module's name has no `-`, so this cannot be another module's page.
  return module === 'index' ? 'index-module.html' : `${module}.html`;
}

function link(address: string, text: string, attributes = ''): string {
  return `<a href="${escapeHtml(address)}"${attributes}>${escapeHtml(text)}</a>`;
}

class Site {
  private readonly title: string;
  private readonly modules: readonly Outline[];
  /** From the name of a type to the modules that declare one. */
  private readonly types = new Map<string, string[]>();

  constructor(title: string, modules: readonly Outline[]) {
    this.title = title;
    this.modules = modules;
    for (const module of modules) {
      for (const { name, kind } of module.entries) {
        if (kind === 'function' || kind === 'variable' || !/^[A-Z]/.test(name)) continue;
        this.types.set(name, [...(this.types.get(name) ?? []), module.name]);
      }
    }
  }

  index(): string {
    const rows = this.modules.map((module) => {
      const summary = markdown.renderInline(summaryOf(module));
      return `<tr><td>${link(pageName(module.name), module.name)}<td>${summary}`;
    });
    return this.page(this.title, `<table>\n${rows.join('\n')}\n</table>`);
  }

  module(module: Outline): string {
    const reexports = module.reexports.map(({ module: name, names }) => {
      const hasPage = this.modules.some((other) => other.name === name);
      const source = hasPage ? link(pageName(name), name) : escapeHtml(name);
      const given = names?.map((each) => `<code>${escapeHtml(each)}</code>`).join(', ');
      return given ? `${given} from ${source}` : `all of ${source}`;
    });
    const anchors = new Set<string>();
    const sections = groups.flatMap(([heading, kinds]) => {
      const entries = module.entries.filter(({ kind }) => kinds.includes(kind));
      if (entries.length === 0) return [];
      const names = [...new Set(entries.map(({ name }) => name))].sort();
      const contents = names.map((name) => link(`#${name}`, name)).join(' ');
      return [
        `<h2>${heading}</h2>`,
        names.length > 2 ? `<p class="contents">${contents}</p>` : '',
        ...entries.map((entry) => this.entry(entry, entry.name, module.name, anchors)),
      ];
    });
    const exported = reexports.length > 0 ? `<p>Also gives ${reexports.join('; ')}.</p>` : '';
    return this.page(module.name, [markdown.render(module.text), exported, ...sections].join('\n'));
  }

  search(): string {
    const rows = this.modules.flatMap(({ name: module, entries }) => {
      const names = entries.flatMap(({ name, members }) => [
        name,
        ...members.map((member) => `${name}.${member.name}`),
      ]);
      const found = [...new Set(names)].map((name) => [
        name,
        module,
        `${pageName(module)}#${name}`,
      ]);
      return [[module, 'module', pageName(module)], ...found];
    });
    return `const names = ${JSON.stringify(rows)};\n${searchScript}`;
  }

  /** Overloads share an anchor, which the first one gets. */
  private entry(entry: Entry, anchor: string, module: string, anchors: Set<string>): string {
    const id = anchors.has(anchor) ? '' : ` id="${escapeHtml(anchor)}"`;
    anchors.add(anchor);
    const conditions = entry.conditions.join(', ');
    const condition = conditions && `<span class="condition">${escapeHtml(conditions)}</span>`;
    return [
      `<section${id}>`,
      `<pre class="signature">${condition}${this.signature(entry, anchor, module)}</pre>`,
      markdown.render(entry.text),
      ...entry.members.map((member) =>
        this.entry(member, `${anchor}.${member.name}`, module, anchors),
      ),
      ...entry.examples.map(
        (code) =>
          `<details open><summary>Example</summary><pre>${escapeHtml(code)}</pre></details>`,
      ),
      '</section>',
    ].join('\n');
  }

  private signature({ name, signature }: Entry, anchor: string, module: string): string {
    const words = signature.split(/("(?:\\.|[^"\\])*"|\w+)/);
    // A result type can have a member of the same name.
    const outsideParentheses = (index: number) => {
      const before = words.slice(0, index).join('');
      return before.split('(').length === before.split(')').length;
    };
    const own = words.findIndex((word, index) => word === name && outsideParentheses(index));
    const marked = words.map((word, index) => {
      if (index === own) return link(`#${anchor}`, word, ' class="name"');
      if (keywords.has(word)) return `<span class="keyword">${word}</span>`;
      const homes = this.types.get(word) ?? [];
      const home = homes.length === 1 ? homes[0] : homes.find((other) => other === module);
      return home === undefined ? escapeHtml(word) : link(`${pageName(home)}#${word}`, word);
    });
    return marked.join('');
  }

  private page(heading: string, content: string): string {
    const items = this.modules.map(
      ({ name }) =>
        `<li>${link(pageName(name), name, name === heading ? ' aria-current="page"' : '')}`,
    );
    return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(heading)}</title>
<link rel="stylesheet" href="style.css">
<nav>
${link('index.html', this.title, ' class="home"')}
<input id="search" type="search" placeholder="Search" aria-label="Search" autocomplete="off">
<ul id="results"></ul><ul>${items.join('')}</ul>
</nav>
<main>
<h1>${escapeHtml(heading)}</h1>
${content}
</main>
<script src="search.js"></script>
</html>
`;
  }
}

/** The contents of the site's files, by name. */
export function htmlSite(title: string, modules: readonly Outline[]): Map<string, string> {
  const site = new Site(title, modules);
  return new Map([
    ['index.html', site.index()],
    ['style.css', styleSheet.trimStart()],
    ['search.js', site.search()],
    ...modules.map((module) => [pageName(module.name), site.module(module)] as const),
  ]);
}
