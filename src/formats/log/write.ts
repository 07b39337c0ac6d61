import type { RoundRecord } from '../../arena/events.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { toJson } from '../json.js';
import { checkLimit } from '../limits.js';
import { startLines } from '../output.js';
import { scenarioDocument } from '../scenario/write.js';
import { settingsOf } from '../settings.js';
import { LOG_FORMAT, LOG_VERSION, roundDocument } from './format.js';

export interface LogWriter {
  add(record: RoundRecord): void;
  close(): void;
}

/** Refuses a line that could not be read back. */
function lineOf(document: object, file: string): string {
  let line: string | undefined;
  try {
    line = toJson(document);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  checkLimit('bytes in a file', line?.length ?? Infinity, { file }, ' for one line of a log');
  return line!;
}

/** JSON Lines: the whole scenario, then one line for each round as it closes. */
export function startLog(file: string, scenario: Scenario): LogWriter {
  const header = {
    version: LOG_VERSION,
    format: LOG_FORMAT,
    settings: settingsOf(scenario),
    scenario: scenarioDocument(scenario),
  };
  const lines = startLines(file, lineOf(header, file));
  return {
    add(record) {
      const { steps, agents } = record;
      lines.write(lineOf({ ...roundDocument(record, scenario), agents, steps }, file));
    },
    close: () => lines.close(),
  };
}
