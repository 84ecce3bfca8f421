import { type Command, Option } from 'commander';
import { batchesOf, LARGEST_BATCH_BYTES } from '../../sampling/batches.js';
import { HEX_BYTES_PER_BYTE, hexLines, toHex } from '../../sampling/files/hex.js';
import { convert, FILE_FORMATS, type FileFormat, LEAST_BINARY_N } from '../../sampling/files/layouts.js';
import { chooseSource, type OpenSampler, openSampler, type SourceName } from '../../sampling/open.js';
import type { Batch } from '../../sampling/sampler.js';
import { MAX_WALK_N } from '../../sampling/walk.js';
import { InputError } from '../../support/errors.js';
import { parseCount } from '../../support/parse.js';
import { describe, note, showProgress, withJson } from '../output.js';
import { caveatOf, type SourceFlags, samplerOptions, showDrawn, withSourceOptions } from '../source-options.js';

interface Flags extends SourceFlags {
  count: string;
  format: FileFormat;
}

function checkFormat({ format, json }: Flags, n: number, source: SourceName): void {
  if (format === 'hex') return;
  if (json) throw new InputError(`--json holds hexadecimal numbers, and cannot be given with --format ${format}`);
  if (n < LEAST_BINARY_N) throw new InputError(`--format ${format} needs n of at least ${LEAST_BINARY_N}, not ${n}`);
  if (source === 'walk') throw new InputError(`--format ${format} has no room for weights: use hex, or metropolis`);
  if (process.stdout.isTTY) throw new InputError(`--format ${format} is binary: send it to a file or a pipe`);
}

/** Each batch is written before the next is encoded, so one buffer serves them all. */
const room = Buffer.alloc(HEX_BYTES_PER_BYTE * LARGEST_BATCH_BYTES);

function encode({ tables, weights }: Batch, n: number, { format, json }: Flags, isFirst: boolean): string | Uint8Array {
  if (format !== 'hex') return convert(tables, n, format, room);
  if (!json && !weights) return hexLines(tables, n, room);
  const numbers = toHex(tables, n);
  if (!json) return numbers.map((hex, i) => `${hex} ${weights?.[i]}\n`).join('');
  return (isFirst ? '' : ',\n') + numbers.map((hex, i) => JSON.stringify({ hex, weight: weights?.[i] })).join(',\n');
}

/** Waits until the reader has taken the data. After a failure it never returns: `main` ends the process. */
function write(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(data, (error) => error || resolve()));
}

async function stream(sampler: OpenSampler, count: number, seed: string, flags: Flags): Promise<void> {
  const { n, source, uniform, independent, weighted } = sampler;
  const heading = JSON.stringify({ n, source, seed, count, uniform, independent, weighted });
  if (flags.json) await write(`${heading.slice(0, -1)},"functions":[\n`);
  let done = 0;
  for (const batch of batchesOf(sampler, count)) {
    await write(encode(batch, n, flags, done === 0));
    done += batch.count;
    if (!process.stdout.isTTY) showDrawn(`${done} of ${count} functions`);
  }
  showProgress('');
  const warning = sampler.warning();
  if (flags.json) await write(`\n],"warning":${JSON.stringify(warning)}}\n`);
  if (warning) note(`warning: ${warning}`);
}

export function define(command: Command): void {
  describe(command, 'Draw random monotone Boolean functions', [
    'sample 9 --count 1000 --seed 1',
    'sample 9 --count 1e6 --format mbf > randomMBF9.mbf',
    'sample 7 --classes flatMBFs7.mbf --class-sizes flatClassInfo7.classInfo',
    'sample 13 --source walk --count 100',
  ]);
  command
    .option('--count <count>', 'functions to draw', '10')
    .addOption(
      new Option('--format <format>', "hex: a number a line, whose bit x is f(x); mbf: the authors' binary format")
        .choices(FILE_FORMATS)
        .default('hex'),
    );
  withJson(withSourceOptions(command)).action(async (size: string, flags: Flags) => {
    const n = parseCount('n', size, 0, MAX_WALK_N);
    const count = parseCount('--count', flags.count);
    const options = samplerOptions(flags);
    checkFormat(flags, n, chooseSource(n, options));
    const sampler = openSampler(n, options);
    if (flags.seed === undefined) note(`seed ${options.seed}`);
    const caveat = caveatOf(sampler);
    if (caveat) note(caveat);
    await stream(sampler, count, options.seed, flags);
  });
}
