import { isatty } from 'node:tty';
import type { Command } from 'commander';
import { type DaemonResult, runDaemon } from '../../daemon/daemon.js';
import { hasState } from '../../daemon/service/existing-state.js';
import { Watchdog } from '../../daemon/service/watchdog.js';
import { readSnapshot } from '../../store/reader.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { parseDuration } from '../../support/parse.js';
import { outliveTerminal } from '../../support/terminal-exit.js';
import { parseWorkers, withWorkers } from '../campaign-options.js';
import { DaemonConsole } from '../daemon-console.js';
import { EXIT_STATUS } from '../exit-status.js';
import { type CommonOptions, describe, note, print } from '../output.js';
import { reportProgress } from '../progress-reports.js';
import { stopOnSignals } from '../signals.js';
import { statusText } from '../status-text.js';

interface Options extends CommonOptions {
  workers?: string;
  untilDone?: boolean;
  maxTime?: string;
  dashboard?: boolean;
  existing?: boolean;
}

/** Polled, since a single timer cannot wait longer than 24 days. */
function stopAfter(seconds: number, stop: AbortController): void {
  setInterval(() => process.uptime() >= seconds && stop.abort(), 100).unref();
}

function exitStatus({ unfinished, failed }: DaemonResult): number {
  if (unfinished.length > 0) return EXIT_STATUS.unfinished;
  return failed.length > 0 ? EXIT_STATUS.failure : 0;
}

async function run(options: Options): Promise<void> {
  const folder = resolveStateFolder(options.state);
  const workers = parseWorkers(options.workers);
  const stop = stopOnSignals();
  if (options.maxTime !== undefined) stopAfter(parseDuration('--max-time', options.maxTime), stop);
  if (options.existing && !hasState(folder)) {
    note(`dedekind: there is no state in ${folder}, and none is created: is its disk mounted?`);
    process.exitCode = EXIT_STATUS.unfinished;
    return;
  }
  // Months of work do not end with the terminal that started them.
  outliveTerminal();
  const output = new DaemonConsole();
  const watchdog = new Watchdog(output.writeLine);
  const onReady = (): void => {
    watchdog.ready();
    reportProgress(folder, output, stop.signal);
    if (!(options.dashboard && process.stdin.isTTY && process.stdout.isTTY)) return;
    output.openDashboard(
      folder,
      () => stop.signal.aborted || note('The daemon goes on in this terminal. Ctrl-C saves and stops it.'),
    );
  };
  const untilDone = options.untilDone === true;
  const result = await runDaemon({
    folder,
    workers,
    untilDone,
    signal: stop.signal,
    writeLine: output.writeLine,
    onReady,
    onAlive: () => watchdog.beat(),
  }).finally(() => {
    stop.abort();
    return output.closeDashboard();
  });
  if (untilDone) process.exitCode = exitStatus(result);
  if (untilDone || options.json || isatty(1)) {
    const snapshot = readSnapshot(folder);
    print(options, snapshot, () => statusText(snapshot));
  }
}

export function define(command: Command): void {
  withWorkers(command)
    .option(
      '--until-done',
      'exit when every campaign has ended: 0 if all are done, 1 if one failed, 75 if stopped before',
    )
    .option('--max-time <time>', 'save and stop after this long by the clock')
    .option('--existing', 'exit with 75 if the folder holds no state, as before its disk is mounted')
    .option('--dashboard', 'on a terminal, show the dashboard over the daemon')
    .action(run);
  describe(command, 'Run the daemon; with nothing ever queued, on the default plan', [
    'run',
    'run --workers 4 --dashboard',
    'run --until-done --max-time 8h',
  ]);
}
