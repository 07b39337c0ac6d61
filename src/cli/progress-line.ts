// What the command's thread and the ticker's share.

/** The ticker draws only while the command does not hold the line. */
export const LINE = { held: 0, blank: 1, drawing: 2, drawn: 3 } as const;

export interface TickerData {
  /** Holds one of `LINE`. */
  readonly line: Int32Array;
  /** Only if stderr is a terminal. */
  readonly columns: number | undefined;
  readonly startedAt: number;
}
