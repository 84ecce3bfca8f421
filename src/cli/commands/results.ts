import type { Command } from 'commander';
import { readResults } from '../../store/reader.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { parseSizes } from '../../support/parse.js';
import { printable } from '../../support/text.js';
import { type CommonOptions, describe, print } from '../output.js';
import { resultsText } from '../results-text.js';

function results(words: string[], options: CommonOptions): void {
  const sizes = words.length > 0 ? parseSizes(words) : null;
  const folder = resolveStateFolder(options.state);
  const all = readResults(folder);
  const rows = all.filter(({ n }) => sizes?.includes(n) ?? true);
  const held = all.map(({ n }) => n).join(', ');
  print(options, rows, () =>
    rows.length === 0 && all.length > 0
      ? `No campaign has n = ${printable(words.join(' '))}; there are results for n = ${held}.`
      : resultsText(rows),
  );
}

export function define(command: Command): void {
  command.argument('[n...]', 'only these n: 15, 10..12 or 10,15 (default: all)').action(results);
  describe(command, "Set each method's estimate and their pooled value beside the published ones", [
    'results',
    'results 15',
    'results --json',
  ]);
}
