/** The file that the step is in, with the step's lines marked. */
import type { Listing, RecordedStep, Token } from '../../../../server/src/protocol/recording';
import type { SourcePosition } from '../../../../server/src/protocol/snapshot';
import { html, scrollWithin } from '../dom';
import { send } from '../host';

interface Sheet {
  element: HTMLElement;
  /** By number. */
  lines: Map<number, HTMLElement>;
}

/** How many lines stay in view above and below a marked one. */
const contextLines = 2;

export class Source {
  private readonly heading = html('h2', { id: 'source-heading' });
  private readonly scroller = html('div', {
    class: 'source-lines',
    tabindex: 0,
    role: 'region',
    'aria-labelledby': 'source-heading',
  });
  readonly element = html('section', { class: 'source' }, this.heading, this.scroller);
  private readonly sheets: Map<string, Sheet>;
  private marked: HTMLElement[] = [];

  constructor(listings: Listing[]) {
    this.sheets = new Map(listings.map((listing) => [listing.path, sheetOf(listing)]));
    new ResizeObserver(() => this.scrollTo(this.marked[0])).observe(this.scroller);
    // Here these scroll, and do not select a cell.
    this.scroller.addEventListener('keydown', (event) => {
      if (['ArrowUp', 'ArrowDown'].includes(event.key) && !event.shiftKey) event.stopPropagation();
    });
  }

  show({ view: { position }, function: name }: RecordedStep): void {
    const sheet = this.sheets.get(position.path);
    if (!sheet) return;
    this.heading.replaceChildren(position.path, ' ', html('code', {}, name));
    if (sheet.element.parentNode !== this.scroller) this.scroller.replaceChildren(sheet.element);
    for (const line of this.marked) line.removeAttribute('aria-current');
    this.marked = [...sheet.lines]
      .filter(([number]) => position.line <= number && number <= position.endLine)
      .map(([, line]) => line);
    for (const line of this.marked) line.setAttribute('aria-current', 'step');
    this.point(undefined);
    this.scrollTo(this.marked[0]);
  }

  /** Points out a line until the next step. Gives false if it is not in the file on show. */
  reveal({ path, line: number }: SourcePosition): boolean {
    const sheet = this.sheets.get(path);
    const line = sheet?.element.isConnected ? sheet.lines.get(number) : undefined;
    this.point(line);
    this.scrollTo(line);
    return line !== undefined;
  }

  private point(line: HTMLElement | undefined): void {
    this.scroller.querySelector('.pointed')?.classList.remove('pointed');
    line?.classList.add('pointed');
  }

  private scrollTo(line: HTMLElement | undefined): void {
    if (line) scrollWithin(this.scroller, line, contextLines * line.offsetHeight);
  }
}

function sheetOf({ path, lineCount, lines }: Listing): Sheet {
  const sheet: Sheet = { element: html('div', { class: 'sheet' }), lines: new Map() };
  let previous = 0;
  for (const { number, tokens } of lines) {
    const gutter = html('span', { class: 'gutter', title: 'Go to its next step' }, String(number));
    gutter.addEventListener('click', () => {
      send({ type: 'move', move: { to: 'cursor', cursor: { path, line: number } } });
    });
    const line = html('div', { class: 'source-line' }, gutter, codeOf(tokens));
    sheet.element.append(...gapBetween(previous, number), line);
    sheet.lines.set(number, line);
    previous = number;
  }
  sheet.element.append(...gapBetween(previous, lineCount + 1));
  return sheet;
}

function gapBetween(above: number, below: number): HTMLElement[] {
  const [first, last] = [above + 1, below - 1];
  if (first > last) return [];
  const lines = first === last ? `Line ${first} is` : `Lines ${first} to ${last} are`;
  return [html('div', { class: 'source-gap' }, `${lines} left out.`)];
}

/** Its leading tabs become a margin, which the rest of a wrapped line keeps to as well. */
function codeOf([first = '', ...rest]: Token[]): HTMLElement {
  const unindented = typeof first === 'string' ? first.replace(/^\t+/, '') : first;
  const code = html('span', { class: 'source-code' }, ...[unindented, ...rest].map(tokenNode));
  code.style.setProperty('--depth', String(first.length - unindented.length));
  return code;
}

function tokenNode(token: Token): Node | string {
  return typeof token === 'string' ? token : html('span', { class: `token-${token[0]}` }, token[1]);
}
