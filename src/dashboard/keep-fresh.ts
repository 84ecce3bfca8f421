import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import { processSeconds } from '../support/thread-clock.js';
import type { Controller } from './controller.js';

const SHORTEST_SECONDS = 2;
const LONGEST_SECONDS = 20;
const SHARE_OF_CORE = 0.015;

/** Refreshes until `stop`: less often where a large terminal or many campaigns would take time from the daemon. */
export async function keepFresh(controller: Controller, stop: AbortSignal): Promise<void> {
  let seconds = SHORTEST_SECONDS;
  while (await delay(1000 * seconds, true, { signal: stop }).catch(() => false)) {
    const before = processSeconds();
    controller.refresh();
    // React draws in between.
    await nextTurn();
    seconds = Math.min(LONGEST_SECONDS, Math.max(SHORTEST_SECONDS, (processSeconds() - before) / SHARE_OF_CORE));
  }
}
