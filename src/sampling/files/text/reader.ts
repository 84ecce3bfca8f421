import { tableBytes } from '../../../lattice/truth-table.js';
import { InputError } from '../../../support/errors.js';
import type { Batch } from '../../sampler.js';
import type { ByteSource } from '../byte-source.js';
import { countLineEnds, type LinePlace, LineReader, longestLine, openBrackets, withoutComments } from '../lines.js';
import { type Entry, type Notation, refuse } from './notation.js';

/** How a text file holds its functions. */
export interface TextLayout {
  notation: Notation;
  /** After any header, and inside the bracket of a list. */
  start: LinePlace;
  /** The functions are the items of one list in brackets, whatever its lines. Otherwise each begins a line. */
  isList: boolean;
  /** Each line begins with its number. */
  isNumbered: boolean;
  remarks: readonly string[];
}

export const ROW_NUMBER = /^[ \t]{0,20}"?(\d+)"?(?:[.):]? {0,20}[,;\t&]|[.):]? +(?! ))/;

export class TextReader {
  private readonly lines: LineReader;
  /** Where the function that is being read begins. */
  private line = 0;
  /** Set by the first function that is read. */
  weighted: boolean | null = null;

  constructor(
    private readonly source: ByteSource,
    private readonly n: number,
    private readonly layout: Omit<TextLayout, 'remarks'>,
    from: LinePlace = layout.start,
  ) {
    this.lines = new LineReader(source, n, from);
  }

  get place(): LinePlace {
    return { ...this.lines.place };
  }

  /** Up to `most` checked functions, at the start of `tables`. */
  read(most: number, tables: Uint8Array = new Uint8Array(most * tableBytes(this.n))): Batch {
    const bytes = tableBytes(this.n);
    const weights: number[] = [];
    let count = 0;
    while (count < most) {
      const text = this.layout.isList ? this.nextItem() : this.nextLines();
      if (text === null) break;
      const entry = this.parse(text);
      if (entry === null) continue;
      tables.set(entry.table, bytes * count++);
      if (entry.weight !== undefined) weights.push(entry.weight);
    }
    return {
      count,
      tables: tables.subarray(0, count * bytes),
      weights: this.weighted ? new Float64Array(weights) : null,
    };
  }

  private nextItem(): string | null {
    const before = this.lines.place.line;
    const text = this.lines.nextGroup();
    if (text === null) return null;
    const start = text.search(/[^\s,;)\]}]|$/);
    this.line = before + countLineEnds(text.slice(0, start)) + 1;
    return text.slice(start);
  }

  /** GAP, numpy and others break a long line, so a function goes on while a bracket is open. */
  private nextLines(): string | null {
    const first = this.lines.next();
    this.line = this.lines.place.line;
    if (first === null) return null;
    let text = this.layout.isNumbered ? first.replace(ROW_NUMBER, '') : first;
    if (this.layout.notation.format === 'hex') return text;
    text = withoutComments(text);
    for (let open = openBrackets(text); open > 0 && text.length <= longestLine(this.n); ) {
      const line = this.lines.next();
      if (line === null) break;
      open += openBrackets(withoutComments(line));
      text += ` ${withoutComments(line)}`;
    }
    return text;
  }

  private parse(text: string): Entry | null {
    try {
      const entry = this.layout.notation.parse(text);
      if (entry === null) return null;
      this.weighted ??= entry.weight !== undefined;
      if (this.weighted !== (entry.weight !== undefined)) refuse('either every function has a weight, or none has');
      return entry;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${this.source.name}, line ${this.line}: ${error.message}`);
    }
  }
}
