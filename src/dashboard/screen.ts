import { Writable } from 'node:stream';
import type { Size } from './view.js';

/** The alternate screen, with no cursor and no wrapping at the right edge; and back. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const CLEAR = '\x1b[2J';

export interface Terminal {
  columns?: number;
  rows?: number;
  write(text: string): unknown;
}

/**
 * Takes whole frames from Ink and sends a terminal only the lines that changed. Left to itself, Ink answers each frame
 * of full height by wiping the terminal, which flickers and takes the user's scrollback with it.
 */
export class Screen extends Writable {
  readonly #terminal: Terminal;
  #shown: string[] = [];
  #isOpen = false;

  constructor(terminal: Terminal) {
    super({ decodeStrings: false });
    this.#terminal = terminal;
  }

  /** Ink reads its width here. */
  get columns(): number {
    return this.#terminal.columns || 80;
  }

  get size(): Size {
    return { width: this.columns, height: this.#terminal.rows || 24 };
  }

  open(): void {
    this.#isOpen = true;
    this.#terminal.write(ENTER + CLEAR);
  }

  close(): void {
    if (this.#isOpen) this.#terminal.write(LEAVE);
    this.#isOpen = false;
  }

  /** Makes the next frame draw every line. */
  forget(): void {
    this.#shown = [];
  }

  override _write(frame: string, _encoding: BufferEncoding, done: () => void): void {
    const lines = frame.split('\n');
    const changes = lines
      .map((line, row) => (line === this.#shown[row] ? '' : `\x1b[${row + 1}H\x1b[2K${line}`))
      .join('');
    this.#shown = lines;
    if (this.#isOpen && changes !== '') this.#terminal.write(changes);
    done();
  }
}
