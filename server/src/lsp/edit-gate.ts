import { EditGate, type Obstacle } from '../service/gate';
import type { SourceFile } from '../syntax/source';
import type { Session } from './session';

/** Which files an action may change, beside the one that it was asked for in. */
export type Reach = 'this file' | 'all files';

export function gateFor(
  session: Session,
  path: string,
  reach: Reach = 'all files',
  { workspace } = session.service,
): EditGate {
  return new EditGate(workspace, {
    isChosen: (candidate) => candidate === path,
    obstacleTo(file) {
      if (file.path === path) return undefined;
      if (reach === 'all files') return strayReturnIn(session, file);
      return { cause: 'fixing on save keeps to one file', advice: 'Take the fix from the light bulb.' };
    },
  });
}

/** VS Code turns a lone CR into a line end as it loads a file, and would save the rest of a comment as code. */
function strayReturnIn({ capabilities, documents }: Session, file: SourceFile): Obstacle | undefined {
  if (!capabilities.workspace?.workspaceEdit?.normalizesLineEndings || documents.has(file.path)) {
    return undefined;
  }
  const offset = file.text.search(/\r(?![\r\n]|$)/);
  if (offset < 0) return undefined;
  return {
    cause: `it has a carriage return inside line ${file.lines.lineOf(offset)}, which the editor would turn into a line break`,
    advice: 'Remove that character, or use `pointee check --fix`.',
  };
}
