// The Neat declarations of the macro API, the compiler's answers to them and the manual agree.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'glob';
import t from 'tap';
import { parseModule } from '../../syntax/module.ts';
import type { ClassEntry, ModuleEntry, StructEntry } from '../../syntax/tree.ts';
import { unsupported } from '../api/unsupported.ts';
import { UserMacros } from '../user/compilation.ts';
import { Link } from '../user/link.ts';
import { TokenType } from '../user/tokens.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const read = (path: string) => readFileSync(join(root, path), 'utf8');

const paths = globSync(
  ['std/{neat,neat/api,backend}/*.nt', 'std/std/{macro/cimport,json/util}.nt'],
  {
    cwd: root,
    ignore: 'std/neat/runtime.nt',
  },
);
const host = { importMacros: () => [], registerMacros: () => [] };
const modules = paths.map((path) => parseModule({ id: 0, path, text: read(path) }, host).module);

type Entry = ModuleEntry | ClassEntry | StructEntry;

function* declarations(entries: readonly Entry[], owner?: Entry): Generator<[Entry, Entry?]> {
  for (const entry of entries) {
    yield [entry, owner];
    if ('entries' in entry) yield* declarations(entry.entries, entry);
  }
}

function requestOf(entry: Entry, owner?: Entry): string[] {
  if (
    entry.kind !== 'function' ||
    !/=>\s+__remote;$/.test(entry.span.file.text.slice(entry.span.start, entry.span.end))
  )
    return [];
  const name =
    owner?.kind === 'class' && !/^Compiler(Base|Files)$/.test(owner.name.text) && owner.name.text;
  if (entry.role === 'constructor') return [`new ${name}`];
  return [name ? `${name}.${entry.name.text}` : entry.name.text];
}

t.test('each request has an answer, and each answer a request', async (t) => {
  const tools = { start: () => ({}), headers: {} };
  const { api } = new Link(new UserMacros(tools as never), { files: new Map() } as never);
  const requests = modules.flatMap(({ entries }) =>
    [...declarations(entries)].flatMap((pair) => requestOf(...pair)),
  );
  t.ok(requests.length > 200);
  // Each `macro` statement answers this one itself.
  t.strictSame([...Object.keys(api), 'codeBlock'].sort(), [...new Set(requests)].sort());
});

t.test('both sides number the tokens alike', async (t) => {
  const entry = modules
    .flatMap(({ entries }) => entries)
    .find((each) => each.kind === 'enum' && each.name.text === 'TokenType');
  const names = entry?.kind === 'enum' ? entry.members.map(({ text }) => text) : [];
  for (const [name, value] of Object.entries(TokenType)) t.equal(names[value], name);
});

t.test('the reference has every public name, and every one that is not supported', async (t) => {
  const reference = read('docs/macro-api.md');
  const words = new Set(reference.match(/\w+/g));
  const internal =
    /^neat\.api\.(wire|program|block|own_types|factory|builtin_type|library_errors)$/;
  const isHidden = (entry?: Entry) =>
    entry && 'visibility' in entry && entry.visibility === 'private';
  const names = modules
    .filter(({ name }) => !internal.test(name.text))
    .flatMap(({ entries }) => [...declarations(entries)])
    .flatMap(([entry, owner]) =>
      'name' in entry && !isHidden(entry) && !isHidden(owner) ? [entry.name.text] : [],
    );
  const plumbing = /^(__|this$|on(Enter|Exit)$|makeSymbolNode$)/;
  t.strictSame(
    names.filter((name) => !plumbing.test(name) && !words.has(name)),
    [],
  );
  const listed = reference.slice(reference.indexOf('## What is not supported'));
  t.strictSame(
    unsupported
      .flatMap(({ names }) => names.split(' '))
      .filter((name) => !listed.includes(`\`${name}\``)),
    [],
  );
});
