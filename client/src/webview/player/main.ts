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

const panelTextSize = 13;
const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** The panel's styles know the theme by the class that VS Code gives the body. */
function followTheme(): void {
  document.body.className = prefersDark.matches ? 'vscode-dark' : 'vscode-light';
}

/** The picture is drawn for the panel's text, and is magnified as much as this page's text is larger. */
function followTextSize(): void {
  const size = parseFloat(getComputedStyle(document.body).fontSize);
  document.body.style.setProperty('--magnified', String(size / panelTextSize));
}

followTheme();
followTextSize();
prefersDark.addEventListener('change', followTheme);
window.addEventListener('resize', followTextSize);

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
