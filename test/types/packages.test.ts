import assert from 'node:assert/strict';
import { test } from 'node:test';
import { funcOf, typeInfoOf } from '../../server/src/types/package';
import { fixture } from '../support/fixture';
import { assertTypes, program, variableTypes } from './support';

test('imports are found by their own name, a given name or a dot', () =>
  assertTypes(
    `package main
    import ("m/go-tool"; named "m/b"; . "m/c"; _ "m/b")
    var own, given, dotted, hidden = other.X, named.X, Y, named.x
    //- /m/go-tool/a.go
    package other
    var X int8
    //- /m/b/b.go
    package b
    var X, x int16
    //- /m/c/c.go
    package c
    var Y int32`,
    { own: 'int8', given: 'int16', dotted: 'int32', hidden: '?' },
  ));

test('only tests see what test files declare', async () => {
  const { fileNamed } = await fixture(`//- /m/a.go
    package a
    type T struct{}
    var name, method = Helper, T{}.Extra()
    //- /m/export_test.go
    package a
    var Helper int
    func (T) Extra() string
    var name2, method2 = Helper, T{}.Extra()
    //- /m/a_test.go
    package a_test
    import a "m"
    var name, method = a.Helper, a.T{}.Extra()`);
  assert.deepEqual(variableTypes(fileNamed('a_test.go')), { name: 'int', method: 'string' });
  assert.deepEqual(variableTypes(fileNamed('export_test.go')), {
    Helper: 'int',
    name2: 'int',
    method2: 'string',
  });
  assert.deepEqual(variableTypes(fileNamed('a.go')), { name: '?', method: '?' });
});

test('a method may be declared on an alias', () =>
  assertTypes('type T struct{}\ntype A = T\nfunc (A) Get() int\nvar x = T{}.Get()', { x: 'int' }));

test("an edit to a body keeps its header's entities and the other declarations", async () => {
  const { workspace, pkg, file } = await program('func f(p int) {\n\tx := p\n}\n\nfunc g() {\n\tf(1)\n}');
  const [edited, other] = file.declarations.map((declaration) => ({ pkg, declaration }));
  const before = { func: funcOf(edited!)!, info: typeInfoOf(other!) };
  assert.equal(variableTypes({ pkg, file }).x, 'int');
  workspace.setBuffer(file.path, file.text.replace('x := p', 'x := &p'));
  assert.equal(variableTypes(workspace.file(file.path)).x, '*int');
  assert.equal(typeInfoOf(edited!).variables[0], before.func.type.params[0]);
  assert.equal(typeInfoOf(other!), before.info);
});

test('only the declarations that a name needs are parsed', async () => {
  const { pkg, file, fileNamed } = await fixture(`package main
    import "m/lib"
    var x = lib.Table[0].Size()
    //- /m/lib/lib.go
    package lib
    type Row struct{ other Unused }
    func (Row) Size() int { return unused() }
    var Table = []Row{{other: Unused(unused())}}
    func (Row) Unused() {}
    type Unused int
    func unused() int { return 0 }`);
  const parsed = new Set<string>();
  for (const declaration of fileNamed('lib/lib.go').file.declarations) {
    const node = declaration.node.bind(declaration);
    declaration.node = () => {
      parsed.add(declaration.names.join());
      return node();
    };
  }
  assert.deepEqual(variableTypes({ pkg, file }), { x: 'int' });
  assert.deepEqual([...parsed].sort(), ['Row', 'Size', 'Table']);
});
