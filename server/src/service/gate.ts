/** The one way out for an edit: every fix, refactoring and Fix All passes here, in the editor and on the command line. */
import { remember } from '../base/memo';
import type { Fix } from '../edit/fix';
import type { SourceFile } from '../syntax/source';
import { InputError } from '../workspace/errors';
import { isGenerated } from '../workspace/generated';
import { baseName } from '../workspace/paths';
import { withoutMark } from '../workspace/read';
import type { Workspace } from '../workspace/workspace';

/** Why a file may not be edited. */
export interface Obstacle {
  /** A clause, in which `it` is the file. */
  readonly cause: string;
  readonly advice?: string;
}

export interface GateScope {
  /** Whether the user has picked this very file. It may then be a generated one, or read-only if it is open. */
  isChosen(path: string): boolean;
  /** For fixes that are only described, to be applied to another copy of the files. */
  readonly ignoresReadOnly?: boolean;
  /** What else keeps this front end from a file. */
  obstacleTo?(file: SourceFile): Obstacle | undefined;
}

/** Serves one request. It judges a file when a fix first needs it, before any fix has changed it in memory. */
export class EditGate {
  private readonly verdicts = new Map<string, Obstacle | undefined>();
  private readonly byRealPath = new Map<string, SourceFile>();

  constructor(
    private readonly workspace: Workspace,
    private readonly scope: GateScope,
  ) {}

  /** The files that have stood in the way of a fix so far, by path. */
  get obstacles(): [string, Obstacle][] {
    return [...this.verdicts].flatMap(([path, obstacle]) => (obstacle ? [[path, obstacle]] : []));
  }

  /** A fix passes whole or not at all: half of a signature change would break the build. */
  admit(fix: Fix): Fix {
    if ('disabled' in fix) return fix;
    const edits = fix.edits.map((edit) => ({ ...edit, file: this.addressOf(edit.file) }));
    for (const file of new Set(edits.map(({ file }) => file))) {
      const obstacle = remember(this.verdicts, file.path, () => this.obstacleTo(file));
      if (!obstacle) continue;
      const disabled = `${baseName(file.path)} would have to change, and ${obstacle.cause}`;
      return { title: fix.title, disabled, advice: obstacle.advice };
    }
    return { ...fix, edits };
  }

  /** Links give a file several names. All its edits go to one: that of its buffer, if it has one. */
  private addressOf(file: SourceFile): SourceFile {
    const { store } = this.workspace;
    return remember(this.byRealPath, store.realPath(file.path), () => {
      const open = store.source(store.overlay.openPathOf(file.path) ?? file.path);
      return open instanceof InputError ? file : open;
    });
  }

  private obstacleTo(file: SourceFile): Obstacle | undefined {
    const { path } = file;
    const { overlay } = this.workspace.store;
    const origin = this.workspace.originOf(path);
    if (origin === 'standard') return { cause: 'it is part of Go' };
    if (origin === 'dependency') return { cause: 'it is part of a dependency' };

    const isChosen = this.scope.isChosen(path);
    const isOpen = overlay.bufferOf(path) !== undefined;
    if (isGenerated(file) && !isChosen) {
      return { cause: 'it is generated', advice: 'Make the change by hand, and generate that file again.' };
    }
    const current = overlay.read(path);
    if (current instanceof InputError || withoutMark(current) !== file.text) {
      return { cause: 'it has changed on disk since it was read', advice: 'Try again.' };
    }
    const needsWriting = !this.scope.ignoresReadOnly && !(isChosen && isOpen) && overlay.disk.stat(path);
    if (needsWriting && !overlay.disk.isWritable(path)) {
      return { cause: 'it is read-only', advice: 'Make that file writable, and try again.' };
    }
    return this.scope.obstacleTo?.(file);
  }
}
