import { renderToString } from 'ink';
import type { ReactElement } from 'react';
import type { Region } from './blocks.js';
import { BlockView } from './components.js';

export function pictureOf(block: Region, hasColour: boolean): ReactElement {
  return <BlockView block={block} hasColour={hasColour} />;
}

export function rowsOf(block: Region, columns: number, hasColour: boolean): string[] {
  return renderToString(pictureOf(block, hasColour), { columns }).split('\n');
}
