import { expect, it } from 'vitest';
import { ReplayBudget } from '../../src/daemon/scheduling/replay-budget.js';
import { TIMING } from '../../src/daemon/timing.js';

const identity = { method: 'layers', methodVersion: 1, spec: { n: 12 } };
const lasting = (seconds) => ({ wallSeconds: seconds, kernelSeconds: seconds });

it.each([1, 4, 12])('replays that are %i times slower take under 2 %% of the time at every moment', (trueSlowdown) => {
  const budget = new ReplayBudget(TIMING.replayShare);
  const spent = { all: 0, replays: 0, lastReplayed: 0 };
  for (let wave = 0; wave < 200; wave++) {
    const jobs = Array.from({ length: 5 }, () => {
      const { seconds, slowdown } = budget.plan(identity, 4) ?? { seconds: 4, slowdown: null };
      budget.reserve({ identity, seconds }, slowdown);
      return { task: { identity, seconds }, slowdown };
    });
    for (const { task, slowdown } of jobs) {
      const replay = slowdown === null ? 0 : trueSlowdown * task.seconds;
      budget.settle(task, slowdown, lasting(task.seconds + replay), replay ? lasting(replay) : undefined);
      spent.all += task.seconds + replay;
      spent.replays += replay;
      if (replay) spent.lastReplayed = task.seconds + replay;
      expect(spent.replays).toBeLessThan(0.02 * spent.all);
    }
  }
  expect(spent.replays).toBeGreaterThan(0.008 * spent.all);
  expect(spent.lastReplayed).toBeCloseTo(4);
});
