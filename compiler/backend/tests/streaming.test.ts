import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import t from 'tap';
import { inScratchFolder } from './native.ts';
import { neat } from './neat.ts';

t.setTimeout(600_000);

const partCount = 2400;

/** It names overloads, tables, routines and texts both before and after they are defined. */
function part(index: number): string {
  return `
class Part${index} : Part {
    this() { }
    override int weigh(int[] values) {
        mut int total = measure${index}("part") + measure${index}(${index});
        for (value in values) total += value;
        return total;
    }
}
int measure${index}(string text) {
    return cast(int) text.length;
}
int measure${index}(int number) {
    if (number < 0) print("part ${index} has no business with the negative number $number, of all");
    return number - ${index};
}`;
}

const indexes = [...new Array(partCount).keys()];
const source = `module large;
abstract class Part { abstract int weigh(int[] values); }
${indexes.map(part).join('')}
void main() {
    mut Part[] parts;
    ${indexes.map((index) => `parts ~= new Part${index};`).join('\n')}
    mut int total;
    for (part in parts) total += part.weigh([1, 2, 3]);
    print("$total");
}
`;

t.test('a program that is printed a function at a time links from several units', async (t) => {
  inScratchFolder((cwd) => {
    writeFileSync(join(cwd, 'large.nt'), source);
    // An argument for LLVM keeps the units from coming out of the cache.
    const { stdout, stderr } = neat(cwd, 'large.nt', '-v', '--time', '--llvm-args=-fast-isel');
    t.match(stderr, 'lower and print');
    t.ok(stdout.split('-x ir').length > 2, 'clang runs more than once');
    t.equal(execaSync(join(cwd, 'large')).stdout, `${partCount * 10}`);
  });
});
