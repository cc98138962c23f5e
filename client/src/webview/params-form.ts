/** The Parameters pane. Answers come while the user types on, so its inputs are kept and brought up to date. */
import { choicesKey, type View } from '../../../server/src/protocol/memory';
import { isCall, startLabel } from '../../../server/src/protocol/starts';
import { html } from './dom';
import { send } from './host';

type Param = View['params'][number];

export class ParamsForm {
  private element = html('div');
  private readonly advice = html('p', { class: 'advice' });
  private fields: Field[] = [];
  private signature = '';

  /** The same element for as long as the function and its parameters are the same. */
  contentFor({ params, start, standpoint }: View): HTMLElement {
    const declared = params.map(({ name, type, mayAlias }) => [name, type, mayAlias]);
    const signature = JSON.stringify([choicesKey(standpoint.subject), declared]);
    if (signature !== this.signature) {
      this.signature = signature;
      this.fields = params.map((param, index) => new Field(param, `param-${index}`));
      this.element = html('div', { class: 'params' }, ...this.fields.flatMap(({ row }) => row), this.advice);
    }
    const unset = start !== undefined && isCall(start) ? `from ${startLabel(start)}` : 'any value';
    params.forEach((param, index) => this.fields[index]?.show(param, unset));
    this.advice.replaceChildren(
      params.some(({ example }) => example !== undefined) ? 'The examples are invented. ' : '',
      'Give a Go literal, such as 3 or {1, 2}, or nil, or name another parameter.',
    );
    return this.element;
  }
}

class Field {
  readonly row: HTMLElement[];
  private readonly input: HTMLInputElement;
  private readonly holder: HTMLElement;
  private readonly alert = html('span', { class: 'param-problem', role: 'alert' });
  /** The value in the latest answer. */
  private answered = '';
  private isBeingEdited = false;

  constructor({ name, type, mayAlias }: Param, id: string) {
    this.input = html('input', { id, type: 'text', list: `${id}-aliases`, spellcheck: 'false' });
    this.input.addEventListener('input', () => (this.isBeingEdited = true));
    this.input.addEventListener('blur', () => (this.isBeingEdited = false));
    this.input.addEventListener('change', () => {
      this.isBeingEdited = false;
      send({ type: 'set', param: name, value: this.input.value.trim() });
    });
    const aliases = mayAlias.map((other) => html('option', { value: other }, `the same as ${other}`));
    this.holder = html('span', {}, this.input, html('datalist', { id: `${id}-aliases` }, ...aliases));
    const typeName = html('span', { class: 'param-type' }, type);
    this.row = [html('label', { for: id }, html('code', {}, name), ' ', typeName), this.holder];
  }

  show({ value, mayAlias, problem, example }: Param, unset: string): void {
    const { input, alert } = this;
    // An answer that was on its way before the user's latest value was sent still has the one before.
    if (value !== this.answered && !this.isBeingEdited) input.value = value;
    this.answered = value;
    input.placeholder = [
      example === undefined ? unset : `example: ${example}`,
      ...mayAlias.slice(0, 1).map((other) => `type ${other} to alias it`),
    ].join('; ');
    input.ariaInvalid = String(problem !== undefined);
    if (problem === undefined) {
      alert.remove();
    } else if (!alert.parentNode || alert.textContent !== problem) {
      alert.textContent = problem;
      this.holder.after(alert);
    }
  }
}
