import * as v from 'valibot';
import { standpointAt } from '../../client/src/panel/navigator';
import { takeAll } from '../../server/src/base/steps';
import { MemoryViews } from '../../server/src/panel/views';
import { type Move, type Standpoint, viewSchema } from '../../server/src/protocol/memory';
import type { Service } from '../../server/src/service/service';

/** Moves through a file as the panel does, starting at a line. Each view is checked as the webview checks it. */
export function walkFrom(service: Service, path: string, line: number, picksStart = false) {
  const views = new MemoryViews(service);
  let standpoint = standpointAt({ path, line });
  const move = (next: Move, change: Partial<Standpoint> = {}) => {
    const view = v.parse(
      viewSchema,
      takeAll(views.view({ standpoint: { ...standpoint, ...change }, move: next, picksStart })),
    );
    standpoint = view.standpoint;
    return view;
  };
  const toLine = (cursorLine: number) => move({ to: 'cursor', cursor: { path, line: cursorLine } });
  return { views, move, toLine, first: toLine(line) };
}
