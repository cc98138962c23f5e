import { LSPErrorCodes, MessageType, ResponseError } from 'vscode-languageserver/node';
import type { Diagnostics } from './diagnostics';
import type { Tenant } from './heap-keeper';
import type { Session } from './session';

/** Makes the whole server let go of what it has read. */
export class Forgetting implements Tenant {
  constructor(
    private readonly session: Session,
    private readonly diagnostics: Diagnostics,
    /** For each of the other parts that hold trees or facts. */
    private readonly drops: readonly (() => void)[],
  ) {}

  async startAfresh(): Promise<boolean> {
    this.forget();
    try {
      return await this.diagnostics.checkAfresh();
    } catch (error) {
      this.session.logFailure('checking', error);
      return false;
    }
  }

  giveUp(reason: string): void {
    const text = `Stopped, because ${reason}.`;
    this.forget();
    this.diagnostics.giveUp();
    this.session.pacer.abort(new ResponseError(LSPErrorCodes.RequestFailed, text));
    this.session.show({ type: MessageType.Warning, text, details: ['Some warnings may be missing.'] });
  }

  log(sentence: string): void {
    this.session.connection.console.info(sentence);
  }

  private forget(): void {
    this.session.service.forget();
    for (const drop of this.drops) drop();
  }
}
