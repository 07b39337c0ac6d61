// Whatever goes into a page is escaped unless it is already `Markup`, so a name can only be text.
import { printable } from '../text.js';

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return printable(String(content)).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function markup(parts: TemplateStringsArray, ...contents: readonly Content[]): Markup {
  return new Markup(parts.map((part, at) => part + sourceOf(contents[at])).join(''));
}

export function section(heading: string, ...contents: readonly Content[]): Markup {
  return markup`<section><h2>${heading}</h2>\n${contents}</section>\n`;
}

export function paragraph(text: string | false | undefined): Content {
  return text && markup`<p>${text}</p>\n`;
}

export function note(text: string | false | undefined): Content {
  return text && markup`<p class="note">${text}</p>\n`;
}

/** A page's main finding. `alarm` is for a lie that pays, or for work that was left unfinished. */
export function finding(text: string, tone: 'calm' | 'alarm'): Markup {
  return markup`<p class="finding ${tone}">${text}</p>\n`;
}

export function tiles(figures: readonly (readonly [label: string, value: string])[]): Markup {
  const items = figures.map(
    ([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`,
  );
  return markup`<dl class="tiles">${items}</dl>\n`;
}

const MOST_ROWS = 200;

/** As in the terminal, a heading that starts with `>` is for a column of figures. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): Content {
  const align = (at: number): Content => headings[at]?.startsWith('>') && markup` class="figure"`;
  const head = headings.map((text, at) => markup`<th${align(at)}>${text.replace(/^>/, '')}</th>`);
  const body = rows
    .slice(0, MOST_ROWS)
    .map(
      (row) =>
        markup`<tr>${headings.map((_, at) => markup`<td${align(at)}>${row[at]}</td>`)}</tr>\n`,
    );
  return [
    markup`<div class="scroll"><table><thead><tr>${head}</tr></thead>\n<tbody>${body}</tbody></table></div>\n`,
    note(
      rows.length > MOST_ROWS &&
        `These are the first ${MOST_ROWS} of ${rows.length.toLocaleString('en-US')} rows.`,
    ),
  ];
}

/** Each entry has its own sign as well as a colour, so that it reads in black and white. */
export function legend(
  ...entries: readonly (readonly [sign: string, colour: string, meaning: string])[]
): Markup {
  const items = entries.map(
    ([sign, colour, meaning]) => markup`<li><b style="color:${colour}">${sign}</b> ${meaning}</li>`,
  );
  return markup`<ul class="legend">${items}</ul>\n`;
}
