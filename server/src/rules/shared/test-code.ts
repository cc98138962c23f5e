import type { IrFunction } from '../../ir/ir';

export function isInTestFile({ home }: IrFunction): boolean {
  return home.declaration.file.path.endsWith('_test.go');
}
