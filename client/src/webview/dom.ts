/** Builds elements. Strings only ever become text nodes, so the user's code cannot become markup. */
import type { Sentence } from '../../../server/src/protocol/snapshot';

export const svgNamespace = 'http://www.w3.org/2000/svg';

type Attributes = Record<string, string | number>;
type Child = Node | string;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS(svgNamespace, tag), attributes, children);
}

export function icon(codicon: string): HTMLElement {
  return html('span', { class: `codicon codicon-${codicon}`, 'aria-hidden': 'true' });
}

export function iconButton(
  codicon: string,
  label: string,
  key: string,
  press: () => void,
): HTMLButtonElement {
  const title = key ? `${label} (${key})` : label;
  const button = html('button', { class: 'icon', 'aria-label': label, title }, icon(codicon));
  button.addEventListener('click', press);
  return button;
}

export function linkButton(text: string, press: () => void): HTMLButtonElement {
  const button = html('button', { class: 'link' }, text);
  button.addEventListener('click', press);
  return button;
}

export function sentenceNodes(sentence: Sentence): Child[] {
  return sentence.map((part) => (typeof part === 'string' ? part : html('code', {}, part.code)));
}

/** Scrolls as little as will show `inner` and a margin. `scrollIntoView` would also scroll a page that has this one in a frame. */
export function scrollWithin(scroller: Element, inner: Element, margin = 0): void {
  const { top, bottom, height } = inner.getBoundingClientRect();
  const frameTop = scroller.getBoundingClientRect().top;
  const spare = Math.max(0, Math.min(margin, (scroller.clientHeight - height) / 2));
  const roomAbove = top - spare - frameTop;
  const excessBelow = bottom + spare - frameTop - scroller.clientHeight;
  scroller.scrollTop += Math.min(roomAbove, Math.max(0, excessBelow));
}

/** What follows `prefix` in those of the element's class names that start with it. */
export function idsIn(element: Element, prefix: string): string[] {
  return [...element.classList]
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
}

function filled<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}
