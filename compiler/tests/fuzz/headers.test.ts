import { readFileSync } from 'node:fs';
import t from 'tap';
import { parseHeader } from '../../macro/cimport/c/header.ts';
import { lookupIn, preprocess } from '../../macro/cimport/tests/oracle.ts';
import { campaignOptions, findFaults } from './campaign.ts';
import { mutants, sampleOf } from './mutate.ts';

const meter = new URL('../../../conformance/c-headers/support/meter.h', import.meta.url);
const sources = [
  readFileSync(meter, 'utf8'),
  ...['time.h', 'ctype.h', 'sys/wait.h', 'dirent.h'].map((name) => `#include <${name}>\n`),
];

/** Without the compiler's own macros and the line markers, where a change would show nothing. */
const samples = sources.map((source, index) => {
  const lines = preprocess('linux', source).split('\n');
  const kept = lines.filter((line) => !/^(# \d|#undef|#define _|\s*$)/.test(line));
  return sampleOf(`sample${index}.h`, `${kept.slice(0, 200).join('\n')}\n`);
});

const vocabulary = `struct union enum typedef static void long _Bool _Complex sizeof typeof _Alignas
  __attribute__((packed)) __attribute__((aligned(3))) __attribute__((vector_size(8))) __asm__ ...
  ( ) [ ] [] { } * , ; : = ? # ## " ' 0 -1 08 0x 1e999 99999999999999999999 1.5 << / %`.split(
  /\s+/,
);

let declared = 0;
const faults = findFaults(mutants(samples, vocabulary, campaignOptions(300)), ({ text }) => {
  const lookup = lookupIn(parseHeader(text, text.length % 2 === 0 ? 'linux' : 'windows'));
  // Each name is followed into the hidden declarations that it refers to.
  const names = new Set(text.match(/\w+/g));
  for (const name of names) {
    const declaration = lookup(name);
    if (declaration === undefined && name.includes(' '))
      throw new Error(`\`${name}\` is undefined`);
    if (declaration !== undefined) declared++;
    collectHiddenNames(declaration, names);
  }
});

function collectHiddenNames(node: unknown, names: Set<string>): void {
  if (typeof node !== 'object' || node === null) return;
  for (const [key, value] of Object.entries(node)) {
    const isHidden = key === 'name' && /^(record|typedef|symbol|opaque|address|first) /.test(value);
    if (isHidden) names.add(value);
    else if (key !== 'span') collectHiddenNames(value, names);
  }
}

t.same(faults, [], 'no mutated header crashes or hangs the importer');
t.ok(declared > 0, `${declared} declarations were made`);
