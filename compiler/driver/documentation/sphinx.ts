// `-docgen`: one module as reStructuredText.

import type { Entry, Outline } from './outline.ts';

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '   ');
}

function codeBlock(code: string): string {
  return `.. code-block:: d\n\n${indent(code)}`;
}

function describe(entry: Entry, directive: string): string {
  const title =
    entry.kind === 'function' ? `${entry.name}(${entry.parameters.join(', ')})` : entry.name;
  const methods = entry.members.filter(({ kind }) => kind === 'function');
  const parts = [
    codeBlock(entry.signature),
    entry.text || 'Undocumented.',
    ...entry.examples.map((example) => `Example:\n\n${codeBlock(example)}`),
    ...methods.map((method) => describe(method, 'method')),
  ];
  return `.. ${directive}:: ${title}\n\n${indent(parts.join('\n\n'))}`;
}

export function sphinxPage({ name, text, entries }: Outline): string {
  const listed = entries
    .filter(
      ({ kind, remarkedOnly }) => ['function', 'struct', 'class'].includes(kind) && !remarkedOnly,
    )
    .sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  const isFunction = (entry: Entry) => entry.kind === 'function';
  const links = listed.map((entry) => `:${isFunction(entry) ? 'func' : 'class'}:\`${entry.name}\``);
  const parts = [
    `${name}\n${'='.repeat(name.length)}`,
    `.. module:: ${name}`,
    text,
    [...new Set(links)].join(' '),
    ...listed.map((entry) => describe(entry, isFunction(entry) ? 'function' : 'class')),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
