// Draws a view as one self-contained page. Importing this loads Vega, so do that only when needed.
import { View as Renderer, parse } from 'vega';
import { compile, type Config, type TopLevelSpec } from 'vega-lite';
import { COLOUR } from '../chart.js';
import { withCommas } from '../text.js';
import { blocksOf, type Block, type Page, type Table, type View } from '../view.js';
import { FONT, framed } from './frame.js';
import { Markup, markup, type Content } from './markup.js';

const MOST_ROWS = 200;

const CONFIG: Config = {
  aria: false,
  font: FONT,
  view: { stroke: null },
  text: { color: COLOUR.ink, fontSize: 13 },
  axis: {
    domainColor: COLOUR.muted,
    gridColor: COLOUR.rule,
    labelColor: COLOUR.muted,
    labelFontSize: 11,
    ticks: false,
    labelPadding: 6,
    titleColor: COLOUR.muted,
    titleFontSize: 12,
    titleFontWeight: 'normal',
  },
  axisQuantitative: { format: ',.7~g' },
};

async function svgOf(spec: TopLevelSpec): Promise<Markup> {
  const renderer = new Renderer(parse(compile({ ...spec, config: CONFIG }).spec), {
    renderer: 'none',
  });
  try {
    return new Markup(await renderer.toSVG());
  } finally {
    renderer.finalize();
  }
}

function tableMarkup({ headings, rows, isWhole }: Table): Content {
  const most = isWhole ? Infinity : MOST_ROWS;
  const align = (at: number): Content => headings[at]?.startsWith('>') && markup` class="figure"`;
  const head = headings.map((text, at) => markup`<th${align(at)}>${text.replace(/^>/, '')}</th>`);
  const body = rows
    .slice(0, most)
    .map(
      (row) =>
        markup`<tr>${headings.map((_, at) => markup`<td${align(at)}>${row[at]}</td>`)}</tr>\n`,
    );
  return [
    markup`<div class="scroll"><table><thead><tr>${head}</tr></thead>\n<tbody>${body}</tbody></table></div>\n`,
    rows.length > most &&
      markup`<p class="note">These are the first ${MOST_ROWS} of ${withCommas(rows.length)} rows.</p>\n`,
  ];
}

async function blockMarkup(block: Block | string): Promise<Content> {
  if (typeof block === 'string') return block.split('\n').map((line) => markup`<p>${line}</p>\n`);
  switch (block.kind) {
    case 'paragraph': {
      const { tone, text } = block;
      if (tone === 'plain') return markup`<p>${text}</p>\n`;
      return markup`<p class="${tone === 'note' ? tone : `finding ${tone}`}">${text}</p>\n`;
    }
    case 'list':
      return markup`<ul>${block.items.map((item) => markup`<li>${item}</li>`)}</ul>\n`;
    case 'verbatim':
      return markup`<pre>${block.text.split('\n').map((line) => markup`${line}\n`)}</pre>\n`;
    case 'table':
      return block.isDense
        ? markup`<div class="dense">${tableMarkup(block)}</div>`
        : tableMarkup(block);
    case 'group':
      return markupOf(block.content);
    case 'section':
    case 'folded': {
      const content = await markupOf(block.content);
      if (content.source === '') return undefined;
      return block.kind === 'section'
        ? markup`<section><h2>${block.heading}</h2>\n${content}</section>\n`
        : markup`<details><summary>${block.heading}</summary>\n${content}</details>\n`;
    }
    case 'tiles':
      return markup`<dl class="tiles">${block.figures.map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>\n`;
    case 'legend':
      return markup`<ul class="legend">${block.entries.map(([sign, colour, meaning]) => markup`<li><b style="color:${colour}">${sign}</b> ${meaning}</li>`)}</ul>\n`;
    case 'chart':
    case 'drawing': {
      const svg = block.kind === 'chart' ? await svgOf(block.spec) : block.svg;
      return markup`<figure role="img" aria-label="${block.description}">${svg}</figure>\n`;
    }
    case 'panels': {
      const panels = block.panels.map(
        async ({ heading, content }) =>
          markup`<div><h3>${heading}</h3>${await markupOf(content)}</div>`,
      );
      return markup`<div class="panels">${await Promise.all(panels)}</div>`;
    }
  }
}

async function markupOf(view: View): Promise<Markup> {
  return markup`${await Promise.all(blocksOf(view, 'page').map(blockMarkup))}`;
}

export async function htmlOf(page: Page): Promise<string> {
  return framed(page, await markupOf(page.body));
}

/** The page's first chart, as a file of its own. */
export async function mainChartOf({ body }: Page): Promise<string | undefined> {
  // A user's text is escaped, so these tags can only be ours.
  const [, svg] =
    /<figure[^>]*>(<svg.*?<\/svg>)<\/figure>/s.exec((await markupOf(body)).source) ?? [];
  // Inside a page a drawing needs no namespace, but a browser shows no file that lacks it.
  return svg?.replace(/^<svg (?!xmlns)/, '<svg xmlns="http://www.w3.org/2000/svg" ').concat('\n');
}
