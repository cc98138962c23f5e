import { diffLines } from 'diff';
import { Range, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver/node';
import type { AvailableFix } from '../edit/fix';
import { editsByFile, type Rewrite } from '../service/fix-all';
import { withoutMark } from '../workspace/read';
import { rangeOf } from './convert';
import type { Session } from './session';

type EditsByPath = (readonly [path: string, edits: TextEdit[]])[];

export function editOfFix(session: Session, fix: AvailableFix): WorkspaceEdit {
  return workspaceEdit(session, editsOf(fix));
}

export function editOfRewrites(session: Session, rewrites: readonly Rewrite[]): WorkspaceEdit {
  return workspaceEdit(
    session,
    rewrites.map((rewrite) => [rewrite.path, changedLines(rewrite)]),
  );
}

function editsOf(fix: AvailableFix): EditsByPath {
  return [...editsByFile(fix.edits)].map(([file, edits]) => [
    file.path,
    edits.map((edit) => ({ range: rangeOf(file, edit), newText: edit.text })),
  ]);
}

/** With versions where the client takes them, so that it refuses an edit to text that has changed since. */
function workspaceEdit(session: Session, files: EditsByPath): WorkspaceEdit {
  if (!session.capabilities.workspace?.workspaceEdit?.documentChanges) {
    return { changes: Object.fromEntries(files.map(([path, edits]) => [session.uriOf(path), edits])) };
  }
  return {
    documentChanges: files.map(([path, edits]) => ({
      textDocument: { uri: session.uriOf(path), version: session.documents.get(path)?.version ?? null },
      edits,
    })),
  };
}

/** Replacing only the lines that differ keeps the user's cursor, folds and breakpoints. */
function changedLines({ before, after }: Rewrite): TextEdit[] {
  const edits: TextEdit[] = [];
  let line = 0;
  // An editor keeps the byte-order mark out of the document, and puts it back on saving.
  for (const { added, removed, count, value } of diffLines(withoutMark(before), withoutMark(after))) {
    const end = added ? line : line + count;
    const previous = edits.at(-1);
    if (added && previous?.range.end.line === line) previous.newText = value;
    else if (added || removed) {
      edits.push({ range: Range.create(line, 0, end, 0), newText: added ? value : '' });
    }
    line = end;
  }
  return edits;
}
