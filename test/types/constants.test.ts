import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { represent, toNumber, toReal } from '../../server/src/types/constant';
import { stringBytes, valueOfLiteral } from '../../server/src/types/literal';

function floatLiteral(text: string) {
  return valueOfLiteral({ kind: 'BasicLit', literal: 'float', text, start: 0, end: text.length })!;
}

test('a decimal literal rounds to the float64 that JavaScript reads', () => {
  const literal = fc
    .tuple(fc.bigInt(0n, 10n ** 18n), fc.integer({ min: -345, max: 289 }))
    .map((parts) => parts.join('e'));
  const property = fc.property(literal, (text) => toNumber(toReal(floatLiteral(text))!) === Number(text));
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a float32 is rounded once, not by way of float64', () => {
  const justAboveATie = floatLiteral('16777217.0000000001');
  assert.equal(toNumber(toReal(represent(justAboveATie, 'float32')!)!), 16777218);
});

test('a string is its bytes', () => {
  assert.equal(stringBytes(String.raw`"é\u00e9\xe9\351\n\\n"`), '\xc3\xa9\xc3\xa9\xe9\xe9\n\\n');
  assert.equal(stringBytes('`a\\n\r\nb`'), 'a\\n\nb');
});
