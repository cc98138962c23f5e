/** The webview's line to the extension. */
import * as v from 'valibot';
import type { Standpoint } from '../../../server/src/protocol/memory';
import { type SavedState, type ToExtension, type ToWebview, toWebviewSchema } from '../panel/messages';

declare function acquireVsCodeApi(): {
  postMessage(message: ToExtension): void;
  setState(state: SavedState): void;
};

const vscode = acquireVsCodeApi();

export function post(message: ToExtension): void {
  vscode.postMessage(message);
}

export function save(standpoint: Standpoint): void {
  vscode.setState({ version: 1, standpoint });
}

export function onMessage(handle: (message: ToWebview) => void): void {
  window.addEventListener('message', ({ data }: MessageEvent<unknown>) => {
    const parsed = v.safeParse(toWebviewSchema, data);
    if (parsed.success) handle(parsed.output);
    else {
      handle({
        type: 'problem',
        text: `The panel got a message that it cannot read: ${v.summarize(parsed.issues)}`,
      });
    }
  });
}
