import { interruptibly } from '../base/interruption';
import type { Steps } from '../base/steps';
import type { Fix } from '../edit/fix';
import { prepareHovers } from '../explain/prepare';
import type { IrFunction } from '../ir/ir';
import {
  abandonedIn,
  checkDeclaration,
  type CheckOptions,
  isClean,
  prepareDeclaration,
  releaseDeclaration,
} from '../rules/check';
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
import type { Declaration } from '../syntax/source';
import type { PackageFile } from '../workspace/package';
import { byDeclaration, identityOf, type Known, unknownAmong } from './identity';
import { faultOf, ignoreCommentsOf, isIgnored, type IgnoreComment } from './ignore';
import { applyPolicy, needsHintRules, type Policy } from './policy';
import type { Service } from './service';

/** A file is checked again on every keystroke, and the log needs each name once. */
const reported = new WeakSet<IrFunction>();

/** Finds what the user should be told about one file. It is valid until the next edit. */
export class FileCheck {
  readonly at: PackageFile;
  readonly policy: Policy;
  private readonly options: CheckOptions;
  private readonly failed = new Set<Declaration>();
  private readonly ignoreComments: readonly IgnoreComment[];
  private readonly accepted: Known;

  /** Throws InputError if the file, its project file or its baseline cannot be read. */
  constructor(
    private readonly service: Service,
    path: string,
  ) {
    this.at = service.workspace.file(path);
    this.policy = service.policyFor(path);
    this.options = { largeCopyBytes: this.policy.largeCopyBytes, hints: needsHintRules(this.policy) };
    this.ignoreComments = ignoreCommentsOf(this.at.file);
    const { baseline } = this.policy;
    this.accepted = byDeclaration(baseline ? service.baselines.entriesFor(baseline, path) : []);
  }

  findings(): Finding[] {
    return this.at.file.declarations.flatMap((declaration) => this.findingsIn(declaration));
  }

  /** Does the work of `findingsIn` in small steps. It does not yield once that is done. */
  prepare(declaration: Declaration): Steps<void> {
    const { service, at, options } = this;
    return this.guarded(declaration, prepareDeclaration(service.cache, at, declaration, options));
  }

  *findingsInSteps(declarations: readonly Declaration[]): Steps<Finding[]> {
    for (const declaration of declarations) {
      yield* this.prepare(declaration);
      yield;
    }
    return declarations.flatMap((declaration) => this.findingsIn(declaration));
  }

  prepareHovers(declaration: Declaration): Steps<void> {
    return this.guarded(declaration, prepareHovers(this.service.cache, { pkg: this.at.pkg, declaration }));
  }

  findingsIn(declaration: Declaration): Finding[] {
    if (this.failed.has(declaration)) return [];
    try {
      const findings = checkDeclaration(this.service.cache, this.at, declaration, this.options);
      this.reportAbandoned(declaration);
      const wanted = findings
        .flatMap((finding) => applyPolicy(this.policy, finding) ?? [])
        .filter((finding) => !isIgnored(this.ignoreComments, finding))
        .sort((a, b) => a.node.start - b.node.start);
      return this.accepted.size === 0 ? wanted : this.withoutAccepted(wanted, declaration);
    } catch (error) {
      this.failed.add(declaration);
      this.service.onFailure(error, this.at.file, declaration);
      return [];
    }
  }

  /** Whether the rule is off, or a comment ignores it at that place. */
  isSilenced(rule: string, node: Span): boolean {
    return (
      this.policy.rules[rule] === 'off' || isIgnored(this.ignoreComments, { rule, file: this.at.file, node })
    );
  }

  /** For a caller that is done with the declaration and its findings. */
  release(declaration: Declaration): void {
    if (this.failed.has(declaration)) return;
    try {
      releaseDeclaration(this.service.cache, this.at, declaration, this.options);
    } catch (error) {
      this.service.onFailure(error, this.at.file, declaration);
    }
  }

  /** After `findingsIn`: it was checked in full, and has none, even ignored ones. */
  isClean(declaration: Declaration): boolean {
    return !this.failed.has(declaration) && isClean(this.service.cache, this.at, declaration, this.options);
  }

  /** Ignore comments that name no rule, or one that does not exist. */
  faultyComments(): { span: Span; message: string }[] {
    return this.ignoreComments.flatMap((comment) => {
      const message = faultOf(comment);
      return message === undefined ? [] : { span: comment.span, message };
    });
  }

  private withoutAccepted(findings: readonly Finding[], declaration: Declaration): Finding[] {
    const identified = findings.map((finding) => ({ finding, identity: identityOf(finding, declaration) }));
    return unknownAmong(identified, this.accepted).map(({ finding }) => finding);
  }

  private reportAbandoned(declaration: Declaration): void {
    const { service, at, options } = this;
    for (const fn of abandonedIn(service.cache, at, declaration, options)) {
      if (reported.has(fn)) continue;
      reported.add(fn);
      const reason = `${fn.name} is too tangled to be checked in full, so warnings in it may be missing`;
      service.onGivingUp?.(reason, at.file, fn.literal ?? declaration);
    }
  }

  private *guarded(declaration: Declaration, steps: Steps<void>): Steps<void> {
    try {
      yield* steps;
    } catch (error) {
      this.failed.add(declaration);
      this.service.onFailure(error, this.at.file, declaration);
    }
  }
}

/** The finding's fixes, or none if working them out fails. */
export function* fixesOf(service: Service, finding: Finding): Steps<Fix[]> {
  yield;
  try {
    return yield* interruptibly(() => finding.fixes());
  } catch (error) {
    service.onFailure(error, finding.file, finding.node);
    return [];
  }
}
