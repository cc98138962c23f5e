/** What the user can do in the panel, by button or by key. */
import type { Move } from '../../../server/src/protocol/memory';
import type { Canvas } from './canvas';
import { send } from './host';
import type { Viewport } from './viewport';

export interface Command {
  label: string;
  /** As `keyName` writes it. */
  key: string;
  run(): void;
}

export interface ButtonCommand extends Command {
  codicon: string;
}

export interface StepCommand extends ButtonCommand {
  direction: 'back' | 'on' | 'out';
}

const panDistance = 60;

export const stepCommands: StepCommand[] = [
  stepCommand('First step', 'Home', 'debug-reverse-continue', 'back', { to: 'step', index: 0 }),
  stepCommand('Previous step', 'Left', 'arrow-left', 'back', { to: 'previous' }),
  stepCommand('Next step, into calls', 'Right', 'arrow-right', 'on', { to: 'next' }),
  stepCommand('Last step', 'End', 'debug-continue', 'on', { to: 'last' }),
  stepCommand('Step over calls', 'Shift+Right', 'debug-step-over', 'on', { to: 'over' }),
  stepCommand('Step out of this call', 'Shift+Up', 'debug-step-out', 'out', { to: 'out' }),
];

export const pickStartCommand: Command = {
  label: 'Pick the caller that gives the values',
  key: 'C',
  run: () => send({ type: 'pick-start' }),
};

export const exportCommand: ButtonCommand = {
  label: 'Export',
  key: 'E',
  codicon: 'desktop-download',
  run: () => send({ type: 'export' }),
};

export const overviewCommand: ButtonCommand = {
  label: 'Overview of the whole function',
  key: 'O',
  codicon: 'type-hierarchy',
  run: () => send({ type: 'overview', isShown: true }),
};

export function zoomCommands(viewport: Viewport): ButtonCommand[] {
  return [
    { label: 'Zoom out', key: '-', codicon: 'zoom-out', run: () => viewport.zoom(-1) },
    { label: 'Zoom in', key: '+', codicon: 'zoom-in', run: () => viewport.zoom(1) },
  ];
}

export function viewCommands(canvas: Canvas, fit: () => void): ButtonCommand[] {
  return [
    ...zoomCommands(canvas.viewport),
    { label: 'Tidy and fit', key: '0', codicon: 'screen-full', run: fit },
  ];
}

/** These have no button, and work while the picture has the focus. */
export function canvasCommands(canvas: Canvas): Command[] {
  return [
    {
      label: 'Step back over calls',
      key: 'Shift+Left',
      run: () => send({ type: 'move', move: { to: 'back-over' } }),
    },
    { label: 'Select the next cell', key: 'Down', run: () => canvas.selectNext(1) },
    { label: 'Select the previous cell', key: 'Up', run: () => canvas.selectNext(-1) },
    { label: 'Unfold the cell, or go to its source', key: 'Enter', run: () => canvas.activate() },
    { label: "Go to the cell's next change", key: 'N', run: () => canvas.goToNextChange() },
    { label: 'Clear the selection', key: 'Escape', run: () => canvas.select(undefined) },
    ...panCommands(canvas.viewport),
  ];
}

export function panCommands(viewport: Viewport): Command[] {
  const pan = (direction: string, x: number, y: number): Command => ({
    label: `Pan ${direction.toLowerCase()}`,
    key: `Ctrl+${direction}`,
    run: () => viewport.panBy({ x: x * panDistance, y: y * panDistance }),
  });
  return [pan('Left', 1, 0), pan('Right', -1, 0), pan('Up', 0, 1), pan('Down', 0, -1)];
}

/** Keys that the focused control does not need for itself run their command. */
export function bindKeys(commands: Command[], isActive = (): boolean => true): void {
  document.addEventListener('keydown', (event) => {
    const key = keyName(event);
    const command = commands.find((candidate) => candidate.key === key);
    if (!command || !isActive() || needsKey(event.target, key)) return;
    event.preventDefault();
    // Otherwise VS Code would also run what it has bound to the key.
    event.stopPropagation();
    command.run();
  });
}

function stepCommand(
  label: string,
  key: string,
  codicon: string,
  direction: StepCommand['direction'],
  move: Move,
): StepCommand {
  return { label, key, codicon, direction, run: () => send({ type: 'move', move }) };
}

function keyName({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const isCharacter = key.length === 1;
  const name = isCharacter ? key.toUpperCase().replace('=', '+') : key.replace('Arrow', '');
  const modifiers = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && !isCharacter && 'Shift'];
  return [...modifiers, name].filter(Boolean).join('+');
}

function needsKey(target: EventTarget | null, key: string): boolean {
  if (target instanceof HTMLInputElement) return target.type !== 'range';
  if (target instanceof HTMLButtonElement && key === 'Enter') return true;
  const scrolls = target instanceof Element && target.closest('.pane') !== null;
  return scrolls && ['Up', 'Down', 'Home', 'End'].includes(key);
}
