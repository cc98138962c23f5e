import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathOf, uriOf } from '../../server/src/protocol/uris';

test('a path with spaces, accents and # survives the round trip', () => {
  const uri = 'file:///home/caf%C3%A9%20%231/main.go';
  assert.equal(pathOf(uri, false), '/home/café #1/main.go');
  assert.equal(uriOf(pathOf(uri, false), false), uri);
});

test('every spelling of a Windows drive gives one path', () => {
  for (const drive of ['c%3A', 'c:', 'C:', 'C%3a']) {
    assert.equal(pathOf(`file:///${drive}/My%20Code/main.go`, true), 'C:/My Code/main.go');
  }
  assert.equal(uriOf('C:/My Code/main.go', true), 'file:///C:/My%20Code/main.go');
});

test('a Windows network share keeps its host', () => {
  assert.equal(pathOf('file://server/share/main.go', true), '//server/share/main.go');
  assert.equal(uriOf('//server/share/main.go', true), 'file://server/share/main.go');
});

test('each unsaved document is alone in a folder', () => {
  assert.equal(uriOf(pathOf('untitled:Untitled-1')), 'untitled:Untitled-1');
  assert.match(pathOf('untitled:/a/b.go'), /^\/[^/]+\/[^/]+\/main\.go$/);
});
