import type { View } from '../../../server/src/protocol/memory';
import { type ButtonCommand, stepCommands } from './commands';
import { html, iconButton } from './dom';
import { send } from './host';

export class Toolbar {
  readonly element: HTMLElement;
  private readonly title = html('h1', {}, 'Memory');
  private readonly slider = html('input', { type: 'range', min: 0, max: 0, value: 0, 'aria-label': 'Step' });
  private readonly counter = html('span', { class: 'counter' });
  private readonly stepButtons = stepCommands.map((command) => ({ command, button: buttonFor(command) }));
  private readonly foldButton = iconButton('fold', 'Fold everything again', '', () => send({ type: 'fold' }));
  private isDragging = false;

  /** `stops` are the only steps that the slider offers, if it does not offer all. */
  constructor(
    viewCommands: ButtonCommand[],
    private readonly stops?: readonly number[],
  ) {
    this.foldButton.hidden = true;
    this.element = html(
      'header',
      { class: 'toolbar' },
      this.title,
      html('span', { class: 'buttons' }, ...this.stepButtons.map(({ button }) => button)),
      html('span', { class: 'progress' }, this.slider, this.counter),
      html('span', { class: 'buttons' }, this.foldButton, ...viewCommands.map(buttonFor)),
    );
    this.slider.addEventListener('input', () => {
      const place = this.slider.valueAsNumber;
      send({ type: 'move', move: { to: 'step', index: stops?.[place] ?? place } });
    });
    this.slider.addEventListener('pointerdown', () => (this.isDragging = true));
    this.slider.addEventListener('lostpointercapture', () => (this.isDragging = false));
    window.addEventListener('pointerup', () => (this.isDragging = false));
  }

  show({ name, stepCount, depth, position, standpoint: { step, unfolded } }: View): void {
    const total = stepCount.toLocaleString('en');
    const progress = `step ${(step + 1).toLocaleString('en')} of ${total}`;
    this.title.textContent = this.title.title = name;
    this.counter.textContent = progress;
    this.counter.style.minWidth = `${total.length * 2 + 6.5}ch`;
    const place = this.stops?.indexOf(step) ?? step;
    const lastPlace = (this.stops?.length ?? stepCount) - 1;
    this.slider.max = String(lastPlace);
    // An answer to an earlier position must not pull the thumb from under the pointer.
    if (!this.isDragging) this.slider.value = String(place);
    this.slider.style.setProperty('--done', `${(100 * place) / Math.max(1, lastPlace)}%`);
    this.slider.setAttribute('aria-valuetext', `${progress}, line ${position.line}`);
    this.foldButton.hidden = unfolded.length === 0;
    const possible = { back: step > 0, on: step < stepCount - 1, out: depth > 0 };
    // A disabled button would drop the focus, and with it the keys.
    for (const { command, button } of this.stepButtons) {
      button.ariaDisabled = String(!possible[command.direction]);
    }
  }
}

function buttonFor(command: ButtonCommand): HTMLButtonElement {
  return iconButton(command.codicon, command.label, command.key, () => command.run());
}
