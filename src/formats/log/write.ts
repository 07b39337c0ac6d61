import type { RoundRecord } from '../../arena/events.js';
import type { Scenario } from '../../market/scenario/scenario.js';
import { toJson } from '../json.js';
import { startLines } from '../output.js';
import { scenarioDocument } from '../scenario/write.js';
import { settingsOf } from '../settings.js';
import { LOG_FORMAT, LOG_VERSION, roundDocument } from './format.js';

export interface LogWriter {
  add(record: RoundRecord): void;
  close(): void;
}

/** JSON Lines: the whole scenario, then one line for each round as it closes. */
export function startLog(file: string, scenario: Scenario): LogWriter {
  const header = {
    version: LOG_VERSION,
    format: LOG_FORMAT,
    settings: settingsOf(scenario),
    scenario: scenarioDocument(scenario),
  };
  const lines = startLines(file, toJson(header));
  return {
    add(record) {
      const { steps, agents } = record;
      lines.write(toJson({ ...roundDocument(record, scenario), agents, steps }));
    },
    close: () => lines.close(),
  };
}
