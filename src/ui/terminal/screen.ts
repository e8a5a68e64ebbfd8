import { EventEmitter } from 'node:events';
import type { WriteStream } from 'node:tty';

/** The alternate screen, no cursor, and no wrapping at the right edge. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE = '\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l';
const CLEAR = '\x1b[2J';

/**
 * What ink draws on in place of the terminal. It rewrites only the lines that changed, on the alternate screen.
 * ink's own painter erases the scrollback when a terminal shrinks, and blocks the process while one is slow; this
 * one drops frames instead.
 */
export class Screen extends EventEmitter {
  /** Set before ink writes a frame. Its other writes are cursor control, which is ours to do. */
  expectsFrame = false;
  private shown: string[] = [];
  private latest: string[] = [];
  private writing = false;
  private open = true;

  constructor(private readonly terminal: WriteStream) {
    super();
    terminal.write(ENTER + CLEAR);
    this.setBlocking(false);
    terminal.on('resize', this.resized);
    process.on('exit', this.close);
  }

  get columns(): number {
    return this.terminal.columns || 80;
  }

  /** One less than the terminal has, so that nothing ever scrolls. */
  get rows(): number {
    return Math.max(1, (this.terminal.rows || 24) - 1);
  }

  write(frame: string, done?: () => void): boolean {
    if (this.expectsFrame) this.latest = frame.split('\n');
    this.expectsFrame = false;
    this.paint();
    done?.();
    return true;
  }

  /** Restores the terminal. It also runs if the process ends in any other way. */
  readonly close = (): void => {
    if (!this.open) return;
    this.open = false;
    this.terminal.off('resize', this.resized);
    process.off('exit', this.close);
    this.setBlocking(true);
    this.terminal.write(LEAVE);
  };

  private readonly resized = (): void => {
    this.terminal.write(CLEAR);
    this.shown = [];
    this.emit('resize');
  };

  private paint(): void {
    if (this.writing || !this.open) return;
    const lines = Array.from({ length: this.rows }, (_, row) => this.latest[row] ?? '');
    const changes = lines
      .map((line, row) => (line === this.shown[row] ? '' : `\x1b[${row + 1}H\x1b[K${line}`))
      .join('');
    if (changes === '') return;
    this.shown = lines;
    this.writing = true;
    // The brackets ask the terminal to show the frame all at once.
    this.terminal.write(`\x1b[?2026h${changes}\x1b[?2026l`, () => {
      this.writing = false;
      this.paint();
    });
  }

  /** Node makes a terminal's writes block, and has no public way to undo that. */
  private setBlocking(blocking: boolean): void {
    (this.terminal as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(
      blocking,
    );
  }
}
