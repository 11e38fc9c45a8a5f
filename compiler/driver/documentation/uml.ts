// `-uml`: the inheritance graph for Graphviz.

import type { Program } from '../../check/typed/program.ts';

function nodeName(name: string): string {
  const reserved = /^(node|edge|graph|digraph|subgraph|strict)$/i.test(name);
  return reserved || /\W/.test(name) ? JSON.stringify(name) : name;
}

export function inheritanceGraph(program: Program): string {
  const edges = program.modules
    .flatMap((module) => module.classes())
    .flatMap(({ name, base, interfaces }) =>
      [...(base ? [base] : []), ...interfaces].map(
        (parent) =>
          `  ${nodeName(parent.name)} -> ${nodeName(name)} [dir=back, arrowhead=empty];\n`,
      ),
    );
  return `Digraph G {\n${[...new Set(edges)].join('')}}\n`;
}
