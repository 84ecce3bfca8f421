import { type Instance, render } from 'ink';
import { App } from './app.js';
import type { Controller } from './controller.js';
import type { Screen } from './screen.js';

export function mount(controller: Controller, screen: Screen, stdin: NodeJS.ReadStream): Instance {
  const repaint = (): void => {
    screen.forget();
    controller.refresh();
  };
  return render(<App controller={controller} repaint={repaint} />, {
    stdin,
    stdout: screen as unknown as NodeJS.WriteStream,
    // In this mode Ink writes each frame whole and at once, with no cursor movements, whether or not $CI is set.
    debug: true,
    isScreenReaderEnabled: false,
  });
}
