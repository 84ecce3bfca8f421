import type { Command } from 'commander';
import { printable } from '../support/text.js';

/** The options that most commands share. */
export interface CommonOptions {
  state?: string;
  json?: boolean;
}

/** Gives a command its one-line description and the examples that end its `--help`. */
export function describe(command: Command, description: string, examples: readonly string[]): Command {
  const lines = examples.map((example) => `  dedekind ${example}`);
  return command.description(description).addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

/** Prints a command's result, as JSON or as text. */
export function print(options: CommonOptions, value: unknown, text: () => string): void {
  process.stdout.write(`${options.json ? JSON.stringify(value, null, 2) : text()}\n`);
}

const CLEAR_LINE = '\r\x1b[K';

/** Shows one line of progress on standard error if that is a terminal. An empty text takes the line away. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY)
    process.stderr.write(CLEAR_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
}

/** Takes the line of progress away when `work` ends or fails. */
export function withProgress<Result>(work: () => Result): Result {
  try {
    return work();
  } finally {
    showProgress('');
  }
}

/** A remark on standard error. */
export function note(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${printable(text)}\n`);
}
