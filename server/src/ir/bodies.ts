import type { Block, FuncLit, ValueSpec } from '../syntax/ast';
import type { Func, Home, Variable } from '../types/entity';
import type { TypeInfo } from '../types/info';
import type { Signature } from '../types/type';
import { lowerValueSpec } from './assignments';
import { Builder } from './builder';
import type { Closure, IrFunction } from './ir';
import { lowerStatement } from './statements';

export function lowerFunction(home: Home, info: TypeInfo, func: Func, body: Block): IrFunction {
  const { receiverName } = home.declaration;
  const name = receiverName === undefined ? func.name : `${receiverName}.${func.name}`;
  const b = new Builder({ ...emptyFunction(name, home, info), func }, undefined);
  return lowerBody(b, func.receiver, func.type, body);
}

export function lowerInitializer(home: Home, info: TypeInfo, spec: ValueSpec): IrFunction {
  const name = spec.names.map((ident) => ident.name).join(', ');
  const b = new Builder(emptyFunction(name, home, info), undefined);
  b.step(spec);
  lowerValueSpec(b, spec);
  b.terminate({ kind: 'return', node: spec });
  return b.finish();
}

export function lowerClosure(outer: Builder, literal: FuncLit): Closure {
  const parent = outer.fn;
  const name = `${parent.name}.func${parent.closures.length + 1}`;
  const b = new Builder({ ...emptyFunction(name, parent.home, parent.info), literal, parent }, outer);
  const type = parent.info.signatureOf(literal);
  parent.closures.push(b.fn);
  return {
    kind: 'closure',
    type,
    node: literal,
    fn: lowerBody(b, undefined, type, literal.body),
    captured: b.captured,
  };
}

function lowerBody(
  b: Builder,
  receiver: Variable | undefined,
  signature: Signature,
  body: Block,
): IrFunction {
  if (receiver) b.fn.params.push(b.declare(receiver, 'receiver'));
  for (const param of signature.params) b.fn.params.push(b.declare(param, 'param'));
  for (const result of signature.results) b.fn.results.push(b.declare(result, 'result'));
  lowerStatement(b, body);
  b.terminate({ kind: 'return', node: body });
  return b.finish();
}

function emptyFunction(name: string, home: Home, info: TypeInfo): IrFunction {
  return {
    name,
    home,
    info,
    func: undefined,
    literal: undefined,
    parent: undefined,
    closures: [],
    params: [],
    results: [],
    captures: [],
    locals: [],
    blocks: [],
    memos: undefined,
  };
}
