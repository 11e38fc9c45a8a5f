// Versions and requirements on them. These rules are not semver's: `^0.1.0` admits 0.9.0.

/** `1.2.3`, as it stands in a tag after the `v`. */
export type Version = string;

export function isVersion(text: string): boolean {
  return /^\d+\.\d+\.\d+$/.test(text);
}

function partsOf(version: string): number[] {
  return [...version.split('.').map(Number), 0, 0].slice(0, 3);
}

/** Negative if `a` is older. Missing parts are 0. */
export function compareVersions(a: string, b: string): number {
  const right = partsOf(b);
  const differences = partsOf(a).map((part, index) => part - right[index]);
  return differences.find((difference) => difference !== 0) ?? 0;
}

export interface Specification {
  readonly text: string;
  admits(version: Version): boolean;
}

export const anyVersion: Specification = { text: '*', admits: () => true };

/** Stands in the place of a requirement: the source is a folder, and is built as it is. */
export const folderRequirement = 'folder';

type Test = (version: Version) => boolean;

function parseRequirement(word: string): Test | undefined {
  if (word === '*') return () => true;
  const [, operator, bound] = /^(=|>=?|<=?|\^)(\d+(?:\.\d+){0,2})$/.exec(word) ?? [];
  if (operator === undefined || bound === undefined) return undefined;
  return (version) => {
    const order = compareVersions(version, bound);
    if (operator === '^') return order >= 0 && partsOf(version)[0] === partsOf(bound)[0];
    return operator.includes(order === 0 ? '=' : order < 0 ? '<' : '>');
  };
}

/** Requirements separated by spaces, all of which must hold. */
export function parseSpecification(text: string): Specification | undefined {
  if (text === folderRequirement) return { ...anyVersion, text };
  const tests = text.trim().split(/ +/).map(parseRequirement);
  if (!tests.every((test) => test !== undefined)) return undefined;
  return { text, admits: (version) => tests.every((test) => test(version)) };
}
