// What Pointee's own client and server say to each other beyond the standard protocol.

/** The key of `capabilities.experimental` under which Pointee's own client announces itself. */
export const ownClientCapability = 'pointee';

export const diagnosticSource = 'pointee';
export const fixAllKind = 'source.fixAll.pointee';

/** The client runs this one, with a rule's id. */
export const explainRuleCommand = 'pointee.explainRule';
/** The client runs this one, with a rule's id and the URI of the project file, if there is one. */
export const turnOffRuleCommand = 'pointee.turnOffRule';
/** The client runs these for a hover's links: with a URI and a line from 1, a lesson's folder, a URI and a range. */
export const showMemoryCommand = 'pointee.showMemory';
export const openLessonCommand = 'pointee.openLesson';
export const showFixesCommand = 'pointee.showFixes';
/** The client runs this one, with a `Warning` of the memory panel's protocol. */
export const showFaultCommand = 'pointee.showFault';
/** The server runs this one, so any client can ask for it. It answers with a `WorkspaceCheckSummary`. */
export const checkWorkspaceCommand = 'pointee.server.checkWorkspace';
/** The server runs this one for its own code actions, to say why something cannot be done. */
export const showNoticeCommand = 'pointee.server.showNotice';

export interface WorkspaceCheckSummary {
  /** Those that were checked. */
  readonly files: number;
  readonly warnings: number;
  /** The number of files that could not be checked, if there are any. The server has then shown why. */
  readonly unchecked?: number;
}

/** A request with a document and a position. It answers with the ranges of that name's aliases. */
export const aliasesMethod = 'pointee/aliases';

/** A notification from the client, whenever what is on screen has changed. A client need not send it. */
export const visibleMethod = 'pointee/visible';

export interface VisibleCode {
  /** All that is on screen. Lines count from 0, and both ends are included. */
  readonly parts: readonly { readonly uri: string; readonly firstLine: number; readonly lastLine: number }[];
}

/** A notification from the server, whenever the `FileStatus` of an open file changes. */
export const statusMethod = 'pointee/status';

export interface FileStatus {
  readonly uri: string;
  /** Sentences that say what keeps Pointee from knowing everything about the file. */
  readonly missing: readonly string[];
}
