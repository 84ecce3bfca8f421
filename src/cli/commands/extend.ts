import type { Command } from 'commander';
import type { Limits } from '../../results/campaign.js';
import type { Extension } from '../../store/extend.js';
import { describeTerms } from '../../store/queue.js';
import { extendCampaigns, queuedRecord } from '../../store/requests.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { InputError } from '../../support/errors.js';
import type { MethodOptions } from '../campaign-options.js';
import {
  type LimitOptions,
  parseLimits,
  parseMethodVersion,
  parseShare,
  withLimits,
  withShareAndDeadline,
} from '../campaign-options.js';
import { type CommonOptions, describe, note, print } from '../output.js';

type Options = CommonOptions & LimitOptions & Pick<MethodOptions, 'methodVersion'>;

const isNone = (text: string | undefined): boolean => /^(none|never)$/i.test(text ?? '');
const unlessNone = (text: string | undefined): string | undefined => (isNone(text) ? undefined : text);

function parseExtension({ budget, steps, targetError, until, share, methodVersion }: Options): Extension {
  if ((budget ?? steps ?? targetError ?? until ?? share ?? methodVersion) === undefined)
    throw new InputError('give a new --budget, --steps, --target-error, --until, --share or --method-version');
  const given: Record<keyof Limits, string | undefined> = { budgetSeconds: budget, steps, targetError, until };
  return {
    methodVersion: parseMethodVersion(methodVersion),
    share: parseShare(share),
    limits: parseLimits({
      budget: unlessNone(budget)?.replace(/^\+/, ''),
      steps: unlessNone(steps),
      targetError: unlessNone(targetError),
      until: unlessNone(until),
    }),
    dropped: (Object.keys(given) as (keyof Limits)[]).filter((limit) => isNone(given[limit])),
    relative: [
      ...(budget?.startsWith('+') ? (['budgetSeconds'] as const) : []),
      ...(steps?.startsWith('+') ? (['steps'] as const) : []),
    ],
  };
}

function extend(names: string[], options: Options): void {
  const extension = parseExtension(options);
  const { entries, warnings } = extendCampaigns(resolveStateFolder(options.state), names, extension);
  const version = extension.methodVersion === undefined ? '' : ` in version ${extension.methodVersion}`;
  print(options, entries.map(queuedRecord), () =>
    entries.map(({ campaign }) => `${campaign.name} now runs${version} to ${describeTerms(campaign)}`).join('\n'),
  );
  for (const warning of warnings) note(`Warning: ${warning}`);
}

export function define(command: Command): void {
  withShareAndDeadline(withLimits(command))
    .argument('<name...>', 'campaigns, running or done')
    .option('--method-version <version>', 'go on with a new stream in this version; the work so far stays in the pool')
    .action(extend);
  describe(command, 'Give campaigns new limits: totals, with "+" additions, or "none"', [
    'extend layers-12 --budget 60d',
    'extend layers-14 layers-15 --budget +10d',
    'extend defects-15 --target-error 1e-6',
    'extend integral-11 --share 3 --budget none',
    'extend layers-15 --method-version 2',
  ]);
}
