import type { FactCache } from '../flow/cache';
import type { IrFunction } from '../ir/ir';
import { compileBlock } from './compile/block';
import { Program } from './machine/program';
import { coinOfCmp } from './models/assertion-libraries';
import { streamVariable } from './models/os';
import { modelOf } from './models/table';
import { storageOf } from './storage';

/** Joins the interpreter to the compiler and the models, for runs that start in `root` and show `subject`. */
export function programFor(cache: FactCache, root: IrFunction, subject: IrFunction): Program {
  return new Program(cache, root, subject, {
    compile: compileBlock,
    modelOf,
    modelOfGlobal: (machine, variable) => streamVariable(machine, variable) ?? coinOfCmp(machine, variable),
    storageOf: (site, bytes) => storageOf(cache, site, bytes),
  });
}
