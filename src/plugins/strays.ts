// What a user's code does between our calls to it, from a timer or promise that it left behind.
import { strayError } from './blame.js';
import { exitAttempt } from './watchdog.js';

/**
 * Hands over every error that nobody catches on this thread, as an `InputError` if it is hers, and
 * takes her `process.exit` for one. A library must leave these to its host, so only the command and
 * its threads call this.
 */
export function catchStrays(onError: (error: unknown) => void): void {
  const report = (thrown: unknown): void => onError(strayError(thrown) ?? thrown);
  process.on('uncaughtException', report).on('unhandledRejection', report);
  const exit = process.exit.bind(process);
  process.exit = (code) => {
    const attempt = exitAttempt(code);
    if (!strayError(attempt)) return exit(code);
    // At once, since she may catch what is thrown.
    report(attempt);
    throw attempt;
  };
}
