// The panel's webview in Chromium with no editor round it, for tests that draw many pictures.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import type { ToExtension } from '../../client/src/panel/messages';
import { standpointAt } from '../../client/src/panel/navigator';
import { pageHtml } from '../../client/src/panel/page-html';
import { root } from '../../scripts/lib/project.mjs';
import { pictureOf } from '../../server/src/diagram/picture';
import { sceneOf } from '../../server/src/diagram/scene';
import type { View } from '../../server/src/protocol/memory';
import type { Snapshot } from '../../server/src/protocol/snapshot';
import { launchChromium } from './harness';

export interface BarePanel {
  page: Page;
  /** What the webview has sent to the extension. */
  sent: ToExtension[];
  /** Page errors, violations of the content security policy, and failures that the webview reported. */
  faults: string[];
  /** Resolves to the milliseconds until the view was drawn. */
  show(view: View): Promise<number>;
  stop(): Promise<void>;
}

/** The page is served by a route, so nothing listens here. */
const origin = 'https://127.0.0.1';

/** The variables of VS Code's dark theme that the panel uses most. */
const theme = `:root {
  --vscode-font-family: system-ui, sans-serif; --vscode-font-size: 13px; --vscode-editor-font-family: monospace;
  --vscode-editor-background: #1f1f1f; --vscode-editor-foreground: #ccc; --vscode-icon-foreground: #ccc;
  --vscode-symbolIcon-variableForeground: #75beff; --vscode-textLink-foreground: #4daafc;
  --vscode-charts-blue: #59a4f9; --vscode-charts-purple: #b180d7; --vscode-charts-yellow: #cca700;
  --vscode-terminal-ansiBrightCyan: #29b8db; --vscode-terminal-ansiBrightGreen: #23d18b;
  --vscode-gitDecoration-modifiedResourceForeground: #e2c08d; --vscode-focusBorder: #0078d4;
  --vscode-editorWarning-foreground: #cca700; --vscode-editorInfo-foreground: #59a4f9;
  --vscode-editorError-foreground: #f14c4c; --vscode-progressBar-background: #0078d4;
}`;

/** Needs dist/webview.js. The window is as large as half an editor. */
export async function startBarePanel(): Promise<BarePanel> {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 640, height: 740 } });
  const sent: ToExtension[] = [];
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  await page.exposeFunction('toExtension', (message: ToExtension) => {
    sent.push(message);
    if (message.type === 'failed') faults.push(message.text);
  });
  await page.addInitScript('window.acquireVsCodeApi = () => ({ postMessage: toExtension, setState() {} })');
  await page.route(`${origin}/**`, (route) => {
    const name = new URL(route.request().url()).pathname.slice(1);
    if (name) return route.fulfill({ path: join(root, 'dist', name) });
    const html = pageHtml({ script: 'webview.js', styles: 'webview.css', source: origin });
    const body = html.replace('<body>', `<body class="vscode-dark"><style>${theme}</style>`);
    return route.fulfill({ contentType: 'text/html', body });
  });
  await page.goto(origin);

  // The sentence is written once the picture is drawn.
  const show = (view: View) =>
    page.evaluate(
      (json) =>
        new Promise<number>((resolve, reject) => {
          const start = performance.now();
          setTimeout(() => reject(new Error('the view was not drawn')), 30_000);
          const observer = new MutationObserver(() => {
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
          });
          observer.observe(document.querySelector('.sentence')!, { childList: true });
          postMessage({ type: 'view', view: JSON.parse(json) });
        }),
      JSON.stringify(view),
    );
  return { page, sent, faults, show, stop: () => browser.close() };
}

/** Loads the whole of Mermaid, as a site that shows exported diagrams would. */
export async function openPlainMermaid({ page }: BarePanel): Promise<Page> {
  const plain = await page.context().browser()!.newPage();
  await plain.addScriptTag({
    content: readFileSync(join(root, 'node_modules/mermaid/dist/mermaid.min.js'), 'utf8'),
  });
  return plain;
}

export function viewOf(snapshot: Snapshot, name = 'main'): View {
  const position = { path: '/m/main.go', line: 1, character: 0, endLine: 1 };
  return {
    standpoint: standpointAt(position),
    name,
    stepCount: 1,
    position,
    depth: 0,
    sentence: [{ code: name }],
    remarks: [],
    awaitsWarnings: false,
    picture: pictureOf(sceneOf(snapshot)),
    text: [],
    assumptions: [],
    assumptionCount: 0,
    doubts: [],
    doubtCount: 0,
    awaitsDoubts: false,
    caveats: [],
    params: [],
    output: '',
    prints: false,
  };
}
