import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkByUrgency } from '../../server/src/lsp/check-order';
import { ShownFindings } from '../../server/src/lsp/shown-findings';
import { FileCheck } from '../../server/src/service/check';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';

/** The rules of each list of warnings that is sent before the check ends. */
async function sentOnTheWay(callers: number): Promise<string[][]> {
  const caller = (n: number) =>
    `func use${n}(s *Store, keys []int) (sum int) {\n\tfor _, key := range keys {\n\t\tsum += s.Get(key).N\n\t}\n\treturn sum\n}\n`;
  const { workspace, file } = await fixture(`package m
type Item struct{ N int }
type Store struct{ items []Item }
func (s *Store) Get(i int) *Item { return &s.items[i] }
func clearEveryItem(items []Item) {
	for _, item := range items {
		item.N = 0
	}
}
//- callers.go
package m
${Array.from({ length: callers }, (_, n) => caller(n)).join('')}`);
  const shown = new ShownFindings(file.declarations);
  const sent: string[][] = [];
  const publish = () => sent.push(shown.all().map(({ rule }) => rule));
  Array.from(checkByUrgency(new FileCheck(new Service(workspace), file.path), shown, [], publish));
  return sent;
}

test('a short function whose check searches much code does not hold up the warnings of a longer one', async () => {
  assert.deepEqual(await sentOnTheWay(1), []);
  assert.deepEqual(await sentOnTheWay(150), [['lost-range-write']]);
});
