import { availableParallelism } from 'node:os';
import type { WorkingHours } from './working-hours.js';

export interface BackupSettings {
  /** A cron expression, in UTC; null for no scheduled backups. */
  schedule: string | null;
  keep: number;
  /** Null for `backups` in the state folder. */
  folder: string | null;
}

export interface Settings {
  /** Null for the cores that the process may use. */
  workers: number | null;
  /** Null for always. */
  hours: WorkingHours | null;
  backups: BackupSettings;
}

export const MOST_WORKERS = 1024;

export const DEFAULT_SETTINGS: Readonly<Settings> = {
  workers: null,
  hours: null,
  backups: { schedule: '0 */6 * * *', keep: 3, folder: null },
};

export function defaultWorkers(): number {
  return Math.min(MOST_WORKERS, availableParallelism());
}
