/** Declarations that are the same in every program that needs them, and what they mean. */
import { wrap } from '../tables/scalars.ts';
import type { Callable, Types } from './context.ts';
import { asScalar, callDelegate, type Value } from './model/memory.ts';
import { int } from './types.ts';

/** Each with what shows that a program uses it. A piece may use those before it. */
const pieces: readonly (readonly [RegExp, string])[] = [
  [/\.(map|filter)\(/, 'import std.algorithm;'],
  [/print/, 'import std.stdio;'],
  [/Thread/, 'import std.thread;'],
  [/Closure/, 'alias Closure = int delegate(int);'],
  [/Step/, 'alias Step = int delegate!(int);'],
  [/Failure/, 'class Failure __errorclass { this() { } }'],
  [
    /Token/,
    `struct Token {
int id, generation;
this(Token other) { id = other.id; generation = other.generation + 1; print("+$id.$generation"); }
~this() { print("-$id.$generation"); }
}`,
  ],
  [/adder\(/, 'Closure adder(int amount) => new n => n + amount;'],
  [/twice\(/, 'int twice(F)(F step, int n) => step(step(n));'],
  [/repeat\(/, 'int repeat(Step step, int n) => step(step(n));'],
  // No optimizer knows that `rand` is never negative.
  [/opaque\(/, 'extern(C) int rand();\nint opaque(int n) => n if rand() >= 0 else 0;'],
  [
    /onThreads\(/,
    `class Worker : Thread {
mut Closure job;
int argument, rounds;
mut int sum;
Semaphore done;
this(this.job, this.argument, this.rounds) { super(); done = new Semaphore(0); start; }
override void run() { for (_ in 0 .. rounds) sum += job(argument); job = null; done.release; }
}
int onThreads(Closure job, int argument, int threads, int rounds) {
mut Worker[] workers;
for (_ in 0 .. threads) workers ~= new Worker(job, argument, rounds);
mut int sum;
for (worker in workers) { worker.done.acquire; sum += worker.sum; }
return sum;
}`,
  ],
];

export function supportFor(source: string): string {
  return pieces.reduceRight(
    (support, [use, text]) => (use.test(support + source) ? `${text}\n${support}` : support),
    '',
  );
}

export function adderOf({ closure }: Types): Callable {
  return {
    name: 'adder',
    parameters: [{ name: 'amount', type: int }],
    result: closure,
    fallible: false,
    invoke: ({ memory }, [amount]) => {
      const add = (n: Value) => wrap('int', BigInt(asScalar(n)) + BigInt(asScalar(amount)));
      return memory.allocate({ items: [], call: add });
    },
  };
}

export function repeaterOf({ step }: Types): Callable {
  return {
    name: 'repeat',
    parameters: [
      { name: 'step', type: step },
      { name: 'n', type: int },
    ],
    result: int,
    fallible: false,
    invoke: (_, [delegate, n]) => callDelegate(delegate, callDelegate(delegate, n)),
  };
}
