import type { Command } from 'commander';
import { type ExactCounts, exactCounts, LARGEST_COUNTED } from '../../lattice/exact-counts.js';
import { BEST_METHOD, METHODS } from '../../methods/registry.js';
import { seriesReaches } from '../../series/sizes.js';
import { InputError } from '../../support/errors.js';
import { parseSizes } from '../../support/parse.js';
import { formatTable } from '../../terminal/table.js';
import { type CommonOptions, describe, print } from '../output.js';

function formatCounts(rows: readonly ExactCounts[]): string {
  const cells = rows.map(({ n, functions, classes, antichainTotal }) =>
    [n, functions, classes ?? '-', (antichainTotal / functions).toFixed(5)].map(String),
  );
  return formatTable([['n', 'D(n)', 'R(n)', 'mean antichain'], ...cells]);
}

function adviceFor(n: number): string {
  const commands = [
    METHODS.some(({ maxN }) => n <= maxN) && `dedekind estimate ${n} --method ${BEST_METHOD}`,
    seriesReaches(n) && `dedekind series ${n}`,
  ].filter(Boolean);
  return commands.length > 0 ? `: try ${commands.join(', or ')}` : '';
}

export function define(command: Command): void {
  describe(command, 'Compute D(n) exactly for n ≤ 7, and the number of classes R(n) for n ≤ 6', [
    'count',
    'count 7 --json',
  ]);
  command
    .argument('[n...]', 'values or ranges of n', [`0..${LARGEST_COUNTED}`])
    .action((words: string[], options: CommonOptions) => {
      const sizes = parseSizes(words);
      const beyond = sizes.find((n) => n > LARGEST_COUNTED);
      if (beyond !== undefined) {
        throw new InputError(`exact counts need n of at most ${LARGEST_COUNTED}, not ${beyond}${adviceFor(beyond)}`);
      }
      const rows = sizes.map(exactCounts);
      print(options, rows, () => formatCounts(rows));
    });
}
