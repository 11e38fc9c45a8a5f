import t from 'tap';
import { parseText } from '../../syntax/tests/parsing.ts';
import { changesBetween } from '../rebuild/changes.ts';
import { declarationsOf } from '../rebuild/outline.ts';

const sample = `module sample;
public import one : a, b;
private abstract class Failure __errorclass {
    private mut int code, more;
    protected abstract int kind(mut int by = 1);
    private static int count() => 0;
    private this(this.code) { }
    private T same(T)(T value) => value;
    private alias Code = nullable Failure;
    private import two;
}
final class Fatal __errorclass : Failure, Named { override int kind(mut int by) => -by; }
private class Box(T) { private mut T item; }
private interface Named : Base { string name(); }
private struct Point { private int x = -1, y; private static auto origin() => 0; ~this() { } }
private union Bits { int mut[] words; }
private enum Color { red, green }
private alias Pair(T) = (T first, T second);
private extern(C) int printf(char* format, ...);
private extern(C) int* errors;
version (linux) { private int system() => -1; } else { int system() => 2; }
unittest { !true; }
`;

function outlined(text: string) {
  const { module, diagnostics } = parseText(text);
  const parsed = { file: module.file, declarations: declarationsOf(module), macroTokens: [] };
  return diagnostics.some(({ severity }) => severity === 'error') ? undefined : parsed;
}

t.test('no word of a file is outside of what a rebuild compares', async (t) => {
  const before = outlined(sample);
  t.strictSame([...changesBetween(before, before)], []);
  const unnoticed = [];
  let tried = 0;
  for (const { 0: token, index } of sample.matchAll(/\w+|\S/g)) {
    // Spaces keep all else in its place.
    const blank = ' '.repeat(token.length);
    const after = outlined(sample.slice(0, index) + blank + sample.slice(index + token.length));
    if (!after) continue;
    tried++;
    const changes = [...changesBetween(before, after)].filter(([change]) => change !== 'moved');
    if (changes.length === 0) unnoticed.push(`${token} at ${index}`);
  }
  t.strictSame(unnoticed, []);
  t.ok(tried > 30);
});
