// The twin of `workloads.nt` for Node, with the same arguments and output.
import { readFileSync } from 'node:fs';

const [rounds, task, file, source] = process.argv.slice(2);
const text = readFileSync(file, 'utf8');
const [, flags = '', body] = /^(?:\(\?([im])\))?(.*)$/.exec(source ?? '');
const pattern = new RegExp(body, task === 'test' ? flags : `g${flags}`);
const lines = task === 'test' ? text.trimEnd().split('\n') : [];
const customers = task === 'toJson' ? JSON.parse(text) : [];

// A string is measured in bytes, which also makes V8 join its pieces, as any use of it would.
const work = {
  fromJson: () => JSON.parse(text).length,
  toJson: () => Buffer.byteLength(JSON.stringify(customers)),
  replace: () => Buffer.byteLength(text.replace(pattern, '<$&>')),
  split: () => text.split(pattern).length,
  test: () => lines.reduce((total, line) => total + Number(pattern.test(line)), 0),
  find() {
    let total = 0;
    for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
      total += found[found.length - 1].length;
    }
    return total;
  },
}[task];

let result;
for (let round = 0; round < Number(rounds); round++) {
  const start = process.cpuUsage();
  result = work();
  const { user, system } = process.cpuUsage(start);
  console.log((user + system) / 1e6);
}
console.log(result);
