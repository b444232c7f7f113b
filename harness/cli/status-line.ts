import { onStop } from '../support/stop.js';
import { printable } from './terminal.js';

/** How often the status is written, in milliseconds: over itself on a terminal, and as a new line in a log. */
const INTERVAL = { terminal: 250, log: 60_000 };

/**
 * Erases from the start of the cursor's row to the end of the screen. It starts one column in, because some terminals save the
 * screen in their history when it is erased from its first corner.
 */
const ERASE = '\r \x1b[J\r\x1b[K';
const [NO_WRAP, WRAP] = ['\x1b[?7l', '\x1b[?7h'];

export type Screen = Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'write'>;

/**
 * A line that says how a long call is going. On a terminal it stays below all that is said, and is gone when the call ends.
 * The cursor rests at its start, so that all of it is erased even after a narrowed window has folded it onto more rows.
 */
export class StatusLine {
  private readonly isLive: boolean;
  private readonly timer: NodeJS.Timeout;
  private readonly release: () => void;
  private isClosed = false;
  private drawnAt = -Infinity;

  constructor(
    private readonly screen: Screen,
    private readonly status: () => string,
  ) {
    this.isLive = Boolean(screen.isTTY) && process.env.TERM !== 'dumb';
    const tick = (): void => (this.isLive ? this.draw() : this.say(status()));
    this.timer = setInterval(tick, INTERVAL[this.isLive ? 'terminal' : 'log']).unref();
    this.release = this.isLive ? onStop(() => this.stop()) : () => undefined;
    this.draw();
  }

  /** Writes a line that stays. */
  say(text: string): void {
    this.screen.write(`${this.isLive ? ERASE : ''}${printable(text)}\n`);
    this.draw();
  }

  /** Shows the status if it is due, or `atOnce`. The timer is not enough, as it cannot fire while this process is busy. */
  update(atOnce = false): void {
    if (atOnce || performance.now() - this.drawnAt >= INTERVAL.terminal) this.draw();
  }

  close(): void {
    this.stop();
    this.release();
  }

  private stop(): void {
    clearInterval(this.timer);
    if (this.isLive && !this.isClosed) this.screen.write(ERASE);
    this.isClosed = true;
  }

  private draw(): void {
    if (!this.isLive || this.isClosed) return;
    const letters = [...printable(this.status()).replace(/\s/g, ' ')].slice(0, (this.screen.columns || 80) - 1);
    // Wide letters, or a width that has just changed, could still reach the edge.
    this.screen.write(`${ERASE}${NO_WRAP}${letters.join('')}${WRAP}\r`);
    this.drawnAt = performance.now();
  }
}
