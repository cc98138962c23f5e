/** The panes under the picture, of which one or none is open. */
import type { View } from '../../../server/src/protocol/memory';
import type { Command } from './commands';
import { html, scrollWithin } from './dom';
import { assumptionsPane, doubtsPane, keysPane, outputPane, textPane } from './panes';
import { ParamsForm } from './params-form';

interface Pane {
  title: string;
  /** The pane is offered only when this is above 0. */
  count?(view: View): number;
  isOffered?(view: View): boolean;
  opensItself?: boolean;
  content(view: View): HTMLElement;
}

const controls = 'button, input';

export function panelPanes(commands: Command[]): Pane[] {
  const form = new ParamsForm();
  return [
    assumptions(true),
    { title: 'Parameters', count: (view) => view.params.length, content: (view) => form.contentFor(view) },
    { title: 'Output', isOffered: (view) => view.prints, opensItself: true, content: outputPane },
    ...lastPanes(commands),
  ];
}

/** For an exported page, where the path is fixed and the output has a place of its own. */
export function readingPanes(commands: Command[]): Pane[] {
  return [assumptions(false), ...lastPanes(commands)];
}

function assumptions(canFlip: boolean): Pane {
  return {
    title: 'Assumptions',
    count: (view) => view.assumptionCount,
    opensItself: true,
    content: (view) => assumptionsPane(view, canFlip),
  };
}

function lastPanes(commands: Command[]): Pane[] {
  return [
    { title: 'Doubts', count: (view) => view.doubtCount, opensItself: true, content: doubtsPane },
    { title: 'As text', content: textPane },
    { title: 'Keys', content: () => keysPane(commands) },
  ];
}

export class Drawer {
  readonly element: HTMLElement;
  private readonly body = html('div', { class: 'pane', id: 'pane', role: 'region', tabindex: 0 });
  private readonly tabs: { pane: Pane; button: HTMLButtonElement }[];
  /** Undefined until the user opens or closes one. */
  private chosen: Pane | 'none' | undefined;
  private shown: { pane: Pane; markup: string } | undefined;
  private view: View | undefined;

  constructor(panes: Pane[]) {
    this.tabs = panes.map((pane) => {
      const button = html('button', { class: 'tab', 'aria-controls': 'pane' });
      button.addEventListener('click', () => this.toggle(pane));
      return { pane, button };
    });
    const tabs = html('div', { class: 'tabs' }, ...this.tabs.map(({ button }) => button));
    this.element = html('footer', { class: 'drawer', hidden: '' }, tabs, this.body);
  }

  show(view: View): void {
    this.view = view;
    const offered = this.tabs.map(({ pane }) => pane).filter((pane) => isOffered(pane, view));
    const chosen = offered.find((pane) => pane === this.chosen);
    const open = this.chosen === 'none' ? undefined : (chosen ?? offered.find((pane) => pane.opensItself));
    for (const { pane, button } of this.tabs) {
      const count = pane.count ? [' ', html('span', { class: 'count' }, String(pane.count(view)))] : [];
      button.replaceChildren(pane.title, ...count);
      button.hidden = !offered.includes(pane);
      button.ariaExpanded = String(pane === open);
    }
    this.element.hidden = false;
    this.body.hidden = !open;
    if (open) this.fill(open, open.content(view));
    else this.shown = undefined;
  }

  private toggle(pane: Pane): void {
    this.chosen = this.shown?.pane === pane ? 'none' : pane;
    if (this.view) this.show(this.view);
  }

  /** Leaves a pane alone if it is as it was, so that what the user is typing or reading stays. */
  private fill(pane: Pane, content: HTMLElement): void {
    const markup = content.outerHTML;
    const isKept = content.parentNode === this.body;
    const isAlike = this.shown?.markup === markup && !content.querySelector('input');
    if (this.shown?.pane === pane && (isKept || isAlike)) return;
    this.shown = { pane, markup };
    const focused = [...this.body.querySelectorAll(controls)].findIndex(
      (control) => control === document.activeElement,
    );
    this.body.ariaLabel = pane.title;
    this.body.replaceChildren(content);
    const current = this.body.querySelector('.current');
    if (current) scrollWithin(current.closest('.printed') ?? this.body, current);
    if (focused >= 0) (this.body.querySelectorAll<HTMLElement>(controls)[focused] ?? this.body).focus();
  }
}

function isOffered(pane: Pane, view: View): boolean {
  return pane.count?.(view) !== 0 && pane.isOffered?.(view) !== false;
}
