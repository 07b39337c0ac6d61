// From a position in the rewritten code to a line of the user's own, with advice that she can take.
import { readFileSync } from 'node:fs';
import type { CodePlace, Reason } from '../undecided.js';
import { Origins, type Compiled, type Origin } from './compiled.js';
import { MARK } from './syntax.js';

/** How a stack names the rewritten code. */
export const FILENAME = 'rewritten-rule';

const FRAME = new RegExp(`${FILENAME}:(\\d+):(\\d+)`, 'g');

/** Positions in the compiled code, as `line:column`, the innermost first. Worked out when asked. */
export type CodeTrail = () => readonly string[];

export function packageOf(file: string): string | undefined {
  return /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/'))?.[1];
}

export class Places {
  private readonly origins: Origins;
  private lineStarts: number[] | undefined;

  constructor(
    private readonly compiled: Compiled,
    private readonly rewritten: string,
  ) {
    this.origins = new Origins(compiled);
  }

  here(): CodeTrail {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 100;
    const error = new Error();
    Error.stackTraceLimit = limit;
    return () => this.trailOf(error);
  }

  trailOf(error: unknown): string[] {
    const { rewritten } = this;
    const starts = (this.lineStarts ??= [...rewritten.matchAll(/^/gm)].map(({ index }) => index));
    const stack = String((error as Error | null | undefined)?.stack);
    return [...stack.matchAll(FRAME)].flatMap(([, line, column]) => {
      const start = rewritten.lastIndexOf(MARK, starts[Number(line) - 1]! + Number(column) - 1);
      return start < 0 ? [] : rewritten.slice(start + MARK.length, rewritten.indexOf('*/', start));
    });
  }

  /** The innermost line that is hers. */
  placeOf(trail: readonly string[]): CodePlace {
    const origins = this.originsOf(trail);
    const own = origins.find(({ file }) => this.compiled.ownFiles.includes(file));
    return own ?? this.mentionOf(origins[0] && packageOf(origins[0].file));
  }

  /** `why` is what happened and, after a semicolon, what to change. She cannot change a package. */
  reasonAt(why: string, trail: readonly string[]): Reason {
    const [first] = this.originsOf(trail);
    const name = first && !this.compiled.ownFiles.includes(first.file) && packageOf(first.file);
    if (!name || why.includes('--values')) return { why, ...this.placeOf(trail) };
    const what = why.replace(/; [^;]*$/, '');
    return { why: `inside ${name}, ${what}; write this step without it`, ...this.placeOf(trail) };
  }

  /** The line that imports a package, or else the first. */
  mentionOf(name: string | undefined): CodePlace {
    for (const file of name ? this.compiled.ownFiles : []) {
      const lines = readFileSync(file, 'utf8').split('\n');
      const at = lines.findIndex((line) =>
        line
          .split(/["'`]/)
          .slice(1)
          .some((part) => `${part}/`.startsWith(`${name}/`)),
      );
      if (at >= 0) return { file, line: at + 1 };
    }
    return { file: this.compiled.entry, line: 1 };
  }

  /** Lodash reads the clock as it loads, only to stop labelling its wrappers if there are hundreds. */
  isIdleClock([position]: readonly string[]): boolean {
    const [origin] = this.originsOf(position ? [position] : []);
    if (!origin || !/^lodash(-es)?$/.test(packageOf(origin.file) ?? '')) return false;
    return /var stamp = nativeNow\d*\(\)/.test(
      this.compiled.code.split('\n')[parseInt(position!) - 1]!,
    );
  }

  private originsOf(trail: readonly string[]): Origin[] {
    return trail.flatMap((position) => {
      const [line, column] = position.split(':').map(Number);
      return this.origins.at(line!, column!) ?? [];
    });
  }
}
