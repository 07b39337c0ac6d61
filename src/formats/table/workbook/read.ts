// The sheet of an .xlsx workbook that is meant.
import {
  InputError,
  listed,
  messageOf,
  quoted,
  unknownName,
} from '../../../market/validation/errors.js';
import type { Source } from '../../source.js';
import { Names } from '../names.js';
import type { TableOptions } from '../options.js';
import type { Row, Table, TableSigns } from '../table.js';
import { cellReader, struckStyles } from './cell-text.js';
import { elements, unpack } from './parts.js';
import { readWorksheet, type Worksheet } from './worksheet.js';

const MOST_TITLE_ROWS = 10;

interface Tab extends Worksheet {
  readonly name: string;
  readonly isShown: boolean;
}

function tabsIn(bytes: Uint8Array, source: Source, options: TableOptions): Tab[] {
  const part = unpack(bytes, source);
  const index =
    part('xl/workbook.xml') ??
    source.fail('this archive is not an .xlsx workbook; save it as .xlsx or CSV');
  const links = elements(part('xl/_rels/workbook.xml.rels'), 'Relationship');
  const textOf = cellReader(part, options.decimal);
  const struck = struckStyles(part('xl/styles.xml'));
  return elements(index, 'sheet').map(({ name = '', id, state = 'visible' }) => {
    const { Type = '', Target = '' } = links.find(({ Id }) => Id === id) ?? {};
    // A sheet that is a chart has no data.
    const xml = Type.endsWith('/worksheet')
      ? part(Target.replace(/^(\/?xl\/)?/, 'xl/'))
      : '<chart/>';
    if (!xml) throw new Error(`the sheet ${name} is missing`);
    return {
      name: name.normalize(),
      isShown: state === 'visible',
      ...readWorksheet(xml, { textOf, struck }, source, options),
    };
  });
}

/** Those with the likeliest name, or else with a fitting header, and any other that is headed alike. */
function likelyTabs(filled: readonly Tab[], { sheetNames, isHeader }: TableSigns): Tab[] {
  const headerOf = ({ rows }: Tab): Row | undefined =>
    rows.slice(0, MOST_TITLE_ROWS).find(isHeader);
  const tests = [
    ...sheetNames.map((likely) => (tab: Tab) => likely.test(tab.name)),
    headerOf,
    ({ rows }: Tab) => rows.some(({ cells }) => cells.length > 1),
  ];
  const named = tests.map((test) => filled.filter(test)).find(({ length }) => length > 0) ?? filled;
  const best = named.some(headerOf) ? named.filter(headerOf) : named;
  const headers = new Set(best.flatMap((tab) => headerOf(tab)?.cells.join() ?? []));
  return filled.filter(
    (tab) => best.includes(tab) || headers.has(headerOf(tab)?.cells.join() ?? ''),
  );
}

export function readWorkbook(
  bytes: Uint8Array,
  source: Source,
  signs: TableSigns,
  options: TableOptions,
): Table {
  let tabs: Tab[];
  try {
    tabs = tabsIn(bytes, source, options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    return source.fail(`this workbook is damaged: ${quoted(messageOf(error))}`);
  }
  const namesOf = (some: readonly Tab[]): string[] => some.map(({ name }) => name);
  const shown = tabs.filter(({ isShown }) => isShown);
  const filled = shown.filter(({ rows }) => rows.length > 0);
  const asked = options.sheet;
  const likely =
    asked === undefined
      ? likelyTabs(filled, signs)
      : [
          tabs[new Names(namesOf(tabs)).find(asked) ?? -1] ??
            shown[Number(asked) - 1] ??
            source.fail(unknownName('sheet', asked, namesOf(shown))),
        ];
  const { name, rows, hidden } = likely[0] ?? source.fail('the workbook is empty');
  if (likely.length > 1) {
    source.fail(
      `the sheets ${listed(namesOf(likely))} could each be meant; name one with --sheet, or in a side file as FILE#SHEET`,
    );
  }
  if (rows.length === 0) source.fail(`the sheet ${quoted(name)} is empty`);
  if (hidden && !options.hidden) {
    source.fail(
      `${hidden.what} of the sheet ${quoted(name)} is ${hidden.how ?? 'hidden'}; give --hidden read if it counts, or --hidden skip if not`,
      hidden.line,
    );
  }
  const others = namesOf(filled).filter((each) => each !== name);
  const origin = others.length > 0 ? `sheet ${quoted(name)} (not ${listed(others)})` : undefined;
  return { source, rows, origin };
}
