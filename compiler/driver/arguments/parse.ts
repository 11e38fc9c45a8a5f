// Neat spells flags as GCC does: `-output x`, `--output=x` and `-ox` are one flag, and `-loop` is
// not `-l oop`. Once that is settled there is nothing left for an option library to do.

import { closestName } from '../../source/spelling.ts';
import { refuse } from '../../system/failure.ts';
import { type Flag, type FlagName, flags } from './flags.ts';

export class Arguments {
  readonly positional: string[] = [];
  /** The words after `--`. */
  extra: readonly string[] = [];
  readonly warnings: string[] = [];
  private readonly values = new Map<string, string[]>();

  add(flag: Flag, value: string): void {
    const name = flag.long ?? flag.letter ?? '';
    this.values.set(name, [...(this.values.get(name) ?? []), value]);
  }

  /** A flag without a value has the empty string. */
  all(name: FlagName): readonly string[] {
    return this.values.get(name) ?? [];
  }

  last(name: FlagName): string | undefined {
    return this.all(name).at(-1);
  }

  has(name: FlagName): boolean {
    return this.values.has(name);
  }
}

function closeLongName(typed: string): string | undefined {
  return closestName(
    typed,
    flags.flatMap(({ long, help }) => (long && help ? [long] : [])),
  );
}

interface Spelled {
  readonly flag: Flag;
  /** As typed, without the value. */
  readonly spelling: string;
  readonly joined: string | undefined;
}

/** This links the library `ib`, as it did before `neat init` had a flag of that name. */
const libraryIb = '-lib';

function identify(word: string, warnings: string[]): Spelled {
  const [, dashes = '', name = '', value] = /^(--?)([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
  const long = flags.find((flag) => flag.long === name);
  if (long !== undefined && word !== libraryIb)
    return { flag: long, spelling: dashes + name, joined: value };

  const short = dashes === '-' ? flags.find((flag) => flag.letter === word[1]) : undefined;
  if (short !== undefined && word.length === 2) {
    return { flag: short, spelling: word, joined: undefined };
  }
  const close = name.length > 3 ? closeLongName(name) : undefined;
  const suggestion = close && `did you mean \`${dashes}${close}\`?`;
  if (short === undefined || word[2] === '=' || (suggestion && short.value === undefined)) {
    const joining = short?.value && `write \`-${short.letter} ${value}\``;
    refuse(
      `unknown flag \`${dashes}${name}\``,
      joining || suggestion || '`neat --help` lists the flags',
    );
  }
  if (suggestion && short.letter === 'o') {
    warnings.push(`\`${word}\` names the output \`${word.slice(2)}\`; ${suggestion}`);
  }
  return { flag: short, spelling: word.slice(0, 2), joined: word.slice(2) };
}

function checkValue({ flag, spelling }: Spelled, value: string): string {
  if (flag.choices !== undefined && !flag.choices.includes(value)) {
    refuse(`unknown ${flag.long} \`${value}\``, `\`${spelling}\` takes ${flag.choices.join(', ')}`);
  }
  if ((flag.value === 'N' || flag.value === 'SECONDS') && !/^\d+$/.test(value)) {
    refuse(`flag \`${spelling}\` expected an integer parameter, not \`${value}\``);
  }
  return value;
}

/** Takes the value from the front of `rest` if it is not joined to the flag. */
function takeValue(spelled: Spelled, rest: string[]): string {
  const { flag, spelling, joined } = spelled;
  if (flag.value === undefined) {
    if (joined === undefined) return '';
    const hint = flag.letter === 'O' ? '`-O` has no levels' : 'write each flag as its own word';
    refuse(`flag \`${spelling}\` expected no parameter`, hint);
  }
  if (joined !== undefined) return checkValue(spelled, joined);
  if (flag.optional === 'joined') return '';
  // `-j` is 4 and leaves the next word alone, while `-jobs` needs it.
  if (flag.optional === 'number' && spelling.length === 2) return '4';
  const next = rest.shift();
  if (next !== undefined && !next.startsWith('-')) return checkValue(spelled, next);
  const joiner = spelling.length === 2 ? '' : '=';
  return refuse(
    `flag \`${spelling}\` is missing its parameter`,
    `write \`${spelling} ${flag.value}\`, or \`${spelling}${joiner}-x\` for one that starts with \`-\``,
  );
}

export function parseArguments(words: readonly string[]): Arguments {
  const parsed = new Arguments();
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') {
      parsed.extra = rest.splice(0);
    } else if (word === '--file-id-pin') {
      // The only flag with two values. It serves Neat 0.7's own bootstrap and has no effect here.
      if (rest.splice(0, 2).length < 2) refuse(`flag \`${word}\` is missing its parameters`);
    } else if (word === '-' || !word.startsWith('-')) {
      parsed.positional.push(word);
    } else {
      const spelled = identify(word, parsed.warnings);
      parsed.add(spelled.flag, takeValue(spelled, rest));
    }
  }
  if (parsed.positional[0] !== 'init' || !words.includes(libraryIb)) return parsed;
  return parseArguments(words.map((word) => (word === libraryIb ? '--lib' : word)));
}

/** neat.ini has a flag a line: a word, and after one space a second word. */
export function wordsOfIni(text: string): string[] {
  return text.split(/\r?\n/).flatMap((line) => {
    const [, flag, value] = /^\s*(\S+)(?: (.+))?/.exec(line) ?? [];
    return [flag, value].filter((word) => word !== undefined);
  });
}
