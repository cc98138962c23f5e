/** Who answers what the user does: the extension in the panel, and the player in an exported page. */
import type { ToExtension } from '../panel/messages';

type Host = (message: ToExtension) => void;

let host: Host | undefined;

export function connect(receiver: Host): void {
  host = receiver;
}

export function send(message: ToExtension): void {
  if (!host) throw new Error(`No host is connected to take "${message.type}".`);
  host(message);
}
