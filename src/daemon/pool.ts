import { Piscina } from 'piscina';
import { packagePath } from '../support/package.js';
import { HEARTBEAT, INTERRUPT, type SharedTask, type Task, type TaskResult } from './task.js';

/** A task on a worker thread. */
export class RunningTask {
  readonly result: Promise<TaskResult>;
  private readonly control = new Int32Array(new SharedArrayBuffer(8));
  private readonly killer = new AbortController();
  private lastHeartbeat = 0;
  silentTicks = 0;

  constructor(pool: Piscina<SharedTask, TaskResult>, task: Task) {
    this.result = pool.run({ ...task, control: this.control }, { signal: this.killer.signal });
  }

  /** Asks the worker to hand in what it has. */
  interrupt(): void {
    Atomics.store(this.control, INTERRUPT, 1);
  }

  get interrupted(): boolean {
    return Atomics.load(this.control, INTERRUPT) !== 0;
  }

  /** Ends the thread, which the pool replaces. The result is rejected with an `AbortError`. */
  kill(): void {
    this.killer.abort();
  }

  tick(): void {
    const heartbeat = Atomics.load(this.control, HEARTBEAT);
    this.silentTicks = heartbeat === this.lastHeartbeat ? this.silentTicks + 1 : 0;
    this.lastHeartbeat = heartbeat;
  }
}

/** Threads are started by the first task, so that a daemon with nothing to do holds none. */
export class WorkerPool {
  private pool: Piscina<SharedTask, TaskResult> | null = null;

  constructor(
    readonly size: number,
    private readonly workerFile: string = packagePath('dist/daemon/worker.js'),
  ) {}

  start(task: Task): RunningTask {
    this.pool ??= new Piscina<SharedTask, TaskResult>({
      filename: this.workerFile,
      minThreads: this.size,
      maxThreads: this.size,
      // Flags of a program that embeds the library, such as --input-type, would stop the worker from loading.
      execArgv: [],
      // Workers keep next to nothing on the heap, and V8's default would let each hold tens of MB of garbage.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
      // An error outside a task costs no work, and one that persists fails the next task.
    }).on('error', () => {});
    return new RunningTask(this.pool, task);
  }

  async close(): Promise<void> {
    const { pool } = this;
    this.pool = null;
    await pool?.destroy();
  }
}
