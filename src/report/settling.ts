import type { Settling } from '../arena/settling.js';
import { nearlyEqual } from '../market/model/bids.js';
import { counted, figure } from './text.js';

/** How a welfare compares with that of truthful play. */
export function againstTruth(welfare: number, truthfulWelfare: number): string {
  if (nearlyEqual(welfare, truthfulWelfare)) return 'the same as under truthful play';
  const difference = Math.abs(welfare - truthfulWelfare);
  const share = truthfulWelfare > 0 ? ` (${figure((100 * difference) / truthfulWelfare, 3)}%)` : '';
  const side = welfare < truthfulWelfare ? 'below' : 'above';
  return `which is ${figure(difference)}${share} ${side} the ${figure(truthfulWelfare)} of truthful play`;
}

export function settlingText(settling: Settling): string {
  const { state, period = 1, since, welfare, truthfulWelfare } = settling;
  const finding = {
    settled: `have settled: their declarations have not changed since round ${since}. Welfare since then`,
    cycling: `are cycling: since round ${since} their declarations repeat every ${counted(period, 'round')}. Welfare over the cycle`,
    unsettled: `have not settled, and show no short cycle. Welfare since round ${since}`,
  }[state];
  return `The adaptive agents ${finding} is ${figure(welfare)} a round, ${againstTruth(welfare, truthfulWelfare)}.`;
}
