import type { InlayHint, InlayHintParams } from 'vscode-languageserver/node';
import { interruptibly } from '../base/interruption';
import type { Steps } from '../base/steps';
import { type HintOptions, hintsIn } from '../explain/hints';
import { pathOf } from '../protocol/uris';
import { FileCheck } from '../service/check';
import { attempt, InputError } from '../workspace/errors';
import { rangeOf, spanOf } from './convert';
import type { Session } from './session';

/** Gives way as it goes, so that a hover does not wait for a screenful of analysis. */
export function* inlayHints(session: Session, params: InlayHintParams): Steps<InlayHint[]> {
  const { service } = session;
  const path = pathOf(params.textDocument.uri);
  const { pkg, file } = service.workspace.file(path);
  const { start, end } = spanOf(file, params.range);
  const options = hintOptionsFor(session, path);
  const hints: InlayHint[] = [];
  for (const declaration of file.declarations.filter((each) => each.start <= end && start <= each.end)) {
    yield;
    const steps = interruptibly(() => hintsIn(service.cache, { pkg, declaration }, options));
    for (const { offset, label, isSyntax } of (yield* session.guardSteps('inlay hints', steps)) ?? []) {
      if (offset < start || offset > end) continue;
      hints.push({
        position: rangeOf(file, { start: offset, end: offset }).start,
        label,
        paddingLeft: !isSyntax,
      });
    }
  }
  return hints;
}

/** Under a faulty project file there are no findings, and so no marks on copies. */
function hintOptionsFor({ service, settings }: Session, path: string): HintOptions {
  const check = attempt(() => new FileCheck(service, path));
  if (check instanceof InputError) {
    return { ...settings.inlayHints, largeCopyBytes: Infinity, isSilenced: () => true };
  }
  return {
    ...settings.inlayHints,
    largeCopyBytes: check.policy.largeCopyBytes,
    isSilenced: (rule, node) => check.isSilenced(rule, node),
  };
}
