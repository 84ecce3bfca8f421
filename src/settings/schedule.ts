import { createTask } from 'node-cron';

/** The next time, in milliseconds since 1970, of a cron expression in UTC. Throws if it is malformed or never comes. */
export function nextTime(schedule: string): number {
  const task = createTask(schedule, () => {}, { timezone: 'UTC' });
  try {
    return task.getNextRuns(1)[0].getTime();
  } finally {
    void task.destroy();
  }
}
