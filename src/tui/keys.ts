// The one table of keys. The handler, the footer and the help all read it.
import { Editor } from './model/editor.js';
import { askFilter, askName, findNext } from './model/find.js';
import { SORTS, type ScrolledList, type Session, type ViewName } from './model/session.js';
import {
  chooseMechanism,
  chooseStrategy,
  saveScenario,
  switchVerifier,
  tuneVerifier,
} from './model/what-if.js';

/** What has the keyboard: the dialog, or else the view. In a `turn`, other players wait for theirs. */
type Focus = ViewName | 'turn' | 'menu' | 'ticks' | 'prompt' | 'curtain' | 'help';
type Action = (session: Session) => unknown;

export interface Binding {
  readonly label: string;
  readonly help: string;
  /** Its word in the footer, if it earns a place there. */
  readonly hint?: string;
  /** In its place where declarations are rankings; empty to leave it out. */
  readonly rankingHint?: string;
  readonly on: readonly Focus[];
  readonly keys: Readonly<Record<string, Action>>;
}

const WATCHING: readonly Focus[] = ['overview', 'bidder', 'round', 'bus'];
const VIEWS: readonly Focus[] = [...WATCHING, 'play', 'scores'];
const PLAYING: readonly Focus[] = ['play', 'turn'];
const LISTS: readonly Focus[] = ['overview', 'bidder', 'bus', ...PLAYING];
const MENUS: readonly Focus[] = ['menu', 'ticks'];
const PAGE = 10;
const LONGEST_TEXT = 100;
const HIDDEN = 'Other views show your rivals’ true values. They open at the end, or with o.';

function after<T>(items: readonly T[], item: T, by = 1): T {
  return items.at((items.indexOf(item) + by) % items.length)!;
}

const move = (by: number) => (session: Session) => session.move(by);
const edit = (use: (editor: Editor) => void) => (session: Session) => use(new Editor(session));
const speed = (by: 1 | -1) => (session: Session) => session.playback.changeSpeed(by);
const open = (choose: (session: Session) => ViewName | undefined) => (session: Session) =>
  session.isOpen ? session.open(choose(session) ?? session.view) : session.say(HIDDEN);
const turn = (by: 1 | -1): Action => open(({ views, view }) => after(views, view, by));
const DIGITS = Object.fromEntries(
  [1, 2, 3, 4, 5, 6].map((at) => [at, open(({ views }) => views[at - 1])]),
);
const close: Action = (session) => (session.dialog = undefined);
const raise = edit((editor) => editor.nudge(1));
const UP_DOWN = { up: move(-1), down: move(1), k: move(-1), j: move(1) };

function back(session: Session): void {
  const { round, timeline } = session.playback;
  session.playback.step(-1);
  if (round > 0 && round === timeline.oldest) {
    session.say(`Only the last ${timeline.capacity} rounds are kept; r starts again.`);
  }
}

function backToCatch(session: Session): void {
  if (!session.playback.backToCatch()) session.say('No earlier catch among the kept rounds.');
}

const focusPanel = (by: 1 | -1) => (session: Session) => {
  const panels: ScrolledList[] =
    session.view === 'bus' ? ['bidders', 'events'] : ['bidders', 'goods', 'catches'];
  session.panel = after(panels, session.panel, by);
};

function stepEvent(session: Session): void {
  session.cursors.events = 0;
  session.playback.stepEvent();
}

function sort(session: Session): void {
  session.sort = after(SORTS, session.sort);
  session.bidder = session.order()[0]!;
}

function accept(session: Session): void | Promise<void> {
  const { dialog } = session;
  session.dialog = undefined;
  if (dialog?.kind === 'prompt') return dialog.accept(dialog.text);
  if (dialog?.kind === 'menu') return dialog.accept([...(dialog.ticked ?? [dialog.at])]);
}

function tick({ dialog }: Session): void {
  if (dialog?.kind === 'menu' && !dialog.ticked?.delete(dialog.at)) dialog.ticked?.add(dialog.at);
}

const retype = (change: (text: string) => string) => (session: Session) =>
  session.dialog?.kind === 'prompt' && (session.dialog.text = change(session.dialog.text));

// prettier-ignore
export const KEYS: Readonly<Record<string, readonly Binding[]>> = {
  Play: [
    { label: 'enter', hint: 'play', help: 'declare, and play a round', on: PLAYING, keys: { enter: edit((e) => e.playRound()) } },
    { label: '+ -', hint: 'value', rankingHint: 'move', help: 'raise or lower the bid', on: PLAYING, keys: { '+': raise, '=': raise, '-': edit((e) => e.nudge(-1)) } },
    { label: 'e', hint: 'type', rankingHint: '', help: 'type its value', on: PLAYING, keys: { e: edit((e) => e.askValue()) } },
    { label: 'x', hint: 'hide', rankingHint: 'drop', help: 'hide it, or bring it back', on: PLAYING, keys: { x: edit((e) => e.toggleHidden()) } },
    { label: 'g', hint: 'goods', rankingHint: '', help: 'change its goods', on: PLAYING, keys: { g: edit((e) => e.changeGoods()) } },
    { label: 'u', help: 'change its units, as in 8,1', on: PLAYING, keys: { u: edit((e) => e.askUnits()) } },
    { label: 'b', hint: 'best lie', help: 'ask the audit for a lie', on: PLAYING, keys: { b: edit((e) => e.askAudit()) } },
    { label: 't', hint: 'truth', help: 'go back to the truth', on: PLAYING, keys: { t: edit((e) => e.tellTruth()) } },
    { label: 'a', hint: 'add', help: 'add a bid', on: PLAYING, keys: { a: edit((e) => e.add()) } },
    { label: 'o', hint: 'reveal', help: 'open all views and scores', on: ['play'], keys: { o: (s) => s.reveal() } },
  ],
  Time: [
    { label: '.', hint: 'event', help: 'one event on the bus', on: ['bus'], keys: { '.': stepEvent } },
    { label: '/', hint: 'filter', help: 'filter the bus', on: ['bus'], keys: { '/': askFilter } },
    { label: 'space', hint: 'pause', help: 'pause, or go on', on: VIEWS, keys: { space: (s) => s.playback.toggle() } },
    { label: '← →', hint: 'round', help: 'a round back or forwards', on: VIEWS, keys: { left: back, h: back, right: (s) => s.playback.step(1), l: (s) => s.playback.step(1) } },
    { label: '↑ ↓', hint: 'step', help: 'a step of the mechanism', on: ['round'], keys: UP_DOWN },
    { label: 'c C', hint: 'catch', help: 'the next or last catch', on: VIEWS, keys: { c: (s) => s.playback.seekCatch(), C: backToCatch } },
    { label: '+ -', hint: 'speed', help: 'faster or slower', on: WATCHING, keys: { '+': speed(1), '=': speed(1), '-': speed(-1) } },
    { label: 'r', help: 'start again', on: [...VIEWS, 'turn'], keys: { r: (s) => s.restart() } },
  ],
  'What if': [
    { label: 'm', hint: 'rule', help: 'choose another mechanism', on: VIEWS, keys: { m: chooseMechanism } },
    { label: 'v', hint: 'verifier', help: 'switch the verifier’s mode', on: VIEWS, keys: { v: switchVerifier } },
    { label: 'i', hint: 'tune', help: 'inspection, fine, ban…', on: VIEWS, keys: { i: tuneVerifier } },
    { label: 'p', hint: 'strategy', help: 'the bidder’s strategy', on: ['overview', 'bidder', 'bus'], keys: { p: chooseStrategy } },
    { label: 'w', help: 'write it as a scenario', on: VIEWS, keys: { w: saveScenario } },
  ],
  Look: [
    { label: '↑ ↓', hint: 'select', help: 'select, or scroll', on: [...LISTS, ...MENUS], keys: UP_DOWN },
    { label: 'pgup end', help: 'by ten, or to an end', on: [...LISTS, 'round', ...MENUS], keys: { pgup: move(-PAGE), pgdn: move(PAGE), home: move(-Infinity), end: move(Infinity) } },
    { label: '[ ]', hint: 'panel', help: 'another panel', on: ['overview', 'bus'], keys: { '[': focusPanel(-1), ']': focusPanel(1) } },
    { label: '/ n', hint: 'find', help: 'find a name, or the next', on: ['overview', 'bidder'], keys: { '/': askName, n: findNext } },
    { label: 's', hint: 'sort', help: 'sort the bidders', on: ['overview', 'bidder'], keys: { s: sort } },
    { label: 'g', hint: 'group', help: 'totals by strategy', on: ['overview'], keys: { g: (s) => (s.isGrouped = !s.isGrouped) } },
    { label: 'enter', hint: 'detail', help: 'the selected bidder', on: ['overview'], keys: { enter: open(() => 'bidder') } },
    { label: 'tab 1-6', hint: 'view', help: 'another view', on: VIEWS, keys: { tab: turn(1), backtab: turn(-1), ...DIGITS, esc: open(() => 'overview') } },
  ],
  Dialogs: [
    { label: 'space', hint: 'tick', help: 'tick a good', on: ['ticks'], keys: { space: tick } },
    { label: 'backspace', help: 'take a letter back', on: ['prompt'], keys: { backspace: retype((text) => [...text].slice(0, -1).join('')) } },
    { label: 'enter', hint: 'accept', help: 'accept', on: [...MENUS, 'prompt'], keys: { enter: accept } },
    // Not enter, which the last player may press once too often.
    { label: 'space', hint: 'ready', help: 'take your turn', on: ['curtain'], keys: { space: close } },
    { label: 'o', hint: 'end the game', help: 'end the game', on: ['curtain'], keys: { o: (s) => [close(s), s.reveal()] } },
    { label: 'esc', hint: 'close', help: 'close', on: [...MENUS, 'prompt', 'help'], keys: { esc: close, '?': close } },
  ],
  Always: [
    { label: '?', hint: 'keys', help: 'these keys', on: [...VIEWS, 'turn'], keys: { '?': (s) => (s.dialog = { kind: 'help' }) } },
    { label: 'q', hint: 'quit', help: 'quit', on: [...VIEWS, ...MENUS, 'turn', 'curtain', 'help'], keys: { q: (s) => (s.ending = 'quit') } },
  ],
};

function focusOf({ dialog, view, seats, isOpen }: Session): Focus {
  if (dialog) return dialog.kind === 'menu' && dialog.ticked ? 'ticks' : dialog.kind;
  return seats.length > 1 && !isOpen ? 'turn' : view;
}

export function activeBindings(session: Session): Binding[] {
  return Object.values(KEYS)
    .flat()
    .filter(({ on }) => on.includes(focusOf(session)));
}

export async function press(session: Session, key: string): Promise<void> {
  if (key === 'ctrl-c') return void (session.ending = 'interrupt');
  const letter = key === 'space' ? ' ' : /^\P{C}$/u.test(key) && key;
  if (letter && session.dialog?.kind === 'prompt')
    return void retype((text) => (text + letter).slice(0, LONGEST_TEXT))(session);
  const binding = activeBindings(session).find(({ keys }) => Object.hasOwn(keys, key));
  if (!binding) return;
  session.notice = undefined;
  await binding.keys[key]!(session);
}
