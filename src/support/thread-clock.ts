import { existsSync, readFileSync } from 'node:fs';

const SCHEDSTAT = '/proc/thread-self/schedstat';

function seconds({ user, system }: NodeJS.CpuUsage): number {
  return (user + system) / 1e6;
}

function readSchedstat(): number {
  // getrusage makes Linux bring the running thread's total up to date; without it the file lags by up to a tick.
  process.cpuUsage();
  return Number.parseInt(readFileSync(SCHEDSTAT, 'latin1'), 10) / 1e9;
}

/** Processor time of all threads of this process. */
export function processSeconds(): number {
  return seconds(process.cpuUsage());
}

function chooseClock(): () => number {
  if (existsSync(SCHEDSTAT) && readSchedstat() > 0) return readSchedstat;
  const { threadCpuUsage } = process as { threadCpuUsage?: () => NodeJS.CpuUsage };
  if (threadCpuUsage) return () => seconds(threadCpuUsage.call(process));
  // Node 20 outside Linux has no clock per thread. A thread cannot have used more than the time that passed, nor more
  // than its process used, so sleep is never counted, though waiting for a core may be.
  let total = 0;
  let wall = performance.now() / 1000;
  let used = processSeconds();
  return () => {
    const [wallNow, usedNow] = [performance.now() / 1000, processSeconds()];
    total += Math.min(wallNow - wall, usedNow - used);
    [wall, used] = [wallNow, usedNow];
    return total;
  };
}

/** Processor time of the calling thread. Only differences mean anything. */
export const threadSeconds: () => number = chooseClock();
