// Starts a real VS Code (code-server) on a fresh profile and a free loopback port, with Chromium showing it.
// Pointee's server runs on a stand-in for Electron, as it does on the desktop.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { findCodeServer } from '../../scripts/lib/code-server.mjs';
import { findChromium } from '../../scripts/lib/programs.mjs';
import { root } from '../../scripts/lib/project.mjs';
import { makeFolder, writeFiles, type Files } from '../support/folder';

export interface EditorOptions {
  /** The contents of the folder that the editor opens. */
  files?: Files;
  settings?: Record<string, unknown>;
  /** Leave workspace trust on, so that the folder opens in restricted mode. */
  untrusted?: boolean;
  /** Added to the environment of the editor and so of the language server. */
  env?: Record<string, string>;
  withoutGo?: boolean;
  /** Run a suite of extension tests on the checkout instead of installing the extension. */
  forExtensionTests?: boolean;
}

export interface Editor {
  page: Page;
  folder: string;
  /** Loads the workbench in its first layout, with this file of the folder open. */
  open(file: string): Promise<void>;
  /** Loads the workbench with these options, each a path on this machine. */
  load(options: Record<string, string>, folder?: string): Promise<void>;
  /** Saves a picture of the window as test-results/NAME.png. */
  screenshot(name: string): Promise<void>;
  stop(): Promise<void>;
}

const quietSettings = {
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'chat.disableAIFeatures': true,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  // It comes some seconds late, and moves the editor, which closes whatever menu is open there.
  'security.workspace.trust.banner': 'never',
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/** These would add code actions later still than the workbench does. */
const lateStarters = [
  'vscode.json-language-features',
  'vscode.extension-editing',
  'vscode.configuration-editing',
  'vscode.npm',
];

const offlineChromium = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** Installs the .vsix that POINTEE_VSIX names. `npm run test:editor` makes one and sets that. */
export async function startEditor(options: EditorOptions = {}): Promise<Editor> {
  const home = makeFolder({
    'data/User/settings.json': JSON.stringify({ ...quietSettings, ...options.settings }),
  });
  const folder = join(home, 'project');
  mkdirSync(folder);
  writeFiles(folder, options.files ?? {});

  const server = startCodeServer(home, options);
  let browser: Browser | undefined;
  const stop = async () => {
    await browser?.close();
    await endProcessGroup(server);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const address = await addressOf(server);
    browser = await launchChromium();
    const page = await browser.newPage({ viewport: { width: 1500, height: 850 }, locale: 'en-US' });
    page.setDefaultTimeout(60_000);

    const load = async (paths: Record<string, string>, opened = folder) => {
      const payload = Object.entries(paths).map(([key, path]) => [
        key,
        `vscode-remote://${address.host}${path}`,
      ]);
      await forgetLayout(page, address);
      await page.goto(
        `${address}?${new URLSearchParams({ folder: opened, payload: JSON.stringify(payload) })}`,
      );
      if (!options.forExtensionTests) await finishedStarting(page);
    };
    const open = async (file: string) => {
      await load({ openFile: join(folder, file) });
      await page.locator('.editor-instance .view-line').first().waitFor();
      // A CodeLens pushes the lines below it down, away from wherever a test has just pointed.
      const hasFunction = /^func /m.test(readFileSync(join(folder, file), 'utf8'));
      if (hasFunction && options.settings?.['editor.codeLens'] !== false) {
        await page.locator('.codelens-decoration').first().waitFor({ state: 'attached' });
      }
    };
    const screenshot = async (name: string) => {
      await page.screenshot({ path: join(root, 'test-results', `${name}.png`) });
    };
    return { page, folder, open, load, screenshot, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: offlineChromium });
}

/** The workbench starts its last features seconds after it shows. Some add code actions, which hides the light bulb. */
async function finishedStarting(page: Page): Promise<void> {
  await page.waitForFunction(
    () => performance.getEntriesByName('code/didCreateWorkbenchContributions/4').length > 0,
  );
}

/**
 * The workbench stores its layout every few seconds, so chance would decide what one test leaves to the next.
 * A bottom panel, for one, comes back as a terminal, which in an untrusted folder raises a modal dialog.
 */
async function forgetLayout(page: Page, { origin }: URL): Promise<void> {
  await page.goto('about:blank');
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb,local_storage' });
  await session.detach();
}

function startCodeServer(home: string, options: EditorOptions): ChildProcess {
  const binary = findCodeServer();
  if (!binary) throw new Error('code-server is not installed: run these tests with `npm run test:editor`');
  const preloads = [
    'editor/keep-preloads',
    'support/electron-stand-in',
    ...(options.withoutGo ? ['support/without-go'] : []),
  ];
  const NODE_OPTIONS = preloads.map((name) => `--require "${join(root, 'test', name)}.cjs"`).join(' ');
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    NODE_OPTIONS,
    VSCODE_SKIP_BUILTIN_EXTENSIONS: lateStarters.join(),
    ...options.env,
  };
  const args = [
    ...['--config', join(home, 'config.yaml')],
    ...['--user-data-dir', join(home, 'data')],
    ...['--extensions-dir', join(home, 'extensions')],
  ];
  if (options.forExtensionTests) {
    // Without this the workbench silently ignores extensionTestsPath.
    args.push('--vscode-option', 'enable-smoke-test-driver');
  } else {
    const vsix = process.env.POINTEE_VSIX;
    if (!vsix) throw new Error('POINTEE_VSIX is not set: run these tests with `npm run test:editor`');
    execFileSync(binary, [...args, '--install-extension', vsix], { env });
  }
  if (!options.untrusted) args.push('--disable-workspace-trust');
  return spawn(binary, [...args, '--auth', 'none', '--bind-addr', '127.0.0.1:0', '--disable-proxy'], {
    env,
    detached: true,
  });
}

function addressOf(server: ChildProcess): Promise<URL> {
  let log = '';
  return new Promise((resolve, reject) => {
    const read = (data: Buffer) => {
      log += data;
      const address = /listening on (http:\S+)\s/.exec(log)?.[1];
      if (address) resolve(new URL(address));
    };
    server.stdout?.on('data', read);
    server.stderr?.on('data', read);
    server.on('error', reject).on('exit', () => reject(new Error(`code-server stopped:\n${log}`)));
  });
}

/** code-server was started as the leader of a group, which its extension host and our server belong to. */
async function endProcessGroup(server: ChildProcess): Promise<void> {
  if (server.pid === undefined || server.exitCode !== null) return;
  process.kill(-server.pid, 'SIGKILL');
  await once(server, 'exit');
}
