import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/** Node aborts at exit if it cannot restore the modes of a terminal that has gone, unless its descriptors are closed. */
export function outliveTerminal(): void {
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  process.on('SIGHUP', () => {});
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}
