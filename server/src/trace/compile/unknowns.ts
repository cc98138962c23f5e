import type { Unknown } from '../../ir/ir';
import { contains } from '../../syntax/walk';
import { limit } from '../machine/budget';
import { havoc } from '../machine/havoc';
import type { Instance } from '../machine/program';
import { compileValues, type Evaluator } from './values';

export function compileUnknown(code: Instance, value: Unknown): Evaluator {
  const { node } = value;
  const line = code.fn.home.declaration.file.lines.lineOf(node.start);
  const isUnparsed = node.kind === 'BadStmt' || node.kind === 'BadExpr';
  // Going on would only blank out the last picture, while the line is being typed.
  if (isUnparsed && endsTrace(code, value)) {
    return () => {
      throw limit(`The trace stops here: line ${line} is incomplete.`);
    };
  }
  const doubt = isUnparsed
    ? `Line ${line} is incomplete, and could change any variable.`
    : doubtAboutTypes(code, value, line);
  const operands = compileValues(code, value.operands);
  return (frame) => {
    const { machine } = frame;
    machine.distrust(doubt);
    havoc(machine, operands(frame), 'unknown');
    return machine.unknown(code.shapeOf(value.type));
  };
}

function doubtAboutTypes({ fn }: Instance, { node }: Unknown, line: number): string {
  return fn.info.faults.some((fault) => contains(node, fault.node))
    ? `Line ${line} is not run, since it does not compile, and the variables in it become unknown.`
    : 'Some of the code is broken, or uses what could not be found.';
}

function endsTrace({ fn, program }: Instance, { node }: Unknown): boolean {
  const body = fn.literal?.body ?? fn.home.declaration.body();
  const last = body?.statements.at(-1);
  return fn === program.subject && last !== undefined && node.start >= last.start && node.end >= last.end;
}
