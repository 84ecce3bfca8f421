// Which tasks are done twice. A replay runs on WebAssembly, so one of native work takes several times as long as its task.
import { activeBackend } from '../../kernels/backend.js';
import type { Task, TaskResult } from '../workers/task.js';

/** Assumed of native work until a replay has been timed. */
const FIRST_SLOWDOWN = 8;
/** So that one disturbed timing cannot shrink the next replayed task to nothing. */
const MOST_SLOWDOWN = 30;

type Identity = Task['identity'];

const kindOf = ({ method, methodVersion, spec }: Identity): string => `${method} ${methodVersion} ${spec.n}`;

export class ReplayBudget {
  /** Seconds of replay that the work so far has earned. */
  private credit = 0;
  private readonly slowdowns = new Map<string, number>();

  constructor(private readonly share: number) {}

  /**
   * The length of the next task, and how many times longer its replay will take; null if it gets no replay. The two
   * together take `seconds`, so that a kill still loses no more than one task's worth.
   */
  plan(identity: Identity, seconds: number): { seconds: number; slowdown: number } | null {
    const slowdown = this.slowdowns.get(kindOf(identity)) ?? (activeBackend() === 'wasm' ? 1 : FIRST_SLOWDOWN);
    const shortened = seconds / (1 + slowdown);
    return this.credit >= slowdown * shortened ? { seconds: shortened, slowdown } : null;
  }

  /** A replay is paid for in advance, so that one credit does not start a replay on every worker. */
  reserve(task: Task, slowdown: number | null): void {
    this.credit -= task.seconds * (slowdown ?? 0);
  }

  /** Puts the true time in place of what was reserved. `result` includes the replay. */
  settle(task: Task, slowdown: number | null, result: TaskResult, replay?: TaskResult): void {
    this.credit += this.share * result.wallSeconds + task.seconds * (slowdown ?? 0) - (replay?.wallSeconds ?? 0);
    if (!replay || result.kernelSeconds <= replay.kernelSeconds) return;
    const measured = replay.kernelSeconds / (result.kernelSeconds - replay.kernelSeconds);
    this.slowdowns.set(kindOf(task.identity), Math.min(MOST_SLOWDOWN, Math.max(1, measured)));
  }
}
