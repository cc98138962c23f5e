import type { View } from '../../../server/src/protocol/memory';
import { isCall, startLabel } from '../../../server/src/protocol/starts';
import { pickStartCommand } from './commands';
import { html, icon } from './dom';

/** Says where the values come from, and opens the list of the other places. */
export class StartButton {
  private readonly name = html('span', { class: 'start-name' });
  private readonly button = html('button', { class: 'link' }, this.name, icon('chevron-down'));
  readonly element = html('p', { class: 'start', hidden: '' }, 'Called from', this.button);

  constructor() {
    this.button.setAttribute('aria-haspopup', 'listbox');
    this.button.addEventListener('click', () => pickStartCommand.run());
  }

  show({ start }: View): void {
    this.element.hidden = start === undefined;
    if (start === undefined) return;
    this.name.textContent = isCall(start) ? startLabel(start) : `no caller: ${start}`;
    this.button.ariaLabel = `Called from ${this.name.textContent}`;
    this.button.title = `${pickStartCommand.label} (${pickStartCommand.key})`;
  }
}
