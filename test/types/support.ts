import assert from 'node:assert/strict';
import type { Expr } from '../../server/src/syntax/ast';
import { declarationAt, pathTo } from '../../server/src/syntax/walk';
import { lookupInPackage, typeInfoOf } from '../../server/src/types/package';
import { typeText } from '../../server/src/types/text';
import type { Type } from '../../server/src/types/type';
import type { PackageFile, SourcePackage } from '../../server/src/workspace/package';
import { fixture } from '../support/fixture';

/** The type of each variable of a file, by name. */
export function variableTypes({ pkg, file }: PackageFile): Record<string, string> {
  const variables = file.declarations.flatMap((declaration) => typeInfoOf({ pkg, declaration }).variables);
  return Object.fromEntries(variables.map(({ name, type }) => [name, typeText(type, pkg)]));
}

/** Checks the types of the listed variables. The package clause may be left out of a single file. */
export async function assertTypes(source: string, expected: Record<string, string>): Promise<void> {
  const types = variableTypes(await program(source));
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, types[name]])), expected);
}

export function program(source: string) {
  return fixture(/^\s*package /m.test(source) ? source : `package main\n${source}\n`);
}

export function typeNamed(pkg: SourcePackage, name: string): Type {
  const entity = lookupInPackage(pkg, name);
  assert.ok(entity && 'type' in entity, `${name} is not declared`);
  return entity.type;
}

/** The outermost expression that is written as `text`, where that text last occurs. */
export function expressionOf({ pkg, file }: PackageFile, text: string) {
  const start = file.text.lastIndexOf(text);
  const declaration = declarationAt(file, start)!;
  const expr = pathTo(declaration, start).findLast(
    (node) => node.start === start && node.end === start + text.length,
  );
  assert.ok(expr, `no expression is written as ${text}`);
  return { expr: expr as Expr, info: typeInfoOf({ pkg, declaration }) };
}
