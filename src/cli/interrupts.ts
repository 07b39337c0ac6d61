import { EXIT, exit } from './io.js';

// A terminal and a parent such as npm may each pass on the same Ctrl-C.
const SAME_PRESS_MILLISECONDS = 300;

let controller: AbortController | undefined;
let abortedAt = 0;

/** Ctrl-C ends the process at once, unless a command has asked to wind down. A second one always does. */
export function handleInterrupts(): void {
  process.on('SIGINT', () => {
    if (controller && !controller.signal.aborted) {
      abortedAt = performance.now();
      controller.abort();
    } else if (!controller || performance.now() - abortedAt > SAME_PRESS_MILLISECONDS) {
      exit(EXIT.interrupted);
    }
  });
}

export function windDownSignal(): AbortSignal {
  return (controller ??= new AbortController()).signal;
}
