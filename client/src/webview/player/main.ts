/** The script of an exported page. */
import '../../../../media/panel.css';
import '../../../../media/panel-boxes.css';
import '../../../../media/panel-strips.css';
import '../../../../media/panel-arrows.css';
import '../../../../media/player.css';
import '../../../../media/player-icons.css';
import '../../../../media/player-theme.css';
import { unpack } from '../../../../server/src/protocol/packing';
import { type Recording, recordingId } from '../../../../server/src/protocol/recording';
import { Player } from './player';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** The panel's styles know the theme by the class that VS Code gives the body. */
function followTheme(): void {
  document.body.className = prefersDark.matches ? 'vscode-dark' : 'vscode-light';
}

followTheme();
prefersDark.addEventListener('change', followTheme);

const recording = unpack(document.getElementById(recordingId)?.textContent ?? '') as Recording;
document.querySelector('.unplayed')?.remove();
const player = new Player(document.body, recording);

/** A link to the page can end in `#step=12`. */
function followAddress(): boolean {
  const step = /^#step=([1-9]\d*)$/.exec(location.hash)?.[1];
  if (step !== undefined) player.move({ to: 'step', index: Number(step) - 1 });
  return step !== undefined;
}

if (!followAddress()) player.move({ to: 'same' });
window.addEventListener('hashchange', followAddress);
