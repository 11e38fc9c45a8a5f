// Writes std/std/regex/unicode.nt from the Unicode data of the Node that runs it:
// node --import tsx compiler/tests/library/write-unicode-tables.ts
import { writeFileSync } from 'node:fs';

const categories =
  'Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Zl Zp Cc Cf';
const scripts =
  'Arabic Armenian Cyrillic Devanagari Greek Han Hangul Hebrew Hiragana Katakana Latin Thai';

/** The distances between the code points at which the property starts or stops to hold. */
function distances(property: string): string[] {
  const test = new RegExp(`\\p{${property}}`, 'u');
  const found: string[] = [];
  for (let code = 0, last = 0; code <= 0x10ffff; code++) {
    if (test.test(String.fromCodePoint(code)) === (found.length % 2 === 1)) continue;
    found.push((code - last).toString(36));
    last = code;
  }
  return found;
}

function entry(name: string, property: string): string {
  const lines = `${distances(property).join(' ')} `.match(/.{1,78} /g) ?? [];
  return `    ("${name}", "${lines.join('\\\n        ').trimEnd()}"),`;
}

const entries = [
  ...categories.split(' ').map((name) => entry(name, name)),
  ...scripts.split(' ').map((name) => entry(name, `Script=${name}`)),
];

writeFileSync(
  new URL('../../../std/std/regex/unicode.nt', import.meta.url),
  `/**
 * Categories and scripts of the Unicode Character Database ${process.versions.unicode}, © Unicode, Inc., under the
 * Unicode License. Internal to the library. \`write-unicode-tables.ts\` writes this file.
 */
module std.regex.unicode;

/// In base 36, the distances between the code points at which a property starts or stops to hold.
(string name, string distances)[] unicodeProperties() => [
${entries.join('\n')}
];
`,
);
