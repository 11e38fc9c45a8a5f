import { join } from 'node:path';
import { ownCorpus } from '../project.ts';
import { machineTables } from './machine.ts';
import { machineVectorTables } from './machine-vectors.ts';
import { operatorTables } from './operators.ts';
import { renderTable } from './table.ts';

export const tableFolder = join(ownCorpus, 'operations');

/** The content of each file that belongs in the folder of the tables, by its name. */
export function tableFiles(): Map<string, string> {
  const files = new Map<string, string>();
  for (const table of [...operatorTables(), ...machineTables(), ...machineVectorTables()]) {
    const { source, output } = renderTable(table);
    files.set(`${table.name}.nt`, source).set(`${table.name}.out`, output);
  }
  return files;
}
