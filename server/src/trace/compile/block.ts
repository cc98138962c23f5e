import { collectorsOf } from '../../escape/collectors';
import type { BasicBlock, Instruction, Terminator } from '../../ir/ir';
import type { Operation } from '../machine/frame';
import type { Instance } from '../machine/program';
import { Undecided } from '../machine/signals';
import { moveToHeap } from '../ops/stack-buffers';
import { compileAssign, compileProbe } from './assignments';
import { compileBranch } from './branches';
import { compileCall } from './calls';
import { compileCommunication, compileSelect } from './communication';
import { compileEarlyRead, earlyReadsIn } from './early-reads';
import { awaitingGlobals } from './first-uses';
import { giveWayIfDue, turnsBefore } from './interleaving';
import { compileIterate, compileNext } from './ranges';
import { compileValue } from './values';

export function compileBlock(code: Instance, block: BasicBlock): Operation[] {
  const hasSteps = code.program.isOwn(code.fn.home.pkg);
  const instructions = block.instructions.filter(({ kind }) => hasSteps || kind !== 'step');
  const earlyReads = earlyReadsIn(code);
  const preludeTo = (operation: Instruction | Terminator): Operation[] => [
    ...movesBefore(code, operation),
    ...earlyReads
      .filter(({ before }) => before === operation)
      .map((read) => compileEarlyRead(read, (value) => compileValue(code, value))),
    ...turnsBefore(code, operation),
  ];
  const withPrelude = (operation: Instruction | Terminator, compile: () => Operation): Operation[] => {
    const operations = [...preludeTo(operation), compile()];
    return hasSteps ? awaitingGlobals(code, operation, operations) : operations;
  };
  return [
    ...instructions.flatMap((each) => withPrelude(each, () => compileInstruction(code, each))),
    ...withPrelude(block.terminator, () => compileTerminator(code, block)),
  ];
}

function movesBefore(code: Instance, operation: Instruction | Terminator): Operation[] {
  return collectorsOf(code.fn)
    .filter(({ handOver }) => handOver === operation)
    .map((collector) => (frame) => {
      moveToHeap(frame, collector);
      return false;
    });
}

function compileInstruction(code: Instance, instruction: Instruction): Operation {
  switch (instruction.kind) {
    case 'step':
      return (frame) => {
        if (frame.shown) frame.machine.beginStep('statement', frame, instruction.node);
        return giveWayIfDue(frame);
      };
    case 'assign':
      return compileAssign(code, instruction);
    case 'evaluate': {
      const evaluate = compileValue(code, instruction.value);
      return (frame) => {
        evaluate(frame);
        return false;
      };
    }
    case 'probe':
      return compileProbe(code, instruction);
    case 'call':
      return compileCall(code, instruction);
    case 'send':
    case 'receive':
      return compileCommunication(code, instruction);
    case 'iterate':
      return compileIterate(instruction);
    case 'leave':
      return (frame) => {
        frame.cursors?.get(instruction.iteration)?.leave?.();
        return true;
      };
  }
}

function compileTerminator(code: Instance, block: BasicBlock): Operation {
  const { terminator } = block;
  switch (terminator.kind) {
    case 'jump':
      return (frame) => frame.jump(terminator.target);
    case 'branch':
      return compileBranch(code, block, terminator);
    case 'next':
      return compileNext(terminator);
    case 'select':
      return compileSelect(code, terminator);
    case 'return':
      return (frame) => {
        // The closing brace is a step only where something happens at it.
        const isExit = frame.shown && terminator.node.kind === 'Block' && frame.deferred?.length;
        if (isExit) frame.machine.beginStep('exit', frame, terminator.node);
        return (frame.leaving = true);
      };
    case 'unreachable':
      return () => {
        throw new Undecided('a jump that leads nowhere');
      };
  }
}
