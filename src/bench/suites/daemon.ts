import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type DaemonResult, runDaemon } from '../../daemon/daemon.js';
import { NO_LIMITS } from '../../store/campaigns.js';
import { changeState } from '../../store/database.js';
import { addCampaign, campaignRequest } from '../../store/queue.js';
import { readSnapshot } from '../../store/reader.js';
import { packagePath } from '../../support/package.js';
import { processSeconds } from '../../support/thread-clock.js';
import { folderBytes } from '../folder-size.js';
import { simulateYear } from '../simulated-year.js';
import type { BenchRow, BenchSuite } from '../suite.js';

const PLAN_SECONDS = 180;
const SCALING_SECONDS = 20;
const MEGABYTE = 1e6;

async function work(
  folder: string,
  workers: number,
  seconds: number,
  everySecond: () => void = () => {},
): Promise<DaemonResult> {
  const signal = AbortSignal.timeout(Math.ceil(1000 * seconds));
  const running = runDaemon({ folder, workers, untilDone: false, signal, writeLine: () => {} });
  const watcher = setInterval(everySecond, 1000);
  return await running.finally(() => clearInterval(watcher));
}

function statusSeconds(folder: string): number {
  const started = performance.now();
  execFileSync(process.execPath, [packagePath('dist/cli/main.js'), 'status', '--state', folder]);
  return (performance.now() - started) / 1000;
}

async function* defaultPlanRows(folder: string, seconds: number): AsyncIterable<BenchRow> {
  const [started, usedBefore] = [performance.now(), processSeconds()];
  let firstFigures: number | null = null;
  let resident = 0;
  const { kernelSeconds } = await work(folder, 2, seconds, () => {
    resident = Math.max(resident, process.memoryUsage.rss());
    if (firstFigures !== null || readSnapshot(folder).campaigns.some(({ estimate }) => estimate === null)) return;
    firstFigures = (performance.now() - started) / 1000;
  });
  const note = `over its first ${seconds} s, on 2 workers`;
  const late = firstFigures === null ? { note: 'not reached in this run' } : { target: { atMost: 180 } };
  yield { name: 'default plan: every first figure', value: firstFigures ?? seconds, unit: 's', ...late };
  yield {
    name: 'default plan: in the kernels',
    value: (100 * kernelSeconds) / (processSeconds() - usedBefore),
    unit: '%',
    target: { atLeast: 95 },
    note,
  };
  yield { name: 'default plan: peak memory', value: resident / MEGABYTE, unit: 'MB', target: { atMost: 400 } };
}

function* yearRows(folder: string): Iterable<BenchRow> {
  const logBytes = simulateYear(folder, 61);
  yield {
    name: 'after a year: state and backups',
    value: folderBytes(folder) / MEGABYTE,
    unit: 'MB',
    target: { atMost: 500 },
  };
  yield { name: 'after a year: log', value: logBytes / MEGABYTE, unit: 'MB', target: { atMost: 1 } };
  yield { name: 'after a year: status', value: statusSeconds(folder), unit: 's', target: { atMost: 1 } };
}

async function scalingRow(root: string, seconds: number): Promise<BenchRow> {
  const steps: number[] = [];
  for (const workers of [1, 2]) {
    const folder = join(root, `workers-${workers}`);
    changeState(folder, (db) =>
      addCampaign(db, campaignRequest({ n: 12, method: 'layers', seed: '1', limits: NO_LIMITS })),
    );
    await work(folder, workers, seconds);
    steps.push(Number(readSnapshot(folder).campaigns[0].steps));
  }
  return {
    name: '2 workers against 1',
    value: steps[1] / steps[0],
    unit: 'times',
    target: { atLeast: 1.9 },
    note: `layers 12 alone, ${seconds} s each`,
  };
}

export const suite: BenchSuite = {
  summary: "the daemon's overhead, scaling, memory and disk use",
  byDefault: true,
  async *run({ scale }) {
    const root = mkdtempSync(join(tmpdir(), 'dedekind-bench-'));
    try {
      yield* defaultPlanRows(join(root, 'plan'), PLAN_SECONDS * scale);
      yield* yearRows(join(root, 'plan'));
      yield await scalingRow(root, SCALING_SECONDS * scale);
    } finally {
      rmSync(root, { recursive: true, force: true });
    }
  },
};
