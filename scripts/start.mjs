// Opens the extension on its walkthrough: in your VS Code if there is one, else in code-server on loopback.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { findOrInstallCodeServer } from './lib/code-server.mjs';
import { findVsCode, isRemoteCommand } from './lib/programs.mjs';
import { cacheFolder, root, run } from './lib/project.mjs';

const tour = join(cacheFolder, 'pointee-tour');
const profile = join(cacheFolder, 'profile');
const vsix = join(profile, 'pointee.vsix');

mkdirSync(tour, { recursive: true });
mkdirSync(profile, { recursive: true, mode: 0o700 });
// The extension opens the walkthrough in a folder that has this file, and deletes it.
writeFileSync(join(tour, '.pointee-tour'), '');

const code = findVsCode();
if (!code) openInBrowser(findOrInstallCodeServer());
else if (isRemoteCommand(code)) installAndOpen(code);
else openForDevelopment(code);

function openForDevelopment(code) {
  run(process.execPath, ['scripts/build.mjs']);
  run(code, ['--new-window', `--extensionDevelopmentPath=${root}`, tour]);
}

/** In a remote terminal, `code` ignores --extensionDevelopmentPath. */
function installAndOpen(code) {
  run(process.execPath, ['scripts/package.mjs', vsix]);
  run(code, ['--install-extension', vsix, '--force']);
  run(code, ['--new-window', tour]);
  console.log(
    '\nPointee is now installed on this remote. `code --uninstall-extension pointee.pointee` removes it.',
  );
}

function openInBrowser(codeServer) {
  const config = join(profile, 'config.yaml');
  const password = randomBytes(12).toString('hex');
  writeFileSync(config, `auth: password\npassword: "${password}"\n`, { mode: 0o600 });

  // code-server would let these override the password, the port and the host, or hand over to another editor.
  const overrides = ['PASSWORD', 'HASHED_PASSWORD', 'PORT', 'CODE_SERVER_HOST', 'VSCODE_IPC_HOOK_CLI'];
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !overrides.includes(name)));
  const args = [
    '--config',
    config,
    '--user-data-dir',
    profile,
    '--extensions-dir',
    join(profile, 'extensions'),
  ];
  run(process.execPath, ['scripts/package.mjs', vsix]);
  run(codeServer, [...args, '--install-extension', vsix, '--force'], { env });

  const serving = ['--bind-addr', '127.0.0.1:0', '--disable-proxy', '--disable-workspace-trust'];
  const server = spawn(codeServer, [...args, ...serving], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  createInterface({ input: server.stdout }).on('line', (line) => {
    const address = /listening on (http:\S+)/.exec(line)?.[1];
    if (address) announce(new URL(address), password);
  });
  server.on('exit', (code) => process.exit(code ?? 0));
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill(signal));
}

/** An address that also named a file would keep VS Code from restoring its editors after a reload. */
function announce(url, password) {
  url.search = new URLSearchParams({ folder: tour }).toString();
  console.log(`\nOpen      ${url}\nPassword  ${password}\n\nPress Ctrl+C to stop.`);
}
