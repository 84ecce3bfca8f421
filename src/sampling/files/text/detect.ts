// Tells how a text file is written by trying each notation on its start.
import { minimalPoints } from '../../../lattice/levels.js';
import type { TruthTable } from '../../../lattice/truth-table.js';
import { InputError } from '../../../support/errors.js';
import { counted } from '../../../support/text.js';
import { type ByteSource, bytesInMemory } from '../byte-source.js';
import { hexDigits, hexNotation } from '../hex.js';
import type { TextFormat } from '../layouts.js';
import { type LinePlace, LineReader, longestLine } from '../lines.js';
import { bitsNotation, bitsOf } from './bits.js';
import { dnfNotation } from './dnf.js';
import { isHeader } from './header.js';
import { type Notation, quoted, type Reading, tidy, unlessRefused } from './notation.js';
import { ROW_NUMBER, type TextLayout, TextReader } from './reader.js';
import { isListOfAntichains, setsNotation } from './sets.js';

/** Hexadecimal is first, so that whatever can be read as that is. */
const GUESSED: readonly TextFormat[] = ['hex', 'bits', 'sets', 'dnf'];
const TRIED_FUNCTIONS = 256;
const MOST_HEADER_LINES = 10;
const LIST_START = /^\s*(?:\w{1,40} ?:?= ?|array\()?\s{0,9}[([{]/;

interface Line {
  text: string;
  place: LinePlace;
}

/** One way to read the file, and what came of it. */
interface Trial {
  layout: Omit<TextLayout, 'remarks'>;
  header: readonly Line[];
  /** The lines after the header, without their numbers. */
  texts: readonly string[];
  tables: TruthTable[];
  isClean: boolean;
}

/** The first lines that hold something. A line that is too long is given as empty: it may be a list. */
function firstLines(start: ByteSource, n: number): Line[] {
  const reader = new LineReader(start, n);
  const lines: Line[] = [];
  while (lines.length < TRIED_FUNCTIONS) {
    const place = { ...reader.place };
    const found = unlessRefused(() => ({ text: reader.next() }));
    if (found === null) return [...lines, { text: '', place }];
    if (found.text === null) break;
    if (tidy(found.text) !== '') lines.push({ text: found.text, place });
  }
  return lines;
}

function countsRows(body: readonly Line[], hasHeader: boolean): boolean {
  const numbers = body.map(({ text }) => Number(text.match(ROW_NUMBER)?.[1]));
  // The last line may be cut by the end of what is tried.
  const whole = numbers.length > 2 ? numbers.slice(0, -1) : numbers;
  return (
    numbers[0] <= 1 && (hasHeader || numbers.length > 1) && whole.every((number, at) => number === numbers[0] + at)
  );
}

function notationOf(format: TextFormat, reading: Reading, texts: readonly string[]): Notation {
  if (format === 'hex') return hexNotation(reading);
  if (format === 'bits' || format === 'bits-be') return bitsNotation(format, reading);
  return format === 'sets' || format === 'sets0'
    ? setsNotation(format, reading, texts)
    : dnfNotation(format, reading, texts);
}

/** The place inside the opening bracket, if a list of functions begins here. */
function insideList(start: ByteSource, n: number, format: TextFormat, place: LinePlace): LinePlace | null {
  const reader = new LineReader(start, n, place);
  const opening = reader.ahead().match(LIST_START)?.[0];
  if (opening === undefined) return null;
  reader.skip(opening.length);
  const isList = format.startsWith('sets')
    ? isListOfAntichains(`[${reader.ahead()}`)
    : format.startsWith('bits') && /^\s*[([{]/.test(reader.ahead());
  return isList ? reader.place : null;
}

function attempt(start: ByteSource, n: number, layout: Trial['layout']): Pick<Trial, 'tables' | 'isClean'> {
  const reader = new TextReader(start, n, layout);
  const tables: TruthTable[] = [];
  while (tables.length < TRIED_FUNCTIONS) {
    const batch = unlessRefused(() => reader.read(1));
    if (!batch?.count) return { tables, isClean: batch !== null && tables.length > 0 };
    tables.push(batch.tables);
  }
  return { tables, isClean: true };
}

/** Every format with and without the header and the numbers of the rows, the plainest first. */
function trialsOf(start: ByteSource, formats: readonly TextFormat[], reading: Reading): Trial[] {
  const { n } = reading;
  const lines = firstLines(start, n);
  const firstFunction = lines.slice(0, MOST_HEADER_LINES + 1).findIndex(({ text }) => !isHeader(text, n));
  return (firstFunction > 0 ? [0, firstFunction] : [0]).flatMap((skipped) => {
    const [header, body] = [lines.slice(0, skipped), lines.slice(skipped)];
    const place = skipped > 0 ? body[0].place : new LineReader(start, n).place;
    return (countsRows(body, skipped > 0) ? [false, true] : [false]).flatMap((isNumbered) => {
      const texts = body.map(({ text }) => (isNumbered ? text.replace(ROW_NUMBER, '') : text));
      return formats.map((format) => {
        const inside = body.length > 0 ? insideList(start, n, format, body[0].place) : null;
        const notation = notationOf(format, reading, inside ? [] : texts);
        const layout = { notation, start: inside ?? place, isList: inside !== null, isNumbered };
        return { layout, header, texts, ...attempt(start, n, layout) };
      });
    });
  });
}

/** The format in whose terms a line that none can read is best blamed. */
function apparentFormat(line: string, n: number): TextFormat {
  const text = tidy(line);
  const bits = bitsOf(text);
  const isHexLength = bits === text && bits.length === hexDigits(n);
  const isSets = /^\W*\{\W*\{/.test(text) || (/^\W*[([]\W*[([]/.test(text) && (bits?.length ?? 0) < 1 << n);
  if (/^0b[01]{4}/.test(text) || (bits !== null && bits.length > 1 && !isHexLength && !isSets)) return 'bits';
  if (!/[([{<&|]/.test(text) && text.split(/[,;]/).length >= 4) return 'bits';
  if (/[&|+*^~!¬]|\b(?:and|or|not)\b|^x\d/.test(text) && !/\de\+\d/.test(text)) return 'dnf';
  return text === '' || /[([{<]/.test(text) ? 'sets' : 'hex';
}

const formatOf = ({ layout }: Trial): TextFormat => layout.notation.format;
const reach = ({ tables, isClean }: Trial): number => (isClean ? Number.POSITIVE_INFINITY : tables.length);

/** The first that reads all that is tried, or else the one that gets furthest: it will name the fault. */
function bestOf(trials: readonly Trial[], n: number): Trial {
  const furthest = trials.reduce((best, trial) => (reach(trial) > reach(best) ? trial : best));
  if (reach(furthest) > 0) return furthest;
  const last = trials[trials.length - 1];
  const format = last.texts.length > 0 ? apparentFormat(last.texts[0], n) : 'hex';
  return trials.findLast((trial) => formatOf(trial) === format) ?? last;
}

/** What else the file could mean. Throws where neither meaning has the better claim. */
function doubtsOf(name: string, chosen: Trial, trials: readonly Trial[], { n, option }: Reading): string[] {
  const [format, { tables, texts }] = [formatOf(chosen), chosen];
  const differs = (trial: Trial): boolean => !Buffer.concat(trial.tables).equals(Buffer.concat(tables));
  const rival = trials.find(
    (trial) =>
      trial.isClean && trial.header.length === chosen.header.length && formatOf(trial) !== format && differs(trial),
  );
  if (rival) {
    const doubt = `${name}: ${quoted(texts[0])} could be ${format} or ${formatOf(rival)}`;
    if (format === 'hex') return [`${doubt}; it is read as hex, unless ${option(formatOf(rival))} is given`];
    throw new InputError(`${doubt}: give ${option(format)} or ${option(formatOf(rival))}`);
  }
  if (format !== 'sets' && format !== 'dnf') return [];
  const variables = tables.flatMap((table) => minimalPoints(table)).reduce((all, point) => all | point, 0);
  if (format === 'dnf' && variables === 0 && n > 1 && tables.length === 1 << n) {
    throw new InputError(
      `${name} could be a truth table as a column, which must be one line, or ${1 << n} constants, which ${option('dnf')} reads`,
    );
  }
  if (variables === 0 || variables >> (n - 1) !== 0 || !/\d/.test(texts.join())) return [];
  return [
    `${name} shows neither a variable 0 nor ${n}; they are read as numbered from 1, unless ${option(`${format}0`)} is given`,
  ];
}

/** `formatOption` is how the user names a format. Faults are left for the reading to find. */
export function detectText(
  source: ByteSource,
  n: number,
  named: TextFormat | undefined,
  formatOption: string,
): TextLayout {
  const reading: Reading = { n, isNamed: named !== undefined, option: (format) => `${formatOption} ${format}` };
  const start = bytesInMemory(source.name, source.peek(longestLine(n) / 2));
  const trials = trialsOf(start, named ? [named] : GUESSED, reading);
  const chosen = bestOf(trials, n);
  const { header, layout, isClean } = chosen;
  const skipped = header.length > 0 && [
    `${source.name}: left out a header of ${counted(header.length, 'line')}, from ${quoted(header[0].text)} on`,
  ];
  const doubts = isClean && !named ? doubtsOf(source.name, chosen, trials, reading) : [];
  return { ...layout, remarks: [...(skipped || []), ...doubts] };
}
