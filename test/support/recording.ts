import { standpointAt } from '../../client/src/panel/navigator';
import { type PackedRecording, record } from '../../server/src/panel/recording';
import type { Standpoint } from '../../server/src/protocol/memory';
import type { Service } from '../../server/src/service/service';

/** Records a function of /m/main.go, and counts the turns that a caller gets meanwhile. */
export function recorded(
  service: Service,
  name: string,
  change: Partial<Standpoint> = {},
): PackedRecording & { turns: number } {
  const subject = { path: '/m/main.go', line: 1, name };
  const steps = record(service, { ...standpointAt(subject), ...change }, true);
  for (let turns = 0; ; turns++) {
    const next = steps.next();
    if (next.done) return { ...next.value, turns };
  }
}
