// Pointee beside gopls, go vet and staticcheck on net/http. docs/performance.md has the figures.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { cliPath } from '../support/cli';
import { makeFolder } from '../support/folder';
import { httpModule, lostWrite } from './http-module';
import { elapsed, isInstalled, peakMegabytes, percentile, rounded } from './measure';

const root = httpModule();
const file = join(root, 'net/http/server.go');
const uri = pathToFileURL(file).href;
const RUNS = 5;
const EDITS = 7;
const PATIENCE_MS = 30_000;

/** The peers keep results on disk by content, so text that they have seen before would cost them nothing. */
function unseenName() {
  return `field${randomBytes(6).toString('hex')}`;
}

interface Client {
  readonly initializationOptions?: object;
  /** It asks for diagnostics, as VS Code does, and is not sent them. */
  readonly pulls?: boolean;
}

async function openInServer([command, ...args]: string[], { initializationOptions, pulls }: Client) {
  const server = spawn(command!, args, { cwd: root, stdio: ['pipe', 'pipe', 'ignore'] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest(() => null);
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    workspaceFolders: [{ uri: pathToFileURL(root).href, name: 'bench' }],
    capabilities: {
      textDocument: { hover: { contentFormat: ['markdown'] }, diagnostic: pulls ? {} : undefined },
    },
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});
  const textDocument = { uri, languageId: 'go', version: 1, text: readFileSync(file, 'utf8') };
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  return { server, connection };
}

async function editing(command: string[], client: Client = {}) {
  const lines = readFileSync(file, 'utf8').split('\n');
  const variables = lines.flatMap((text, line) =>
    /^\t+[a-z]\w* := /.test(text) ? { line, character: text.search(/\w/) } : [],
  );
  const edited = lines.findIndex((text) => text.startsWith('func (c *conn) serve('));
  const started = performance.now();
  const { server, connection } = await openInServer(command, client);

  async function hover(position: object) {
    const answer = await connection.sendRequest('textDocument/hover', { textDocument: { uri }, position });
    if (!answer) throw new Error(`${command[0]} gave no hover`);
  }

  // The mistake goes on the line of the header, so that no other position moves.
  async function edit(version: number) {
    const field = unseenName();
    const warned = new Promise<void>((resolve, reject) => {
      if (client.pulls) return resolve();
      setTimeout(() => reject(new Error(`${command[0]} gave no warning`)), PATIENCE_MS).unref();
      connection.onNotification('textDocument/publishDiagnostics', (params) => {
        if (JSON.stringify(params).includes(field)) resolve();
      });
    });
    const range = { start: { line: edited, character: 0 }, end: { line: edited + 1, character: 0 } };
    const contentChanges = [{ range, text: `${lines[edited]} ${lostWrite(field)}\n` }];
    await connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges,
    });
    await warned;
    if (!client.pulls) return;
    const report = await connection.sendRequest('textDocument/diagnostic', { textDocument: { uri } });
    if (!JSON.stringify(report).includes(field)) throw new Error('The warning is missing');
  }

  try {
    await hover(variables[variables.length >> 1]!);
    const firstHover = performance.now() - started;
    await edit(2);
    const firstWarning = performance.now() - started;
    const [edits, hovers]: [number[], number[]] = [[], []];
    for (let round = 0; round < EDITS; round++) edits.push(await elapsed(() => edit(3 + round)));
    for (const position of variables) hovers.push(await elapsed(() => hover(position)));
    return rounded({
      'first hover ms': firstHover,
      'first warning ms': firstWarning,
      'edit to warning ms': percentile(edits, 0.5),
      'hover p95 ms': percentile(hovers, 0.95),
      'peak MB': peakMegabytes(server.pid!),
    });
  } finally {
    connection.dispose();
    server.kill();
  }
}

async function medians(measure: () => Promise<Record<string, number>>) {
  const runs: Record<string, number>[] = [];
  while (runs.length < RUNS) runs.push(await measure());
  const medianOf = (name: string) =>
    percentile(
      runs.map((run) => run[name]!),
      0.5,
    );
  return Object.fromEntries(Object.keys(runs[0]!).map((name) => [name, medianOf(name)]));
}

async function checking([command, ...args]: string[], env: NodeJS.ProcessEnv = {}) {
  const run = () =>
    spawnSync(command!, [...args, './net/http/...'], { cwd: root, env: { ...process.env, ...env } });
  // The first run only fills its caches.
  run();
  return medians(async () => {
    appendFileSync(file, `\nfunc Add${unseenName()}() { ${lostWrite('added')} }\n`);
    return rounded({ 'after an edit ms': await elapsed(run) });
  });
}

async function main() {
  const pointee = [process.execPath, cliPath];
  const servers: Record<string, object> = {};
  if (isInstalled('gopls')) {
    // The first run only fills its caches.
    const gopls = () => editing(['gopls'], { initializationOptions: { diagnosticsDelay: '0s' } });
    await gopls();
    servers.gopls = await medians(gopls);
  }
  servers.pointee = await medians(() => editing([...pointee, 'lsp']));
  servers['pointee, pulled'] = await medians(() => editing([...pointee, 'lsp'], { pulls: true }));
  console.table(servers);

  const checkers: Record<string, object> = { 'go vet': await checking(['go', 'vet']) };
  if (isInstalled('staticcheck')) checkers.staticcheck = await checking(['staticcheck']);
  checkers.pointee = await checking([...pointee, 'check'], { XDG_CACHE_HOME: makeFolder() });
  checkers['pointee --no-cache'] = await checking([...pointee, 'check', '--no-cache']);
  console.table(checkers);
}

void main();
