import assert from 'node:assert/strict';
import { test } from 'node:test';
import { applyEdits } from '../../server/src/edit/apply';
import { gofmt } from '../../server/src/edit/gofmt';
import { FileCheck } from '../../server/src/service/check';
import { ignoreFix } from '../../server/src/service/ignore';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';
import { largeCopy, lostWrite } from '../support/samples';

async function checkOf(text: string): Promise<FileCheck> {
  const { workspace, file } = await fixture(text);
  return new FileCheck(new Service(workspace), file.path);
}

const ignore = '//pointee:ignore lost-range-write on purpose';
const write = '\t\titem.Price = 1\n';
const header = 'func discount';

const placements: [string, string, string, number][] = [
  ['at the end of the line', write, `\t\titem.Price = 1 ${ignore}\n`, 0],
  ['above the line', write, `\t\t${ignore}\n${write}`, 0],
  ['above other comments', write, `\t\t${ignore}\n\t\t// More.\n${write}`, 0],
  ['above the declaration', header, `${ignore}\n// Doc.\n${header}`, 0],
  ['in a list of rules', write, `\t\t//pointee:ignore lock-copy,lost-range-write why\n${write}`, 0],
  [
    'in a list with spaces',
    write,
    `\t\t//pointee:ignore lock-copy, nil-deref , lost-range-write why\n${write}`,
    0,
  ],
  [
    'that names the rule only in its reason',
    write,
    `\t\t//pointee:ignore lock-copy not lost-range-write\n${write}`,
    1,
  ],
  ['for another rule', write, `\t\t//pointee:ignore lock-copy why\n${write}`, 1],
  ['at the end of the line before', 'range cart {', `range cart { ${ignore}`, 1],
  ['above the loop', '\tfor _', `\t${ignore}\n\tfor _`, 1],
  ['above another declaration', 'type Item', `${ignore}\ntype Item`, 1],
  ['inside a string', write, `\t\titem.Price = len("${ignore}")\n`, 1],
];

for (const [name, before, after, left] of placements) {
  test(`a comment ${name} ${left === 0 ? 'hides' : 'leaves'} the warning`, async () => {
    assert.equal((await checkOf(lostWrite.replace(before, after))).findings().length, left);
  });
}

test('a comment with no rule is a fault', async () => {
  const [fault] = (await checkOf(`${lostWrite}//pointee:ignore\n`)).faultyComments();
  assert.match(fault.message, /name the rule/);
});

test('after a comma, a reason is no fault and a misspelt rule is', async () => {
  const faultsOf = async (rest: string) =>
    (await checkOf(`${lostWrite}//pointee:ignore lock-copy, ${rest}\n`))
      .faultyComments()
      .map(({ message }) => message);
  assert.deepEqual(await faultsOf('read-only after start-up'), []);
  assert.deepEqual(await faultsOf('nil-derf why'), ['unknown rule "nil-derf"; did you mean "nil-deref"?']);
});

const insertions = {
  'a statement': lostWrite,
  'a declaration': largeCopy,
  'a declaration with a doc comment': largeCopy.replace('func first', '// first is slow.\nfunc first'),
};

for (const [name, text] of Object.entries(insertions)) {
  test(`the code action silences ${name} and leaves gofmt-clean code`, async () => {
    const [finding] = (await checkOf(text)).findings();
    const ignored = applyEdits(text, ignoreFix(finding)!.edits);
    assert.deepEqual((await checkOf(ignored)).findings(), []);
    assert.equal(gofmt(ignored), ignored);
  });
}

test("the code action keeps the file's line ends", async () => {
  const [finding] = (await checkOf(lostWrite.replaceAll('\n', '\r\n'))).findings();
  assert.match(ignoreFix(finding)!.edits[0].text, /^\t\t\/\/pointee:ignore lost-range-write .*\r\n$/);
});

test('the code action is not offered where it would change a string', async () => {
  const [finding] = (await checkOf(lostWrite.replace(write, '\t\t_ = `a\nb`; item.Price = 1\n'))).findings();
  assert.equal(ignoreFix(finding), undefined);
});
