// What a command shows, as one tree. `terminal.ts` draws it as text, and `html/page.ts` as a page.
import type { TopLevelSpec } from 'vega-lite';
import type { Markup } from './html/markup.js';
import { sentences, type Sentence } from './text.js';

export type Medium = 'terminal' | 'page';

/**
 * A string is lines that are laid out already. A function is called when it is drawn, so that what
 * one medium leaves out costs nothing there.
 */
export type View =
  Block | string | false | undefined | readonly View[] | ((medium: Medium) => View);

export type Block =
  | { readonly kind: 'paragraph'; readonly tone: Tone; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly string[] }
  | { readonly kind: 'verbatim'; readonly text: string }
  | ({ readonly kind: 'table'; readonly isDense?: boolean } & Table)
  | { readonly kind: 'group'; readonly spacing: 'tight' | 'run-on'; readonly content: View }
  | { readonly kind: 'section' | 'folded'; readonly heading: string; readonly content: View }
  // The rest show only on a page.
  | { readonly kind: 'tiles'; readonly figures: readonly (readonly [string, string])[] }
  | { readonly kind: 'legend'; readonly entries: readonly LegendEntry[] }
  | { readonly kind: 'chart'; readonly description: string; readonly spec: TopLevelSpec }
  | { readonly kind: 'drawing'; readonly description: string; readonly svg: Markup }
  | { readonly kind: 'panels'; readonly panels: readonly PagePanel[] };

/** `calm` and `alarm` mark a main finding; `alarm` is for a lie that pays, or unfinished work. */
export type Tone = 'plain' | 'note' | 'calm' | 'alarm';

export interface Table {
  /** One that starts with `>` is for a column of figures. */
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** A page cuts any other table short. */
  readonly isWhole?: boolean;
}

/** Each has its own sign as well as a colour, so that it reads in black and white. */
export type LegendEntry = readonly [sign: string, colour: string, meaning: string];

export interface PagePanel {
  readonly heading: string;
  readonly content: View;
}

/** A view with what a page needs around it. A terminal shows only the body. */
export interface Page {
  readonly kind: string;
  readonly title: string;
  readonly subtitle?: string;
  readonly body: View;
}

/** The blocks at the top of a view, in one medium. */
export function blocksOf(view: View, medium: Medium): (Block | string)[] {
  if (!view) return [];
  if (typeof view === 'function') return blocksOf(view(medium), medium);
  if (typeof view === 'string' || 'kind' in view) return [view];
  return view.flatMap((part) => blocksOf(part, medium));
}

export const inTerminal =
  (...content: View[]): View =>
  (medium) =>
    medium === 'terminal' && content;
export const onPage =
  (...content: View[]): View =>
  (medium) =>
    medium === 'page' && content;

function toned(tone: Tone, text: string): View {
  return text !== '' && { kind: 'paragraph', tone, text };
}

export const paragraph = (...parts: Sentence[]): View => toned('plain', sentences(...parts));
export const note = (...parts: Sentence[]): View => toned('note', sentences(...parts));
export const finding = (text: string, tone: 'calm' | 'alarm'): View => toned(tone, text);

export function paragraphs(texts: readonly Sentence[]): View {
  return texts.map((text) => paragraph(text));
}

export function list(items: readonly string[]): View {
  return items.length > 0 && { kind: 'list', items };
}

/** Text whose spaces matter: code, or a file. */
export function verbatim(text: string): View {
  return text !== '' && { kind: 'verbatim', text };
}

/** With no rows there is no table. */
export function table(headings: Table['headings'], rows: Table['rows'], isDense = false): View {
  return rows.length > 0 && { kind: 'table', headings, rows, isDense };
}

export type ViewColumn<Row> = readonly [heading: string, cell: (row: Row) => string];

export function tableOf<Row>(
  rows: readonly Row[],
  columns: readonly (ViewColumn<Row> | false | undefined)[],
  isDense = false,
): View {
  const shown = columns.filter((column) => typeof column === 'object');
  const cells = rows.map((row) => shown.map(([, cell]) => cell(row)));
  return table(
    shown.map(([heading]) => heading),
    cells,
    isDense,
  );
}

/** In a terminal, no blank line comes between these. */
export const tight = (...content: View[]): View => ({ kind: 'group', spacing: 'tight', content });

/** In a terminal, these paragraphs are one. */
export const runOn = (...content: View[]): View => ({ kind: 'group', spacing: 'run-on', content });

/** A page frames it under its heading, unless it is empty. A terminal shows only the content. */
export function section(heading: string, ...content: View[]): View {
  return { kind: 'section', heading, content };
}

/** A section that a page shows on a click, and a terminal not at all. */
export function folded(heading: string, ...content: View[]): View {
  return { kind: 'folded', heading, content };
}

export function tiles(figures: readonly (readonly [label: string, value: string])[]): View {
  return { kind: 'tiles', figures };
}

export function legend(...entries: (LegendEntry | false)[]): View {
  return { kind: 'legend', entries: entries.filter((entry) => entry !== false) };
}

export function panels(each: readonly PagePanel[]): View {
  return { kind: 'panels', panels: each };
}

/** Commands that the reader may paste into a shell. */
export function commands(lead: string, lines: readonly string[]): View {
  return lines.length > 0 && tight(lead, verbatim(lines.map((line) => `  ${line}`).join('\n')));
}
