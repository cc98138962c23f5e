/** A whole function in one flowchart. It rests on `flow`, so it needs no values and holds on every path. */
import { quickFactsOf } from '../flow/facts';
import type { IrFunction } from '../ir/ir';
import type { Chart } from '../protocol/overview';
import type { Finding } from '../rules/finding';
import { unreadLinesOf } from '../service/faults';
import type { Service } from '../service/service';
import { contains } from '../syntax/walk';
import { findArrows } from './arrows';
import type { Box } from './graph';
import { descriptionsOf, flowchartOf, idOf } from './mermaid';
import { addUses, listed, markWhatReachesCaller } from './notes';
import { Sketch } from './sketch';
import { trimmed, type TrimmedGraph } from './trim';
import { addWarning } from './warnings';

const MOST_NAMED = 8;

/** `findings` are those of the declaration that the function is in. */
export function graphOf({ cache }: Service, fn: IrFunction, findings: readonly Finding[]): TrimmedGraph {
  const sketch = new Sketch({ cache, fn, home: fn.home, line: 0, links: undefined }, quickFactsOf(cache, fn));
  findArrows(sketch);
  addUses(sketch);
  markWhatReachesCaller(sketch);
  for (const finding of findings) {
    const isInside = !fn.literal || contains(fn.literal, finding.node);
    if (finding.severity === 'warning' && isInside) addWarning(sketch, finding);
  }
  return trimmed(sketch.finish());
}

export function chartOf(service: Service, fn: IrFunction, findings: readonly Finding[]): Chart {
  const graph = graphOf(service, fn, findings);
  const { declaration } = fn.home;
  const { path, lines } = declaration.file;
  const omission = omissionOf(graph);
  const remarks = [
    ...(quickFactsOf(service.cache, fn).complete ? [] : [`${fn.name} is too tangled to be analysed.`]),
    ...unreadLinesOf(declaration.file, [declaration]),
    ...keyOf(graph),
    ...(omission ? [omission] : []),
  ];
  const boxes = [...descriptionsOf(graph)].map(([box, description]) => {
    const line = lines.lineOf(box.source.start);
    const source = { path, line, character: box.source.start - lines.startOf(line) };
    return { id: idOf(graph, box), description, source };
  });
  boxes.sort((a, b) => a.source.line - b.source.line || a.source.character - b.source.character);
  return { name: fn.name, mermaid: flowchartOf(graph, remarks), boxes, remarks, omission };
}

function keyOf({ arrows, plain }: TrimmedGraph): string[] {
  const hasArrows = arrows.some(({ kind }) => kind !== 'warns');
  const mayBeNil = arrows.some(({ certain, to }) => certain && to.kind === 'foreign');
  return [
    ...(hasArrows ? ['Solid: must, on every path.', 'Dashed: may, on some path.'] : ['No arrows to draw.']),
    ...(mayBeNil ? ['What came from elsewhere may be nil.'] : []),
    ...(plain.length > 0 ? [`Not drawn: ${namesOf(plain)}.`] : []),
  ];
}

function omissionOf({ omitted }: TrimmedGraph): string | undefined {
  if (omitted.length === 0) return undefined;
  const warnings = omitted.filter(({ kind }) => kind === 'warning');
  const named = [...warnings, ...omitted.filter(({ kind }) => kind === 'variable' || kind === 'goroutine')];
  const among = named.length > 0 ? `, among them ${namesOf(named)}` : '';
  return `Left out: ${omitted.length} ${omitted.length === 1 ? 'box' : 'boxes'}${among}.`;
}

function namesOf(boxes: readonly Box[]): string {
  return listed(
    boxes.map(({ title }) => title),
    MOST_NAMED,
  );
}
