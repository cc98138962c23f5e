/** What each of the drawer's panes holds. */
import type { Standpoint, View } from '../../../server/src/protocol/memory';
import type { Command } from './commands';
import { html, icon, linkButton, sentenceNodes } from './dom';
import { send } from './host';

export function assumptionsPane(
  { assumptions, assumptionCount, standpoint }: View,
  canFlip: boolean,
): HTMLElement {
  const current = assumptions.findLast(({ step }) => step <= standpoint.step);
  const items = assumptions.map((assumption) => {
    const { id, step, text, flipped } = assumption;
    const goThere = stepLink(assumption, standpoint);
    const flip = linkButton(flipped ? 'Undo' : 'Take the other branch', () =>
      send({ type: 'flip', assumption: id }),
    );
    const chosen = canFlip ? 'You chose on ' : 'Chosen on ';
    const lead = flipped ? chosen : 'Assumed on ';
    const item = html('li', {}, html('span', {}, lead, goThere, ': ', ...sentenceNodes(text), '.'));
    if (canFlip) item.append(flip);
    item.classList.toggle('ahead', step > standpoint.step);
    item.classList.toggle('current', assumption === current);
    return item;
  });
  const rest = assumptionCount - assumptions.length;
  if (rest > 0) items.push(html('li', { class: 'ahead' }, `${rest} more are further from this step.`));
  return html('ul', { class: 'assumptions' }, ...items);
}

export function doubtsPane({ doubts, doubtCount, standpoint }: View): HTMLElement {
  const current = doubts.findLast(({ step }) => step <= standpoint.step);
  const items = doubts.map((doubt) => {
    const item = html('li', {}, 'From ', stepLink(doubt, standpoint), ': ', ...sentenceNodes(doubt.text));
    item.classList.toggle('ahead', doubt.step > standpoint.step);
    item.classList.toggle('current', doubt === current);
    return item;
  });
  const rest = doubtCount - doubts.length;
  if (rest > 0) items.push(html('li', { class: 'ahead' }, `${rest} more are further from this step.`));
  return html('ul', { class: 'doubts' }, ...items);
}

function stepLink({ path, line, step }: View['doubts'][number], { subject }: Standpoint): HTMLElement {
  const place = path === subject.path ? `line ${line}` : `${path.split('/').at(-1)}:${line}`;
  return linkButton(place, () => send({ type: 'move', move: { to: 'step', index: step } }));
}

export function outputPane({ output, caveats }: View): HTMLElement {
  if (!output) return html('p', { class: 'advice' }, 'Nothing has been printed yet.');
  const printed = html(
    'div',
    { class: 'printed', tabindex: 0 },
    html('pre', { class: 'output' }, output),
    html('div', { class: 'current' }),
  );
  const caveat = caveats
    .slice(0, 1)
    .map((text) => html('p', { class: 'caveat' }, icon('question'), ' Not exact. ', ...sentenceNodes(text)));
  return html('div', { class: 'output-pane' }, printed, ...caveat);
}

export function textPane({ text }: View): HTMLElement {
  const boxes = text.flatMap(({ title, lines }) => [
    html('h2', {}, title),
    html('ul', {}, ...lines.map((line) => html('li', {}, line))),
  ]);
  return html('div', { class: 'memory-text' }, ...boxes);
}

export function keysPane(commands: Command[]): HTMLElement {
  const entries = commands.map(({ key, label }) => html('li', {}, html('kbd', {}, key), ` ${label}`));
  return html('ul', { class: 'keys' }, ...entries);
}
