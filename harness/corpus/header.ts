import { parse } from 'yaml';

export const systems = ['linux', 'windows'] as const;
export type System = (typeof systems)[number];

const emitKinds = ['ast', 'expanded', 'ir', 'llvm', 'llvm-opt', 'c', 'asm'] as const;

export class HeaderError extends Error {}

type Reader<T> = (value: unknown) => T;

function expected(what: string): never {
  throw new HeaderError(`must be ${what}`);
}

const anyText: Reader<string> = (value) =>
  typeof value === 'string' ? value : expected('text (put it in quotes)');

const text: Reader<string> = (value) => anyText(value) || expected('text that is not empty');

const flag: Reader<boolean> = (value) =>
  typeof value === 'boolean' ? value : expected('true or false');

const seconds: Reader<number> = (value) =>
  typeof value === 'number' && value > 0 ? value : expected('a number of seconds');

const exitStatus: Reader<number | 'nonzero'> = (value) =>
  value === 'nonzero' || (typeof value === 'number' && value === (value & 255))
    ? value
    : expected('a number from 0 to 255 or `nonzero`');

function oneOf<T extends string>(choices: readonly T[]): Reader<T> {
  return (value) =>
    choices.find((choice) => choice === value) ?? expected(`one of ${choices.join(', ')}`);
}

function list<T>(item: Reader<T>): Reader<readonly T[]> {
  return (value) => (Array.isArray(value) ? value.map(item) : expected('a list'));
}

function oneOrMore<T>(item: Reader<T>): Reader<readonly T[]> {
  return (value) => {
    const items = [value].flat().map(item);
    return items.length > 0 ? items : expected('a list that is not empty');
  };
}

const readers = {
  about: text,
  section: oneOrMore(text),
  beyond: flag,
  flags: list(text),
  args: list(anyText),
  stdin: anyText,
  exit: exitStatus,
  stderr: oneOrMore(text),
  error: oneOrMore(text),
  targets: oneOrMore(oneOf(systems)),
  'c-files': oneOrMore(text),
  timeout: seconds,
  leaks: text,
  alone: text,
  skip: text,
  'skip-in': oneOrMore(text),
  'known-failure': text,
  'known-failure-in': oneOrMore(text),
  emit: oneOf(emitKinds),
  'print-after': text,
};

type Key = keyof typeof readers;

export type Header = { readonly [K in Key]?: ReturnType<(typeof readers)[K]> };

const headerPattern = /^\uFEFF?\/\*---\r?\n([\s\S]*?)^---\*\/\r?\n?/m;

/** The header with its delimiters, or the empty string if the source does not start with one. */
export function headerText(source: string): string {
  const match = headerPattern.exec(source);
  return match?.index === 0 ? match[0] : '';
}

export function parseHeader(source: string): Header {
  const yaml = headerPattern.exec(headerText(source))?.[1];
  if (yaml === undefined) {
    throw new HeaderError('a case starts with a header between `/*---` and `---*/`');
  }
  const header: Header = Object.fromEntries(
    Object.entries(parseMapping(yaml)).map(([key, value]) => [key, readField(key, value)]),
  );
  if (!header.about) throw new HeaderError('`about` is missing');
  for (const key of ['skip', 'known-failure'] as const) {
    if (header[`${key}-in`] && !header[key]) {
      throw new HeaderError(`\`${key}-in\` needs a reason under \`${key}\``);
    }
  }
  if (header.emit && header['print-after']) {
    throw new HeaderError('`emit` and `print-after` exclude each other');
  }
  return header;
}

function parseMapping(yaml: string): object {
  let value: unknown;
  try {
    value = parse(yaml, { logLevel: 'error' });
  } catch (error) {
    const cause = String(error instanceof Error ? error.message : error).split('\n')[0];
    throw new HeaderError(`the header is not YAML (text with ": " needs quotes): ${cause}`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new HeaderError('the header must consist of `key: value` lines');
  }
  return value;
}

function isKey(key: string): key is Key {
  return Object.hasOwn(readers, key);
}

function readField(key: string, value: unknown): unknown {
  if (!isKey(key)) {
    throw new HeaderError(
      `unknown key \`${key}\`; the keys are ${Object.keys(readers).join(', ')}`,
    );
  }
  try {
    return readers[key](value);
  } catch (error) {
    throw error instanceof HeaderError ? new HeaderError(`\`${key}\` ${error.message}`) : error;
  }
}
