import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { runHostSuite } from './host/run';

test('the Mocha suite passes in the extension host', async () => {
  assert.equal(await runHostSuite(join(__dirname, 'host/launcher.sh')), 0);
});
