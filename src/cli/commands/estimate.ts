import type { Command } from 'commander';
import { DEFAULT_ESTIMATE_SECONDS, runEstimate } from '../../daemon/estimate.js';
import { proveKernels } from '../../methods/proven-kernels.js';
import { BEST_METHOD, chooseMethod, costOf, findMethod } from '../../methods/registry.js';
import type { RunRecord } from '../../results/records.js';
import { defaultWorkers } from '../../settings/defaults.js';
import type { CampaignRequest } from '../../store/queue.js';
import { parseCount, parseSizes } from '../../support/parse.js';
import { formatDuration } from '../../terminal/numbers.js';
import type { CampaignOptions } from '../campaign-options.js';
import { parseRequests, parseWorkers, withLimits, withMethod, withWorkers } from '../campaign-options.js';
import { EXIT_STATUS } from '../exit-status.js';
import { type CommonOptions, describe, note, print, showProgress } from '../output.js';
import { headline, recordText } from '../record-text.js';
import { stopOnSignals } from '../signals.js';

interface Options extends CommonOptions, CampaignOptions {
  workers?: string;
}

const FAR_CHEAPER = 100;

function noteCheaperMethod({ n, method, methodVersion }: CampaignRequest): void {
  const best = chooseMethod(BEST_METHOD, undefined, n);
  const times = costOf(findMethod(method, methodVersion), n) / costOf(best, n);
  if (!(times > FAR_CHEAPER && Number.isFinite(times))) return;
  // A refusal is the only line that a command prints.
  proveKernels([findMethod(method, methodVersion)]);
  const rounded = Number(times.toPrecision(1)).toLocaleString('en-US');
  note(`At n = ${n}, --method ${best.name} reaches the same error about ${rounded} times sooner than ${method}.`);
}

function estimateOne(request: CampaignRequest, workers: number, signal: AbortSignal): Promise<RunRecord> {
  return runEstimate(request, {
    workers,
    signal,
    onProblem: note,
    onProgress: (soFar, progress) =>
      showProgress(`${Math.floor(100 * (progress ?? 0))}%  ${formatDuration(soFar.coreSeconds)}  ${headline(soFar)}`),
  }).finally(() => showProgress(''));
}

async function estimate(words: string[], options: Options, command: Command): Promise<void> {
  // The shape of the JSON follows what was typed, so that a script's `10..10` gives an array too.
  const isList = words.length > 1 || /\d ?(?:\.\.|[-–,])/.test(words[0]);
  const requests = parseRequests(isList ? parseSizes(words) : [parseCount('n', words[0], 0)], options);
  const workers = parseWorkers(options.workers) ?? defaultWorkers();
  if (options.state !== undefined) {
    note('estimate keeps nothing, so --state has no effect. To keep the work, use "dedekind add" and "dedekind run".');
  }
  const { signal } = stopOnSignals();
  const records: RunRecord[] = [];
  for (const request of requests) {
    if (command.getOptionValueSource('method') === 'default') noteCheaperMethod(request);
    const record = await estimateOne(request, workers, signal);
    if (!options.json) print(options, record, () => (records.length > 0 ? '\n' : '') + recordText(record));
    records.push(record);
    if (signal.aborted) break;
  }
  if (options.json) print(options, isList ? records : records[0], String);
  if (signal.aborted) {
    note('Stopped before the limit; the result covers the work done.');
    process.exitCode = EXIT_STATUS.unfinished;
  }
}

export function define(command: Command): void {
  withWorkers(withLimits(withMethod(command)))
    .argument('<n...>', 'numbers of variables: 12, or 10..12 for one after another, each to the limits')
    .option('--seed <integer>', 'fixes the random numbers (default: drawn at random, and shown)')
    .action(estimate);
  describe(
    command,
    `Estimate D(n) now and keep no state; without a limit, for ${DEFAULT_ESTIMATE_SECONDS} core-seconds`,
    [
      'estimate 12 --budget 10s',
      'estimate 15 --method best --target-error 1e-5',
      'estimate 10..12 --method best --budget 5s',
      'estimate 9 --seed 1 --steps 2e7 --json',
    ],
  );
}
