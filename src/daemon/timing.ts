/** The daemon's pace. None of it bears on a result. */
export interface Timing {
  /** Between looks at the database, the settings and the workers. */
  tickMs: number;
  /** The first tasks are short, so that a daemon that is killed again and again still gets somewhere. */
  firstTaskSeconds: number;
  /** While a campaign is young. Later its tasks grow up to the setting `checkpoint_seconds`. */
  longestTaskSeconds: number;
  /** Ticks, not seconds, so that a frozen or sleeping machine does not make workers look dead. */
  stalledTicks: number;
  hungTicks: number;
  /** How long a stop waits for workers to hand in their work. */
  stopWaitMs: number;
  /** How long it then spends on bringing estimates up to date. */
  lastEstimatesMs: number;
  firstRetryMs: number;
  longestRetryMs: number;
  /** Until a failed campaign is tried again. */
  firstChanceMs: number;
  longestChanceMs: number;
  /** How long the command of `[notify]` may take. */
  noticeWaitMs: number;
  /** The first time for which repeats of a notice are held back. */
  firstQuietMs: number;
  /** The share of the workers' time that goes into doing work again and comparing it. */
  replayShare: number;
}

export const TIMING: Readonly<Timing> = {
  tickMs: 250,
  firstTaskSeconds: 0.25,
  longestTaskSeconds: 4,
  stalledTicks: 40,
  hungTicks: 240,
  stopWaitMs: 2500,
  lastEstimatesMs: 1000,
  firstRetryMs: 500,
  longestRetryMs: 60_000,
  firstChanceMs: 60_000,
  longestChanceMs: 6 * 3_600_000,
  noticeWaitMs: 300_000,
  firstQuietMs: 600_000,
  replayShare: 0.01,
};
