import { Argument, type Command } from 'commander';
import { reproduce, usualSeconds } from '../../reproduce/run.js';
import { chooseTables } from '../../reproduce/tables/index.js';
import { formatReproduction } from '../../reproduce/text.js';
import { defaultWorkers } from '../../settings/defaults.js';
import { parseDuration, parseSeed } from '../../support/parse.js';
import { formatDuration } from '../../terminal/numbers.js';
import { formatTable } from '../../terminal/table.js';
import { parseWorkers, withWorkers } from '../campaign-options.js';
import { suggesting } from '../completion/suggestions.js';
import { type CommonOptions, describe, print, showProgress } from '../output.js';

interface Options extends CommonOptions {
  budget?: string;
  seed?: string;
  workers?: string;
  list?: boolean;
}

async function run(names: string[], options: Options): Promise<void> {
  const seed = parseSeed(options.seed);
  const budget = options.budget === undefined ? null : parseDuration('--budget', options.budget);
  const workers = parseWorkers(options.workers) ?? defaultWorkers();
  const tables = chooseTables(names);
  if (options.list) {
    const list = tables.map((table) => {
      return { name: table.name, place: table.place, title: table.title, coreSeconds: usualSeconds([table]) };
    });
    const rows = list.map(({ name, place, title, coreSeconds }) => [name, place, formatDuration(coreSeconds), title]);
    print(options, list, () => formatTable([['table', 'in the paper', 'core time', ''], ...rows]));
    return;
  }
  const coreTime = formatDuration(budget ?? usualSeconds(tables));
  const onProgress = (share: number, done: number, count: number): void =>
    showProgress(
      `${done} of ${count} measurements made, ${Math.floor(100 * share)} % of about ${coreTime} of core time`,
    );
  const result = await reproduce(tables, { seed, budget, workers, onProgress }).finally(() => showProgress(''));
  print(options, result, () => formatReproduction(result));
}

export function define(command: Command): void {
  const tables = new Argument('[tables...]', 'the tables to redo (default: all, in about 5 minutes on 2 cores)');
  const examples = ['reproduce', 'reproduce --list', 'reproduce antichains korshunov', 'reproduce layers --budget 1h'];
  describe(withWorkers(command), "Redo the paper's tables, and set each figure beside the published one", examples)
    .addArgument(suggesting(tables, () => chooseTables([]).map(({ name }) => name)))
    .option('--list', 'list the tables and their usual core time')
    .option('--budget <time>', 'core time for the chosen tables together, such as 90s or 2h')
    .option('--seed <integer>', 'the seed (default: a random one, which is shown)')
    .action(run);
}
