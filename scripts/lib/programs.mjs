// Finds the programs that the scripts start: on PATH, or where their installers put them.
import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';

const thisMachine = { platform: process.platform, env: process.env, home: homedir(), isExecutable };

export function findOnPath(name, machine = thisMachine) {
  const { delimiter, join } = machine.platform === 'win32' ? win32 : posix;
  const suffixes = machine.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (machine.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => folder !== '')
    .flatMap((folder) => suffixes.map((suffix) => join(folder, name + suffix)))
    .find(machine.isExecutable);
}

export function findVsCode(machine = thisMachine) {
  return findProgram(machine, ['code', 'code-insiders'], {
    darwin: ['Visual Studio Code.app', 'Visual Studio Code - Insiders.app'].map(
      (app) => `${app}/Contents/Resources/app/bin/code`,
    ),
    win32: ['Microsoft VS Code/bin/code.cmd'],
  });
}

export function findChromium(machine = thisMachine) {
  return (
    machine.env.CHROMIUM ||
    findProgram(machine, ['chromium', 'chromium-browser', 'google-chrome'], {
      darwin: ['Google Chrome', 'Chromium'].map((name) => `${name}.app/Contents/MacOS/${name}`),
      win32: ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'],
    })
  );
}

/** Whether this `code` only passes its arguments on to a window on another machine. */
export function isRemoteCommand(command, { env } = thisMachine) {
  return Boolean(env.VSCODE_IPC_HOOK_CLI) || /[\\/]remote-cli[\\/]/.test(command);
}

/** `installed` has, for each platform, paths below its folders for applications. */
function findProgram(machine, names, installed) {
  const { join } = machine.platform === 'win32' ? win32 : posix;
  const elsewhere = applicationFolders(machine).flatMap((folder) =>
    (installed[machine.platform] ?? []).map((path) => join(folder, path)),
  );
  return names.map((name) => findOnPath(name, machine)).find(Boolean) ?? elsewhere.find(machine.isExecutable);
}

function applicationFolders({ platform, env, home }) {
  if (platform === 'darwin') return ['/Applications', `${home}/Applications`];
  const local = env.LOCALAPPDATA ? [`${env.LOCALAPPDATA}/Programs`, env.LOCALAPPDATA] : [];
  return [...local, env.ProgramFiles, env['ProgramFiles(x86)']].filter(Boolean);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
