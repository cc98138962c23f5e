import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { FactCache } from '../../server/src/flow/cache';
import { toWorkspacePath } from '../../server/src/host/disk';
import { traceFunction } from '../../server/src/trace/run';
import { goMod, makeFolder } from '../support/folder';
import { runGo } from '../support/go';
import { goroot, needsGo } from '../support/needs';
import { nodeWorkspace } from '../support/node-workspace';
import { propertyRuns } from '../support/property';
import { randomProgram } from '../support/random-program';
import { sentenceText } from '../support/snapshot-text';
import { selfCheckingPrograms, traceProgram, verdictOn } from './go-programs';
import { checkStep, functionsIn, stepsOf, traceIn } from './support';

const corpus = join(__dirname, 'programs');
const names = readdirSync(corpus).filter((name) => name !== 'go.mod');

describe('a trace prints what the real program prints', needsGo, () => {
  const binaries = makeFolder();
  before(() =>
    assert.deepEqual(runGo(corpus, 'build', '-buildvcs=false', '-ldflags=-s -w', '-o', binaries, './...'), {
      status: 0,
      output: '',
    }),
  );

  for (const name of names) {
    test(name, async () => {
      const trace = await traceProgram(readFileSync(join(corpus, name, 'main.go'), 'utf8'));
      assert.equal(trace.output, execFileSync(join(binaries, name), { encoding: 'utf8' }));
      assert.deepEqual([trace.end, sentenceText(trace.doubt)], ['returned', '']);
      const stride = Math.ceil(trace.stepCount / 100);
      for (const index of stepsOf(trace).filter((step) => step % stride === 0)) checkStep(trace, index);
    });
  }
});

test('random programs of pointers, structs, slices and maps print what Go prints', needsGo, async () => {
  const { seed, numRuns } = propertyRuns(1);
  for (let run = 0; run < numRuns; run++) {
    const source = randomProgram(seed + run, { cases: 30, statements: 20 });
    const trace = await traceProgram(source);
    const real = runGo(makeFolder({ 'go.mod': goMod, 'main.go': source }), 'run', '.');
    assert.equal(trace.output, real.output, `seed ${seed + run}`);
    assert.ok(trace.exact);
  }
});

test("Go's own tests of interfaces and of the basic language are exact and right", needsGo, async () => {
  const programs = ['interface', 'ken'].flatMap(selfCheckingPrograms);
  assert.ok(programs.length > 30);
  for (const { name, source, output } of programs) {
    assert.equal(verdictOn(await traceProgram(source), output), 'right', name);
  }
});

test('every function of a real file gives small, sound pictures within its budget', needsGo, async () => {
  const at = nodeWorkspace().file(toWorkspacePath(join(goroot!, 'src/net/http/request.go')));
  const cache = new FactCache();
  const functions = functionsIn(at);
  assert.ok(functions.length > 30);
  for (const fn of functions) {
    const trace = takeAll(traceFunction(cache, fn));
    assert.notEqual(trace.end, 'limit', fn.name);
    for (const index of [0, trace.stepCount >> 1, trace.stepCount - 1]) {
      assert.ok(checkStep(trace, index) < 250, fn.name);
    }
  }
  assert.equal(traceIn(at, 'Request.Clone').exact, false);
});
