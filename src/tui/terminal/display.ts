// Ink draws a frame, and these put it on the terminal. Ink's own writer would erase the
// scrollback whenever a frame is as tall as the window, as it is after any shrinking.
import { renderToString } from 'ink';
import type { Dimensions, Region } from '../draw/blocks.js';

const ALTERNATE_SCREEN = { on: '\x1b[?1049h', off: '\x1b[?1049l' };
const NO_CURSOR_OR_WRAP = { on: '\x1b[?25l\x1b[?7l', off: '\x1b[?7h\x1b[?25h' };
const ERASE_SCREEN = '\x1b[H\x1b[J';
const ERASE_LINE = '\x1b[2K';
/** A rule's own process may scribble on the screen, so every row is written this often. */
const REFRESH_MILLISECONDS = 1000;

export function sizeOf({ columns, rows }: NodeJS.WriteStream): Dimensions {
  return { width: columns || 80, height: rows || 24 };
}

function rowsFor(stream: NodeJS.WriteStream, block: Region): string[] {
  return renderToString(block, { columns: sizeOf(stream).width }).split('\n');
}

/** Terminals that know this show the whole change at once. */
function atOnce(text: string): string {
  return `\x1b[?2026h${text}\x1b[?2026l`;
}

/** The alternate screen. It writes only the rows that have changed. */
export class FullScreen {
  private shown: readonly string[] = [];
  private refreshedAt = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {
    stream.write(ALTERNATE_SCREEN.on + NO_CURSOR_OR_WRAP.on);
  }

  paint(block: Region): void {
    if (performance.now() - this.refreshedAt > REFRESH_MILLISECONDS) this.invalidate();
    const rows = rowsFor(this.stream, block);
    const changes = rows.map((row, at) =>
      row === this.shown[at] ? '' : `\x1b[${at + 1};1H${ERASE_LINE}${row}`,
    );
    this.shown = rows;
    if (changes.some(Boolean)) this.stream.write(atOnce(changes.join('')));
  }

  invalidate(): void {
    [this.shown, this.refreshedAt] = [[], performance.now()];
  }

  close(): void {
    // After a resize, tmux would spill the last frame into the scrollback.
    this.stream.write(ERASE_SCREEN + NO_CURSOR_OR_WRAP.off + ALTERNATE_SCREEN.off);
  }
}

/** Draws below the prompt, and leaves its last frame there. */
export class InlineScreen {
  private height = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {
    stream.write(NO_CURSOR_OR_WRAP.on);
  }

  paint(block: Region): void {
    const rows = rowsFor(this.stream, block).slice(0, sizeOf(this.stream).height - 1);
    this.stream.write(atOnce(`${this.erasure()}${rows.join('\n')}\n`));
    this.height = rows.length;
  }

  erase(): void {
    this.stream.write(this.erasure());
    this.height = 0;
  }

  close(): void {
    this.stream.write(`${NO_CURSOR_OR_WRAP.off}\n`);
  }

  private erasure(): string {
    return `\r${ERASE_LINE}${`\x1b[A${ERASE_LINE}`.repeat(this.height)}`;
  }
}
