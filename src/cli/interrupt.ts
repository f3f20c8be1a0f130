import { constants } from 'node:os';
import { EXIT } from './diagnostics.js';

/** Shells add this to the number of the signal that ended a program. */
const SIGNALLED = 128;

function stop(): void {
  console.error('\nweft: stopped; no file is left half written');
  process.exit(EXIT.interrupted);
}

/** With a handler, Ctrl-C waits for a turn of the event loop. Files are written without one, and so never in part. */
export function handleInterrupts(): void {
  process.on('SIGINT', stop);
}

/** For a wait that may never end, during which no handler could run. */
export function interruptible<T>(wait: () => T): T {
  process.off('SIGINT', stop);
  try {
    return wait();
  } finally {
    handleInterrupts();
  }
}

/** For commands that start other programs, which must end with weft and leave no files. */
export function handleTermination(): void {
  for (const signal of ['SIGTERM', 'SIGHUP'] as const)
    process.once(signal, () => process.exit(SIGNALLED + constants.signals[signal]));
}
