// package.json

import { CompileError, fail } from '../source/diagnostic.ts';
import type { Span } from '../source/file.ts';
import { type JsonValue, parseJsonFile } from './json-file.ts';
import { sourceProblem } from './source-names.ts';
import { parseSpecification, type Specification } from './versions.ts';

export const manifestName = 'package.json';

export interface Dependency {
  /** The importer's choice. */
  readonly name: string;
  /** What identifies the package. */
  readonly source: string;
  readonly specification: Specification;
  readonly span: Span;
}

export interface Manifest {
  /** The package's folder, relative to the manifest. */
  readonly source: string;
  /** Absent for a library. */
  readonly program: { readonly main: string; readonly binary: string } | undefined;
  readonly dependencies: readonly Dependency[];
  readonly name: string | undefined;
}

type Entries = ReadonlyMap<string, JsonValue>;

function readDependency(name: string, value: JsonValue, sources: Entries): Dependency {
  const text = value.string(`the version of \`${name}\``);
  const specification = parseSpecification(text);
  if (specification === undefined) {
    const bare = /\d+(\.\d+){0,2}/.exec(text)?.[0] ?? '1.2.0';
    fail(value.span, `cannot parse the requirement \`${text}\``, {
      help: [
        `write \`^${bare}\` for compatible versions, \`=${bare}\` for that one, or \`*\` for any`,
        'the other operators are `>`, `>=`, `<` and `<=`, with no space after them',
      ],
    });
  }
  const entry = sources.get(name);
  if (entry === undefined) {
    fail(value.span, `no source is defined for the dependency \`${name}\``, {
      help: [`add \`"sources": { "${name}": "<git URL or path>" }\``],
    });
  }
  const source = entry.string(`the source of \`${name}\``);
  const problem = sourceProblem(source);
  if (problem !== undefined) fail(entry.span, `the source of \`${name}\` ${problem}`);
  return { name, source, specification, span: entry.span };
}

export function parseManifest(path: string, bytes: Uint8Array): Manifest {
  const root = parseJsonFile(path, bytes);
  const entries = root.object(manifestName);
  const optional = (key: string) => entries.get(key)?.string(`\`${key}\``);
  const table = (key: string): Entries => entries.get(key)?.object(`\`${key}\``) ?? new Map();
  const required = (key: string, example: string) =>
    optional(key) ??
    fail({ ...root.span, end: root.span.start + 1 }, `${manifestName} has no \`${key}\``, {
      help: [`add ${example}`],
    });

  const type = required('type', '`"type": "binary"` or `"type": "library"`');
  const main = type === 'binary' ? required('main', '`"main": "src/main.nt"`') : undefined;
  optional('compilerVersion');
  const sources = table('sources');
  return {
    source: optional('source') ?? '.',
    program:
      main === undefined
        ? undefined
        : { main, binary: optional('binary') ?? main.replace(/\.[^./]*$/, '') },
    dependencies: Array.from(table('dependencies'), ([name, value]) =>
      readDependency(name, value, sources),
    ),
    name: entries.get('name')?.text,
  };
}

/** One value, from a file that may be faulty. The build reports that later. */
function peek(bytes: Uint8Array, key: string): string | undefined {
  try {
    return parseJsonFile(manifestName, bytes).object(manifestName).get(key)?.text;
  } catch (error) {
    if (error instanceof CompileError) return undefined;
    throw error;
  }
}

/** Reads nothing else, since the release that it names may allow what this one does not. */
export function pinnedCompilerOf(bytes: Uint8Array): string | undefined {
  return peek(bytes, 'compilerVersion');
}

/** False for the package.json of a Node project. */
export function isNeatManifest(bytes: Uint8Array): boolean {
  return ![undefined, 'module', 'commonjs'].includes(peek(bytes, 'type'));
}
