import { InputError, type Path, type Place } from '../market/input/errors.js';
import type { Scenario } from '../market/scenario/scenario.js';
import { looksLikeCats, readCats } from './cats.js';
import { readCsv } from './csv/read.js';
import type { Document } from './document/document.js';
import { parseJson } from './document/json-document.js';
import { parseYaml } from './document/yaml-document.js';
import { looksLikeLog } from './log/format.js';
import type { DecimalMark } from './numbers.js';
import { looksLikePrefLib, readPrefLib } from './preflib.js';
import { readScenario } from './scenario/read.js';
import type { Source } from './source.js';

export interface ReadOptions {
  readonly seed?: number;
  /** The value of each position or category of a PrefLib file. */
  readonly scores?: readonly number[];
  /** Settles numbers such as 1,250 in a table. */
  readonly decimal?: DecimalMark;
}

export interface MarketFile {
  readonly scenario: Scenario;
  placeOf(path: Path): Place;
}

function looksLikeYaml(source: Source): boolean {
  if (source.text.startsWith('bidder,goods,value\n')) return false;
  if (/^[ \t]*["']?(goods|bidders|generator)["']?[ \t]*:/m.test(source.text)) return true;
  // With its keys misspelt, a scenario should still get a scenario's errors.
  for (const { text } of source.lines()) {
    if (text.startsWith('#')) continue;
    if (/^(---$|\[\s*([{["]|$)|(version|name|mechanism): )/.test(text)) return true;
    return /\.(ya?ml|json)$/i.test(source.file) && !/^[^:[]*[,;\t]/.test(text);
  }
  return false;
}

/** Braces may hold JSON, or YAML in its flow style. */
function parseBraces(source: Source): Document {
  const isJson = /\.json$/i.test(source.file) || /^\s*\{\s*"/.test(source.text);
  source.checkCount('bids', /"value"\s*:/g);
  try {
    return parseJson(source);
  } catch (error) {
    if (!(error instanceof InputError) || !error.reason.includes('not valid JSON')) throw error;
    if (isJson && !/\.ya?ml$/i.test(source.file)) throw error;
    return parseYaml(source);
  }
}

/** Reads any format that holds a market. The content decides which, not the file's name. */
export function readMarket(source: Source, options: ReadOptions = {}): MarketFile {
  const imported = (scenario: Scenario): MarketFile => ({ scenario, placeOf: () => source.at() });
  const written = (document: Document): MarketFile => ({
    scenario: readScenario(document, source, options),
    placeOf: (path) => document.placeOf(path),
  });

  if (!/\S/.test(source.text)) source.fail('the file is empty');
  if (looksLikeLog(source.text))
    source.fail('this is a log, not a market; open it with watch or report');
  if (/^\s*\{/.test(source.text)) return written(parseBraces(source));
  if (looksLikeCats(source)) return imported(readCats(source));
  if (looksLikePrefLib(source)) return imported(readPrefLib(source, options.scores));
  if (looksLikeYaml(source)) return written(parseYaml(source));
  return imported(readCsv(source, options.decimal));
}
