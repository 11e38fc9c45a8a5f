// Every public name of the library is documented, and is used by a case that imports its module.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'glob';
import t from 'tap';
import { comprehensionMacro } from '../../macro/standard/comprehension-syntax.ts';
import { parseModule } from '../../syntax/module.ts';
import type { ClassEntry, Module, ModuleEntry, StructEntry } from '../../syntax/tree.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const read = (path: string) => readFileSync(join(root, path), 'utf8');

interface PublicName {
  /** With its owner: `Mutex.lock`. */
  readonly path: string;
  readonly word: string;
  readonly kind: string;
  readonly documented: boolean;
}

const isDocumentation = (comment: string | undefined) => /^\/(\/\/|\*\*)/.test(comment ?? '');

function publicNames(entry: ModuleEntry | StructEntry | ClassEntry, owner = ''): PublicName[] {
  if (entry.kind === 'version' || entry.kind === 'staticIf') {
    return [...entry.consequent, ...entry.otherwise].flatMap((one) => publicNames(one, owner));
  }
  if (entry.kind === 'import' || !('visibility' in entry) || entry.visibility === 'private') {
    return [];
  }
  const { kind, name, doc } = entry;
  const path = owner + name.text;
  const declared = entry.kind === 'template' ? entry.declaration : entry;
  const members = 'entries' in declared ? declared.entries : [];
  return [
    { path, word: name.text, kind, documented: isDocumentation(doc) },
    ...members
      .flatMap((member) => publicNames(member, `${path}.`))
      // Only the compiler calls these.
      .filter(({ word }) => !word.startsWith('__')),
  ];
}

function parse(path: string, text: string): Module {
  const host = { importMacros: () => [comprehensionMacro], registerMacros: () => [] };
  const { module, diagnostics } = parseModule({ id: 0, path, text }, host);
  t.same(diagnostics, [], `${path} parses`);
  return module;
}

const wordsOf = (source: string) =>
  new Set(source.replace(/^\/\*---[\s\S]*?---\*\//, '').match(/[\p{L}\p{N}_]+/gu));

const programs = globSync(['conformance/**/*.nt', 'compiler/tests/library/*.nt'], { cwd: root })
  .map(read)
  .map((source) => ({
    words: wordsOf(source),
    imports: [...source.matchAll(/import (?:package\(\w+\)\.)?([\w.]+)/g)].map((found) => found[1]),
  }));

function faults(module: Module): string[] {
  const name = module.name.text;
  const gateway = /Import it through `([\w.]+)`/.exec(module.doc ?? '')?.[1] ?? name;
  const isInternal = module.doc?.includes('Internal to the library');
  const users = programs.filter(({ imports }) => imports.includes(gateway));
  const needsNoImport = name === 'neat.runtime.prelude';
  const isUsed = (word: string) =>
    (needsNoImport ? programs : users).some(({ words }) => words.has(word));
  // The fields of C's structs have C's names and meanings; cases check their layout by size.
  const names = module.entries
    .flatMap((entry) => publicNames(entry))
    .filter(({ kind, path }) => !(kind === 'field' && isFromC(name, path)));
  // One comment serves all overloads of a name.
  const documented = new Set(names.filter((one) => one.documented).map(({ path }) => path));
  const found = names.flatMap(({ path, word }) => [
    ...(documented.has(path) ? [] : [`${path} has no doc comment`]),
    ...(isInternal || word === 'this' || isUsed(word) ? [] : [`${path} is in no case`]),
  ]);
  return [...new Set(found)];
}

const isFromC = (module: string, path: string) =>
  module.startsWith('c.') || /^(hostent|sockaddr_in)\./.test(path);

t.test('the check finds a name without documentation or use', (t) => {
  const source = '/// M.\nmodule std.stdio;\n// Plain.\nstruct Unheard { private int a; }';
  t.same(faults(parse('sample.nt', source)), [
    'Unheard has no doc comment',
    'Unheard is in no case',
  ]);
  t.end();
});

const library = globSync(
  ['std/{helpers,polyhash}.nt', 'std/{c,std,neat/runtime}/**/*.nt', 'std/neat/runtime.nt'],
  { cwd: root, ignore: ['std/std/macro/**', 'std/neat/runtime/support*'] },
);
t.ok(library.length > 50, 'the library is found');
for (const path of library.sort()) {
  const module = parse(path, read(path));
  t.ok(isDocumentation(module.doc), `${path} says what it is for`);
  t.same(faults(module), [], `${path} is documented and tested`);
}
