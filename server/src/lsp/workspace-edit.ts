import type { TextEdit, WorkspaceEdit } from 'vscode-languageserver/node';
import type { Replacement } from '../edit/apply';
import type { AvailableFix } from '../edit/fix';
import { diffOfLines } from '../edit/line-diff';
import { editsByFile, type Rewrite } from '../service/fix-all';
import { indexEditorLines, indexLines } from '../syntax/lines';
import { withoutMark } from '../workspace/read';
import { positionOf, rangeOf } from './convert';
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
function changedLines(rewrite: Rewrite): TextEdit[] {
  // An editor keeps the byte-order mark out of the document, and puts it back on saving.
  const [before, after] = [withoutMark(rewrite.before), withoutMark(rewrite.after)];
  const hunks: Replacement[] = [];
  let offset = 0;
  for (const { sign, text: value } of diffOfLines(before, after)) {
    const added = sign === '+';
    const end = added ? offset : offset + value.length;
    if (sign !== ' ') {
      const { start, text } = (hunks.at(-1)?.end === offset ? hunks.pop() : undefined) ?? {
        start: offset,
        text: '',
      };
      hunks.push({ start, end, text: added ? text + value : text });
    }
    offset = end;
  }
  const lines = indexEditorLines(before) ?? indexLines(before);
  return hunks.map(({ start, end, text }) => ({
    range: { start: positionOf(lines, start), end: positionOf(lines, end) },
    newText: text,
  }));
}
