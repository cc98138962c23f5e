import '@vscode/codicons/dist/codicon.css';
import '../../../media/panel.css';
import '../../../media/panel-boxes.css';
import '../../../media/panel-strips.css';
import '../../../media/panel-arrows.css';
import { onMessage, post } from './extension';
import { connect, send } from './host';
import { Page } from './page';

connect(post);
const page = new Page(document.body);

onMessage((message) => {
  switch (message.type) {
    case 'view':
      return page.show(message.view);
    case 'problem':
      return page.showProblem(message.text);
    case 'capture':
      return page.capture(message.format);
  }
});
send({ type: 'ready' });
