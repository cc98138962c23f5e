/** The words round the picture: what the step did, and what else there is to say of it. */
import type { Remark, View } from '../../../server/src/protocol/memory';
import { html, icon, sentenceNodes } from './dom';

const codicons: Record<Remark['kind'], string> = {
  warning: 'warning',
  panic: 'error',
  end: 'debug-stop',
  notice: 'info',
  doubt: 'question',
};

export class Story {
  readonly sentence = html('p', { class: 'sentence', role: 'status' }, 'Following the function…');
  readonly remarks = html('div', { class: 'remarks', role: 'status' });

  showSentence({ sentence, position }: View): void {
    const line = html('span', { class: 'line' }, `line ${position.line}`);
    this.sentence.replaceChildren(line, ' ', ...sentenceNodes(sentence));
  }

  showRemarks({ remarks }: View): void {
    this.remarks.replaceChildren(...remarks.map(remarkElement));
  }

  showProblem(text: string, hasPicture: boolean): void {
    if (!hasPicture) this.sentence.replaceChildren(text);
    else {
      this.remarks.replaceChildren(
        remarkElement({ kind: 'notice', text: [`${text} This is the last picture.`] }),
      );
    }
  }
}

function remarkElement({ kind, text }: Remark): HTMLElement {
  return html(
    'p',
    { class: `remark ${kind}` },
    icon(codicons[kind]),
    html('span', {}, ...sentenceNodes(text)),
  );
}
