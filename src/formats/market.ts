import type { Scenario } from '../market/scenario/scenario.js';
import { InputError, type KeyPath, type Place } from '../market/validation/errors.js';
import { looksLikeCats, readCats } from './cats.js';
import type { Document } from './document/document.js';
import { parseJson } from './document/json-document.js';
import { parseYaml } from './document/yaml-document.js';
import { looksLikeFairpyx, readFairpyx } from './fairpyx.js';
import { looksLikeLog } from './log/format.js';
import { looksLikePrefLib, readPrefLib } from './preflib.js';
import { readScenario } from './scenario/read.js';
import type { Source } from './source.js';
import { isHeader } from './table/header.js';
import type { TableOptions } from './table/options.js';
import { detailsOf, type OnDetails } from './table/people.js';
import { readTable } from './table/read.js';

export interface ReadOptions extends TableOptions {
  readonly seed?: number;
  readonly onDetails?: OnDetails;
}

export interface MarketFile {
  readonly scenario: Scenario;
  /** A table need not list the goods that nobody chose. */
  readonly isTable?: boolean;
  /** As in a matrix, where nobody can bid on a bundle. */
  readonly hasCellForEachGood?: boolean;
  placeOf(path: KeyPath): Place;
}

function looksLikeYaml(source: Source): boolean {
  // Under a table's header, a quoted cell may hold any line at all.
  const [first = ''] = source.text.trimStart().split('\n', 1);
  const cells = first.split(/[,;\t|]/).map((cell) => cell.replaceAll('"', '').trim());
  if (!/^[#%[-]|^[^,;\t|]*:/.test(first) && isHeader({ cells, line: 1 })) return false;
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
export async function readMarket(source: Source, options: ReadOptions = {}): Promise<MarketFile> {
  const imported = (scenario: Scenario): MarketFile => ({ scenario, placeOf: () => source.at() });
  const written = (document: Document): MarketFile => ({
    scenario: looksLikeFairpyx(document)
      ? readFairpyx(document, source)
      : readScenario(document, source, options),
    placeOf: (path) => document.placeOf(path),
  });
  const table = async (): Promise<MarketFile> => {
    const { sheet, reading, goodLines, ...market } = await readTable(source, options);
    options.onDetails?.(detailsOf(sheet, reading));
    const placeOf = ([key, at]: KeyPath): Place =>
      source.at(key === 'goods' ? goodLines[Number(at)] : undefined);
    return { ...market, placeOf, isTable: true };
  };

  if (source.workbook) return table();
  if (!/\S/.test(source.text)) source.fail('the file is empty');
  if (looksLikeLog(source.text))
    source.fail('this is a log, not a market; open it with watch or report');
  if (/^\s*\{/.test(source.text)) return written(parseBraces(source));
  if (looksLikeCats(source)) return imported(readCats(source));
  if (looksLikePrefLib(source)) return imported(readPrefLib(source, options.scores));
  if (looksLikeYaml(source)) return written(parseYaml(source));
  return table();
}
