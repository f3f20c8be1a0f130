const QUIET_MS = 2000;
const REDRAW_MS = 100;

/** One line on a terminal that says what is going on, once work has taken more than two seconds. */
export class Progress {
  private readonly start = performance.now();
  private drawnAt = 0;

  show(text: string): void {
    const now = performance.now();
    if (!process.stderr.isTTY || now - this.start < QUIET_MS || now - this.drawnAt < REDRAW_MS) return;
    this.drawnAt = now;
    const line = `${text} (${Math.round((now - this.start) / 1000)} s)`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  }

  clear(): void {
    if (this.drawnAt > 0) process.stderr.write('\r\x1b[K');
  }
}
