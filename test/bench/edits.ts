// Types into a real language server, and reports its memory as it goes. It should stay flat.
// Usage: npm run bench -- edits [EDITS]
import { join } from 'node:path';
import { standpointAt } from '../../client/src/panel/navigator';
import { memoryMethods } from '../../server/src/protocol/memory';
import { goMod, makeFolder } from '../support/folder';
import { LspClient } from '../support/lsp-client';

const REPORTS = 10;

/** Loaded into the server. On a signal it collects garbage and sends its memory as a notification. */
const scales = `process.on('SIGUSR2', () => {
  gc();
  const body = JSON.stringify({ jsonrpc: '2.0', method: 'bench/memory', params: process.memoryUsage() });
  process.stdout.write('Content-Length: ' + body.length + '\\r\\n\\r\\n' + body);
});`;

const files = {
  'go.mod': goMod,
  'scales.cjs': scales,
  'store/store.go': `package store

import (
	"slices"
	"strings"
)

type Item struct {
	Name  string
	Price int
	/*field*/
}

type Box[T any] struct{ Value T }

func (it *Item) Rename(name string) {
	it.Name = strings.ToUpper(name)
	/*callee*/
}

func Copy(items []Item) Box[[]Item] { return Box[[]Item]{slices.Clone(items)} }

/*declaration*/
`,
  'main.go': `package main

import (
	"fmt"
	"m/store"
	"sync/atomic"
)

var latest atomic.Pointer[store.Item]

func discount(cart []store.Item) {
	for _, item := range store.Copy(cart).Value {
		item.Price = 1
	}
	/*body*/
}

func main() {
	cart := []store.Item{{Price: 2}}
	cart[0].Rename("tea")
	latest.Store(&cart[0])
	discount(cart)
	fmt.Println(cart)
}
`,
};

/** No text comes twice, so whatever is remembered by name or by text shows as growth. */
const edits: [file: string, place: string, code: (count: number) => string][] = [
  ['main.go', '/*body*/', (n) => `v${n} := store.Box[[${n}]int]{}; _ = &v${n}`],
  ['store/store.go', '/*callee*/', (n) => `it.Price = ${n}`],
  ['main.go', '/*body*/', (n) => `if v${n} := cart[`],
  ['store/store.go', '/*field*/', (n) => `Field${n} *[${n}]int`],
  ['main.go', '/*body*/', (n) => `fmt.Println(func() *int { v${n} := ${n}; return &v${n} })`],
  ['store/store.go', '/*declaration*/', (n) => `func (it Item) Method${n}() { it.Price = ${n} }`],
];

async function start(): Promise<LspClient> {
  const folder = makeFolder(files);
  const NODE_OPTIONS = `--expose-gc --require ${JSON.stringify(join(folder, 'scales.cjs'))}`;
  const client = new LspClient(folder, { env: { NODE_OPTIONS } });
  await client.connection.sendRequest('initialize', {
    processId: process.pid,
    capabilities: { textDocument: { diagnostic: {} } },
    workspaceFolders: [{ name: 'm', uri: client.uri('.') }],
  });
  await client.connection.sendNotification('initialized', {});
  await client.open('main.go');
  await client.open('store/store.go');
  return client;
}

/** What an editor asks after an edit. The light bulb and the panel come less often. */
async function ask(client: LspClient, count: number): Promise<void> {
  const hover = await client.requestAt('textDocument/hover', 'main.go', 'item.Price');
  if (!hover) throw new Error(`No hover after ${count} edits`);
  await client.requestAt('textDocument/diagnostic', 'main.go', 'package');
  if (count % 7 !== 0) return;
  await client.requestAt('textDocument/codeAction', 'main.go', 'item.Price', {
    context: { diagnostics: [] },
  });
  const { line } = client.positionOf('main.go', 'func main');
  const standpoint = standpointAt({ path: join(client.folder, 'main.go'), line: line + 1 });
  await client.connection.sendRequest(memoryMethods.view, { standpoint, move: { to: 'last' } });
}

async function report(client: LspClient, count: number): Promise<void> {
  client.server.kill('SIGUSR2');
  const { heapUsed, external, rss } = await client.next('bench/memory');
  const cells = [heapUsed, external, rss].map((bytes) => (bytes / 2 ** 20).toFixed(1));
  console.log([count, ...cells].join('\t'));
  const errors = client.inbox.splice(0).filter(({ params }) => params?.type === 1);
  if (errors.length > 0) throw new Error(JSON.stringify(errors));
}

async function main(total: number): Promise<void> {
  const client = await start();
  const typed = new Map<string, string>();
  console.log('edits\theap\toutside\tresident (MB; outside the heap includes WebAssembly)');
  try {
    for (let count = 1; count <= total; count++) {
      const [file, place, code] = edits[count % edits.length];
      await client.replace(file, place + (typed.get(place) ?? ''), place + code(count));
      typed.set(place, code(count));
      await ask(client, count);
      if (count % Math.ceil(total / REPORTS) === 0) await report(client, count);
    }
  } finally {
    client.dispose();
  }
}

void main(Number(process.argv[2] ?? 10_000));
