// Decides what runs next, runs it and saves it. All of that happens in `pump`, which can fail anywhere and be called again.
import { setTimeout as delay } from 'node:timers/promises';
import { type Campaign, countRollback, listCampaigns, setFailure } from '../store/campaigns.js';
import { DamagedStateError, damageOf, isPassingFailure } from '../store/errors.js';
import { getFact } from '../store/facts.js';
import { type Database, reading } from '../store/sqlite.js';
import { ownStream, StaleStreamError } from '../store/streams.js';
import { messageOf } from '../support/errors.js';
import { CampaignRun } from './campaign-run.js';
import type { Log } from './event-log.js';
import { Job } from './job.js';
import { Lane } from './lane.js';
import { Meter } from './meter.js';
import { WorkerPool } from './pool.js';
import { SaveRetries } from './save-retries.js';
import type { Task } from './task.js';
import type { Timing } from './timing.js';

export interface EngineOptions {
  workers: number;
  log: Log;
  timing: Timing;
  /** The module that the worker threads load, if not the usual one. */
  workerFile?: string;
  /** Called after every task, when the engine may have ended. */
  onChange(): void;
}

const MOST_FAILURES = 5;
/** At a stop, estimates are brought up to date for this long at most. */
const LAST_ESTIMATES_MS = 1000;

function nameOf(error: unknown): string {
  return error instanceof Error ? error.name : '';
}

export class Engine {
  readonly meter: Meter;
  readonly retries: SaveRetries;
  /** What ended the engine for good: damaged state, or a fault of the program. */
  fatal: unknown = null;
  /** Set outside working hours. */
  resting = false;
  workers: number;
  private pool: WorkerPool;
  /** The unfinished campaigns that have not failed, by id. */
  private lanes = new Map<number, Lane>();
  private readonly jobs = new Set<Job>();
  private allPaused = false;
  private stopping = false;
  /** Changes when another connection commits; null when the campaigns must be read again anyway. */
  private dataVersion: unknown = null;

  constructor(
    private readonly db: Database,
    private readonly options: EngineOptions,
  ) {
    this.workers = options.workers;
    this.pool = new WorkerPool(options.workers, options.workerFile);
    this.meter = new Meter(options.timing);
    this.retries = new SaveRetries(options.timing, options.log);
  }

  /** Whether every campaign is done or has failed. */
  get hasEnded(): boolean {
    return this.dataVersion !== null && this.lanes.size === 0 && this.jobs.size === 0;
  }

  get stalledCampaigns(): string[] {
    const stalled = [...this.jobs].filter(
      (job) => !job.outcome && job.running.silentTicks >= this.options.timing.stalledTicks,
    );
    return [...new Set(stalled.map(({ lane }) => lane.run.campaign.name))];
  }

  tick(): void {
    for (const { running, outcome } of this.jobs) {
      if (outcome) continue;
      running.tick();
      if (running.silentTicks >= this.options.timing.hungTicks) running.kill();
    }
    this.pump();
  }

  /** Saves what the workers have, and ends them. */
  async stop(): Promise<void> {
    this.stopping = true;
    for (const job of this.jobs) job.running.interrupt();
    const allEnded = Promise.all([...this.jobs].map(({ ended }) => ended));
    await Promise.race([allEnded, delay(this.options.timing.stopWaitMs, null, { ref: false })]);
    for (const job of this.jobs) if (!job.outcome) job.running.kill();
    await allEnded;
    this.retries.skipWait();
    this.pump();
    const deadline = performance.now() + LAST_ESTIMATES_MS;
    this.guarded(() =>
      this.eachLane(({ run }) => run.isEstimateBehind && performance.now() < deadline && run.renewEstimate()),
    );
    await this.pool.close();
  }

  private pump(): void {
    this.guarded(() => {
      this.readCampaigns();
      for (const job of this.jobs) {
        if (job.outcome) this.collect(job);
        else if (!this.mayRun(job.lane) || this.pool.size !== this.workers) job.running.interrupt();
      }
      this.eachLane((lane) => lane.isIdle && this.mayRun(lane) && this.settle(lane));
      this.dispatch();
      this.eachLane((lane) => {
        const atRest = lane.isIdle && !this.mayRun(lane) && lane.run.isEstimateBehind;
        if (!this.stopping && (atRest || lane.run.isEstimateDue())) lane.run.renewEstimate();
      });
      this.retries.succeeded();
    });
  }

  private guarded(work: () => void): void {
    if (this.fatal || this.retries.isWaiting) return;
    try {
      work();
    } catch (error) {
      const damage = damageOf(error);
      if (damage !== null) this.fatal = new DamagedStateError(damage);
      else if (isPassingFailure(error)) this.retries.failed(error);
      else this.fatal = error;
    }
  }

  /** A campaign's own errors stay with that campaign; those of the database concern all. */
  private eachLane(work: (lane: Lane) => unknown, lanes: Iterable<Lane> = this.lanes.values()): void {
    for (const lane of lanes) {
      try {
        work(lane);
      } catch (error) {
        if (damageOf(error) !== null || isPassingFailure(error)) throw error;
        if (error instanceof StaleStreamError) this.dataVersion = null;
        else this.fail(lane, null, error);
      }
    }
  }

  private readCampaigns(): void {
    const dataVersion = this.db.pragma('data_version', { simple: true });
    if (dataVersion === this.dataVersion) return;
    reading(this.db, () => {
      this.allPaused = getFact(this.db, 'paused') !== null;
      this.lanes = new Map(
        listCampaigns(this.db).flatMap((campaign) => this.laneOf(campaign).map((lane) => [campaign.id, lane])),
      );
    });
    this.dataVersion = dataVersion;
  }

  private laneOf(campaign: Campaign): Lane[] {
    const stream = ownStream(this.db, campaign);
    if (!stream || stream.finished || campaign.failure !== null) return [];
    const lane = this.lanes.get(campaign.id);
    if (lane?.run.stream.id === stream.id && lane.run.stream.checksum === stream.checksum) {
      lane.run.campaign = campaign;
      return [lane];
    }
    return [new Lane(new CampaignRun(this.db, campaign, stream), this.leastTurn())];
  }

  private isCurrent(lane: Lane): boolean {
    return this.lanes.get(lane.run.campaign.id) === lane;
  }

  private mayRun(lane: Lane): boolean {
    return this.isCurrent(lane) && !(this.stopping || this.resting || this.allPaused || lane.run.campaign.paused);
  }

  /** Those that may run, the next in turn first. Among equals, the one that has had least in all its life. */
  private queue(): Lane[] {
    return [...this.lanes.values()]
      .filter((lane) => this.mayRun(lane))
      .sort((a, b) => a.turn - b.turn || a.run.stream.coreSeconds - b.run.stream.coreSeconds);
  }

  private leastTurn(): number {
    return this.queue()[0]?.turn ?? 0;
  }

  private settle({ run }: Lane): void {
    run.settle();
    if (!run.stream.finished) return;
    this.lanes.delete(run.campaign.id);
    this.options.log('info', `${run.campaign.name} is done`);
  }

  private dispatch(): void {
    const queue = this.queue();
    if (this.jobs.size === 0 && (queue.length === 0 || this.pool.size !== this.workers)) {
      void this.pool.close();
      this.pool = new WorkerPool(this.workers, this.options.workerFile);
    }
    if (queue.length === 0 || this.pool.size !== this.workers) return;
    // No campaign may fall further behind than this while it is paused or has too few chains to use its share.
    const floor = queue[queue.length - 1].turn - 4 * this.workers * this.options.timing.longestTaskSeconds;
    for (const lane of this.lanes.values()) lane.catchUp(floor);
    while (this.jobs.size < this.workers) {
      const before = this.jobs.size;
      this.eachLane((lane) => this.jobs.size === before && this.startJob(lane, queue.length), this.queue());
      if (this.jobs.size === before) return;
    }
  }

  private startJob(lane: Lane, campaigns: number): void {
    const { seconds, replayed } = this.meter.nextTask();
    // Other campaigns fill the workers at the end of a round, so with many there is no need to cut rounds finely.
    const task = lane.takeTask(seconds, Math.min(this.workers, Math.ceil((2 * this.workers) / campaigns)));
    if (!task) return;
    if (replayed) this.meter.spendOnReplay(task.seconds);
    const job = new Job(this.pool, lane, task, replayed);
    this.jobs.add(job);
    void job.ended.then(() => {
      this.pump();
      this.options.onChange();
    });
  }

  private collect(job: Job): void {
    const { lane, task, outcome } = job;
    if (outcome && 'result' in outcome) {
      if (this.isCurrent(lane)) this.eachLane(() => lane.save(task, outcome.result), [lane]);
      this.meter.count(outcome.result);
      if (job.replayed) this.meter.spendOnReplay(outcome.result.wallSeconds / 2 - task.seconds);
    } else if (nameOf(outcome?.error) === 'DamagedStateError') {
      // The worker found a checkpoint that fails its checksum. If the fault lies on the disk, this finds it again.
      this.eachLane(() => lane.run.renewEstimate(), [lane]);
      this.fail(lane, task, outcome?.error);
    } else if (!this.stopping) {
      this.fail(lane, task, outcome?.error);
    }
    lane.drop(task);
    this.jobs.delete(job);
  }

  private fail(lane: Lane, task: Task | null, error: unknown): void {
    if (!this.isCurrent(lane)) return;
    const { campaign } = lane.run;
    const cause = nameOf(error) === 'AbortError' ? 'a worker stopped answering' : messageOf(error);
    if (nameOf(error) === 'InvariantError') {
      countRollback(this.db, campaign);
      this.options.log('error', `${campaign.name} rolled back to its checkpoint, as a self-check failed: ${cause}`);
    } else {
      this.options.log('warning', `${campaign.name} goes on from its checkpoint after a failure: ${cause}`);
    }
    if (lane.countFailure(task) < MOST_FAILURES) return;
    setFailure(this.db, campaign, cause);
    this.lanes.delete(campaign.id);
    this.options.log(
      'error',
      `${campaign.name} failed ${MOST_FAILURES} times in a row and waits for "dedekind resume": ${cause}`,
    );
  }
}
