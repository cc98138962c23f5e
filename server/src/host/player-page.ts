import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The page that plays a recording. It lies beside the bundle, in both the extension and the npm package. */
export function readPlayerPage(): string {
  return readFileSync(join(__dirname, 'player.html'), 'utf8');
}
