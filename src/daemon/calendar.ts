// When chores fall due. node-cron forgets all at a stop and trusts the wall clock, so the next due times are saved as well.
import { createTask, type ScheduledTask } from 'node-cron';
import { getFact, setFact } from '../store/facts.js';
import type { Database } from '../store/sqlite.js';

/** A larger step between the wall clock and the monotonic one means that the clock was set, or the machine slept. */
const CLOCK_JUMP_MS = 5000;
/** A busy or frozen daemon runs a chore late rather than not at all. */
const LATENESS_MS = 86_400_000;

interface Appointment {
  schedule: string;
  task: ScheduledTask;
}

const clockOffset = (): number => Date.now() - performance.now();

export class Calendar<Chore extends string> {
  /** In the order in which they fell due. However many slots were missed, a chore is here once. */
  readonly due = new Set<Chore>();
  private readonly appointments = new Map<Chore, Appointment>();
  private offset = clockOffset();

  constructor(private readonly db: Database) {}

  /** Keeps node-cron in step with the schedules (null for never) and with the clock. */
  follow(schedules: Readonly<Record<Chore, string | null>>): void {
    if (Math.abs(clockOffset() - this.offset) > CLOCK_JUMP_MS) this.close();
    this.offset = clockOffset();
    for (const [chore, schedule] of Object.entries(schedules) as [Chore, string | null][]) {
      const present = this.appointments.get(chore);
      if ((present?.schedule ?? null) === schedule) continue;
      void present?.task.destroy();
      this.appointments.delete(chore);
      if (schedule !== null) this.appoint(chore, schedule);
    }
  }

  private appoint(chore: Chore, schedule: string): void {
    const markDue = (): void => void this.due.add(chore);
    const task = createTask(schedule, markDue, { timezone: 'UTC', missedExecutionTolerance: LATENESS_MS });
    task.on('execution:missed', markDue);
    void task.start();
    this.appointments.set(chore, { schedule, task });
    const saved = getFact(this.db, `due:${chore}`);
    if (saved !== null && saved <= Date.now()) markDue();
    else this.saveNextTime(chore);
  }

  /** Once a chore has been done. One that a kill cuts short is thus due again at the next start. */
  saveNextTime(chore: Chore): void {
    setFact(this.db, `due:${chore}`, this.appointments.get(chore)?.task.getNextRuns(1)[0]?.getTime() ?? null);
  }

  close(): void {
    for (const { task } of this.appointments.values()) void task.destroy();
    this.appointments.clear();
  }
}
