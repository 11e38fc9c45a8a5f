// Each edit leaves a copy of its file behind. This process allocates so little else that V8 would
// let a gigabyte of them gather before its first full collection.

import v8 from 'node:v8';
import vm from 'node:vm';

/** In bytes and in milliseconds. */
const allowance = 16 * 2 ** 20;
const interval = 500;

export function collectGarbageRegularly(): void {
  v8.setFlagsFromString('--expose-gc');
  const collect: () => void = vm.runInNewContext('gc');
  const used = () => v8.getHeapStatistics().used_heap_size;
  let alive = used();
  setInterval(() => {
    if (used() < alive + allowance) return;
    collect();
    alive = used();
  }, interval);
}
