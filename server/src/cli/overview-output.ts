import { codeBlock, codeSpan } from '../diagram/escape';
import type { IrFunction } from '../ir/ir';
import { chartOf } from '../overview/overview';
import { FileCheck } from '../service/check';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import { printableJson } from './printable';

/** What `pointee diagram --overview` prints. Throws InputError. */
export function overviewOutput(service: Service, fn: IrFunction, format: string): string {
  const { declaration } = fn.home;
  const findings = new FileCheck(service, declaration.file.path).findingsIn(declaration);
  const { name, mermaid, boxes, remarks } = chartOf(service, fn, findings);
  switch (format) {
    case 'mermaid':
      return mermaid;
    case 'markdown':
      return `# Overview of ${codeSpan(name)}\n\n${codeBlock(mermaid, 'mermaid')}\n`;
    case 'text':
      return [
        `Overview of ${name}`,
        ...boxes.map(({ description }) => `  ${description}`),
        ...remarks,
        '',
      ].join('\n');
    case 'json': {
      const nodes = boxes.map(({ id, description, source: { line } }) => ({ id, line, description }));
      return `${printableJson({ function: name, mermaid, boxes: nodes, remarks })}\n`;
    }
    default:
      throw new InputError(`--overview cannot be written as ${format}`);
  }
}
