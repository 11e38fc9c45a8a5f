// Whole debug builds, against the same programs in C, C++ and D.

import { findProgram } from '../../compiler/system/processes.ts';
import { classProject, languages } from './classes/project.ts';
import { project, singleFile } from './programs.ts';
import { clang, medians, neat, processorTime, report, run, salt, write } from './timing.ts';

/** The size of the class-heavy project. Its twin in C++ takes the better part of a minute. */
export const classLines = Number(process.env.NEAT_BENCH_LINES ?? 30_000);

export function expectSameOutput(...executables: string[]): void {
  const outputs = new Set(executables.map((executable) => run(executable)));
  if (outputs.size > 1) throw new Error('the twins print different results');
}

export function flatBuilds(): void {
  for (const lines of [0, 2000, 20_000]) {
    // The clock ticks only every 10 ms, so a round takes the mean of several short builds.
    const builds = lines < 10_000 ? 5 : 1;
    const [ours, theirs] = medians(() => {
      const totals = [0, 0];
      for (let build = 0; build < builds; build++) {
        write([
          ['app.nt', singleFile('neat', lines, salt * builds + build)],
          ['twin.c', singleFile('c', lines, salt * builds + build)],
        ]);
        totals[0] += processorTime(neat, ['app.nt']);
        totals[1] += processorTime(clang, ['-O0', 'twin.c']);
        expectSameOutput('./app', './a.out');
      }
      return totals.map((total) => total / builds);
    });
    report(`${lines ? `${lines} lines` : 'hello world'}, against clang -O0`, ours, theirs);
  }
}

export function classBuilds(): void {
  const clangForCpp = findProgram('clang++-19') ?? 'clang++';
  const dFlags = ['-i', '-singleobj', '-preview=shortenedMethods'];
  const [ours, cpp, d] = medians(() => {
    for (const language of languages) write(classProject(language, classLines, salt));
    const times = [
      processorTime(neat, ['app.nt']),
      processorTime(clangForCpp, ['-std=c++20', '-O0', 'app.cpp', '-o', 'app-cpp']),
      processorTime('ldc2', [...dFlags, 'app.d', '-of=app-d']),
    ];
    expectSameOutput('./app', './app-cpp', './app-d');
    return times;
  });
  report(`${classLines} class-heavy lines, against clang++ -O0`, ours, cpp);
  report('against ldc2', ours, d);
}

export function classCheck(): void {
  const [classes, flat] = medians(() =>
    [classProject('neat', classLines, salt), project(classLines / 400, classLines, salt)].map(
      (files) => {
        write(files);
        return processorTime(neat, ['check', 'app.nt']);
      },
    ),
  );
  report(`check of ${classLines} class-heavy lines, against flat ones`, classes, flat);
}
