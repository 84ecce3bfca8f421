import type { Command } from 'commander';
import { ratioCount } from '../../methods/branching/sizes.js';
import { type ImportedTallies, importTallies } from '../../methods/layers-walk/import/index.js';
import { formatRanges } from '../../methods/layers-walk/import/tally-folder.js';
import { layersWalk } from '../../methods/layers-walk/index.js';
import { judged } from '../../methods/verdict.js';
import { estimateRecord } from '../../results/estimate.js';
import { parseCount } from '../../support/parse.js';
import { type CommonOptions, describe, note, print, showProgress, withProgress } from '../output.js';
import { recordText } from '../record-text.js';

function noteGaps(n: number, { missing, unfinished }: ImportedTallies): void {
  if (missing.length > 0) {
    const lowerHalf = missing[0] >= ratioCount(n) && missing[0] + missing.length === 1 << n;
    const what = lowerHalf ? 'The set covers the lower half and leaves out the windows' : 'Windows missing:';
    note(`${what} ${formatRanges(missing)}. Their mirror images stand in.`);
  }
  if (unfinished.length > 0) {
    note(
      `Windows whose run was cut off: ${formatRanges(unfinished)}. Their whole cycles count; their time is unknown.`,
    );
  }
}

export function define(command: Command): void {
  describe(command, "Estimate D(n) from the tally files of the paper's authors", ['import runs/n13 --n 13'])
    .argument('<dir>', 'a folder of mbf.W.txt files')
    .requiredOption('--n <n>', 'the number of variables of those runs')
    .action((folder: string, options: CommonOptions & { n: string }) => {
      const n = parseCount('--n', options.n, layersWalk.minN, layersWalk.maxN);
      const onProgress = (share: number): void => showProgress(`Reading tally files: ${Math.floor(100 * share)} %`);
      const imported = withProgress(() => importTallies(folder, n, onProgress));
      noteGaps(n, imported);
      const record = estimateRecord(
        { ...imported, n, method: layersWalk.name, methodVersion: layersWalk.version, seed: '' },
        judged(imported),
      );
      const gaps = { missingWindows: imported.missing, unfinishedWindows: imported.unfinished };
      print(options, { ...record, ...gaps }, () => recordText(record));
    });
}
