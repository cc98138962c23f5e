import assert from 'node:assert/strict';
import { test } from 'node:test';
import { takeAll } from '../../server/src/base/steps';
import { hoverAt } from '../../server/src/explain/hover';
import { FileCheck } from '../../server/src/service/check';
import { Service } from '../../server/src/service/service';
import { fixture } from '../support/fixture';

const path = '/m/main.go';
const code = `package main

type T struct{ n int }

func find(n int) *T {
	if n > 5 {
		return nil
	}
	return &T{}
}

func use() int {
	found := find(3)
	return found.n
}
`;

test('a prepared hover follows an edit that changes only which path a callee takes', async () => {
  const service = new Service((await fixture(code)).workspace);
  const hoverWith = (text: string) => {
    service.setBuffer(path, text);
    const check = new FileCheck(service, path);
    for (const declaration of check.at.file.declarations) takeAll(check.prepareHovers(declaration));
    return hoverAt(service.cache, check.at, text.indexOf('found'), { format: 'text' })!.markdown;
  };
  assert.doesNotMatch(hoverWith(code), /nil/);
  assert.match(hoverWith(code.replace('n > 5', 'n > 1')), /may be nil/);
  assert.doesNotMatch(hoverWith(code), /nil/);
});
