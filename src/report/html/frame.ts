import { TOOL_VERSION } from '../../formats/package.js';
import { COLOUR } from '../chart.js';
import type { Page } from '../view.js';
import { Markup, markup, type Content } from './markup.js';

export const FONT = 'system-ui, Helvetica, Arial, sans-serif';

const STYLE = new Markup(`
body { margin: 0; background: #f4f5f8; color: ${COLOUR.ink}; font: 15px/1.5 ${FONT}; }
main { max-width: 920px; margin: 0 auto; padding: 36px 20px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 30px; line-height: 1.2; }
h2 { margin: 0 0 8px; font-size: 18px; }
h3 { margin: 0; font-size: 15px; }
p { margin: 8px 0; }
.kind { color: ${COLOUR.main}; font-size: 12px; font-weight: 700; letter-spacing: .08em; text-transform: uppercase; }
.note, footer, dt, th, .legend { color: ${COLOUR.muted}; font-size: 13px; }
section, .finding, .tiles div { background: #fff; border: 1px solid ${COLOUR.rule}; border-radius: 8px; }
section { margin: 16px 0; padding: 20px 24px; }
.finding { margin: 16px 0; padding: 14px 20px; border-left: 5px solid ${COLOUR.main}; font-size: 16px; }
.finding.alarm { border-left-color: ${COLOUR.alarm}; }
.tiles { display: flex; flex-wrap: wrap; gap: 12px; margin: 16px 0; }
.tiles div { flex: 1 1 130px; padding: 12px 16px; }
dd { margin: 0; font-size: 22px; font-weight: 600; }
.panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(260px, 1fr)); gap: 20px; }
.panels .note { margin: 0; }
.legend { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 8px 0 12px; padding: 0; list-style: none; }
figure { margin: 8px 0; break-inside: avoid; }
svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
.scroll { margin: 12px 0 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; overflow-wrap: break-word; }
th, td { max-width: 420px; padding: 5px 10px; border-bottom: 1px solid ${COLOUR.rule}; text-align: left; vertical-align: top; }
td { white-space: pre-wrap; }
.figure { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.dense th, .dense td { padding: 5px; }
.dense th { white-space: normal; vertical-align: bottom; }
.dense td:first-child { white-space: normal; }
summary { margin-top: 12px; color: ${COLOUR.main}; cursor: pointer; }
pre { padding: 12px; overflow-x: auto; background: #f4f5f8; border-radius: 6px; font-size: 13px; }
@media print { body { background: none; } .dense table, .dense th { font-size: 10px; } }
`);

/** The policy has the browser refuse any script or request, on top of there being none. */
export function framed({ kind, title, subtitle }: Page, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title} · Bluffbox ${kind}</title>
<style>${STYLE}</style>
</head>
<body><main>
<header><p class="kind">Bluffbox ${kind}</p><h1>${title}</h1><p class="note">${subtitle}</p></header>
${body}<footer>Drawn by Bluffbox ${TOOL_VERSION}.</footer>
</main></body>
</html>
`.source;
}
