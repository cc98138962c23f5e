// What an exported page holds, and how it moves through that.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Playhead } from '../../client/src/webview/player/playhead';
import { htmlOf } from '../../server/src/diagram/html';
import { sentenceText } from '../../server/src/diagram/text';
import type { Move, Standpoint, View } from '../../server/src/protocol/memory';
import { Packer, unpack } from '../../server/src/protocol/packing';
import type { Listing, Recording } from '../../server/src/protocol/recording';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { walkFrom } from '../support/memory';
import { recorded } from '../support/recording';

async function play(program: string, name = 'main', change: Partial<Standpoint> = {}) {
  const service = new Service((await fixture(program)).workspace);
  const { text, turns } = recorded(service, name, change);
  const recording = unpack(text) as Recording;
  const playhead = new Playhead(recording);
  const move = (...moves: Move[]): View => {
    for (const each of moves) playhead.move(each);
    return playhead.current().view;
  };
  return { service, text, turns, recording, playhead, move };
}

const remarksOf = ({ remarks }: View) => remarks.map(({ text }) => sentenceText(text));
const linesOf = ({ lines }: Listing) =>
  lines.map(({ tokens }) => tokens.map((token) => (typeof token === 'string' ? token : token[1])).join(''));

const shop = `package main

import (
	"fmt"
	"m/price"
)

type Item struct{ Price int }

func main() {
	cart := []Item{{1}, {2}}
	for _, item := range cart {
		item.Price = price.Double(item.Price)
	}
	for name := range map[string]int{"é": 1, "b": 2} {
		fmt.Println(name, cart[0].Price)
	}
}
//- price/main.go
package price

func Double(n int) int {
	n *= 2
	return n
}
`;

test('from every step, each move shows what the panel shows', async () => {
  const { service, recording, move, turns } = await play(shop);
  const panel = walkFrom(service, '/m/main.go', 10);
  const gist = (view: View) => {
    const { standpoint, sentence, output, text, picture, doubtCount } = view;
    const drawn: unknown = JSON.parse(JSON.stringify({ ...picture, cells: picture.cells.length }));
    return [standpoint.step, sentence, remarksOf(view), output, text, drawn, doubtCount];
  };
  const { stepCount } = panel.first;
  for (let index = 0; index < stepCount; index++) {
    const { cells } = panel.move({ to: 'step', index }).picture;
    const moves: Move[] = [
      ...(['same', 'next', 'previous', 'over', 'back-over', 'out'] as const).map((to) => ({ to })),
      ...cells.slice(-2).map(({ id }) => ({ to: 'change' as const, cell: id })),
    ];
    for (const each of moves) {
      const expected = panel.move(each, { step: index });
      assert.deepEqual(gist(move({ to: 'step', index }, each)), gist(expected), `${each.to} from ${index}`);
    }
  }
  const remarks = recording.steps.flatMap(({ view }) => remarksOf(view));
  assert.ok(remarks.some((remark) => remark.startsWith('The warning comes true here')));
  assert.ok(recording.steps[0].view.doubtCount > 0);
  assert.ok(turns >= stepCount);
});

test('it names files without their folders, and tells namesakes apart', async () => {
  const { text, recording, move } = await play(shop);
  assert.doesNotMatch(text, /\/m\//);
  assert.deepEqual(
    recording.listings.map((listing) => [listing.path, linesOf(listing)[0]]),
    [
      ['main.go', 'package main'],
      ['main.go (2)', 'package price'],
    ],
  );
  const toLine: Move = { to: 'cursor', cursor: { path: 'main.go (2)', line: 4 } };
  assert.match(sentenceText(move(toLine).sentence), /1 to 2/);
  assert.match(sentenceText(move(toLine).sentence), /2 to 4/);
});

test("it follows the user's choices, and says where the inputs come from", async () => {
  const program = 'package main\n\nfunc f(a, b int) {\n\tif b > 0 {\n\t\ta++\n\t}\n}\n';
  const choices = { '/m/main.go#f': { flipped: [], values: [['a', '41']] as [string, string][] } };
  const { text, recording, move } = await play(program, 'f', { choices });
  assert.equal(sentenceText(recording.inputs), 'Given a = 41. The other inputs are unknown.');
  assert.match(sentenceText(move({ to: 'step', index: 2 }).sentence), /41 to 42/);
  assert.equal(move().assumptionCount, 1);
  assert.doesNotMatch(text, /\/m\//);
});

test('of a long trace it keeps both ends and the steps round the chosen one, and says so', async () => {
  const program = `package main

import "fmt"

func main() {
	for range 1500 {
		fmt.Print("a")
	}
}
`;
  const { recording, playhead, move } = await play(program, 'main', { step: 600 });
  assert.equal(recording.steps.length, 1000);
  const { standpoint, stepCount } = move();
  assert.equal(standpoint.step, 600);
  assert.deepEqual(playhead.omission(), [
    `To stay small, this page has only steps 1, 501 to 1,498, and ${stepCount.toLocaleString('en')}.`,
  ]);
  assert.deepEqual(remarksOf(move({ to: 'step', index: 7 })), ['Step 8 is not in this page.']);
  assert.deepEqual(remarksOf(move({ to: 'step', index: 0 }, { to: 'next' })), [
    'This page leaves out the 499 steps before this one.',
  ]);
  assert.equal(move({ to: 'last' }).output, 'a'.repeat(1500));
});

test('of a long file it lists only the code that runs, as it is written', async () => {
  const main = ['func main() { /* a', 'b */ s := `x', 'if` + "</script>" // for', '\t_ = s', '}'];
  const program = ['package main', ...Array(300).fill('// private'), '', ...main, ''].join('\r\n');
  const [listing] = (await play(program)).recording.listings;
  assert.deepEqual(linesOf(listing), main);
  assert.deepEqual(listing.lines[2], {
    number: 305,
    tokens: [['string', 'if`'], ' + ', ['string', '"</script>"'], ' ', ['comment', '// for']],
  });
});

test('any JSON comes back from a page as it went in, and the page stays ASCII with no more tags', () => {
  const awkward = fc.constantFrom('</script>', '<!--name-->', "$& $' \\", '<tr><tr', '\u009b\u2028\ud800');
  const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), awkward, (json, text) => {
    const value: unknown = JSON.parse(JSON.stringify([json, text, json]));
    const packer = new Packer();
    packer.add(value);
    const page = htmlOf('<!--name-->|<!--recording-->', text, packer.text());
    assert.match(page, /^[ -;=-~]*$/);
    assert.deepEqual(unpack(page.slice(page.indexOf('|') + 1)), value);
  });
  fc.assert(property, { seed: 19, numRuns: 50 });
});
