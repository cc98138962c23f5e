import '@vscode/codicons/dist/codicon.css';
import '../../../media/panel.css';
import '../../../media/panel-boxes.css';
import '../../../media/panel-strips.css';
import '../../../media/panel-arrows.css';
import '../../../media/panel-overview.css';
import { onMessage, post, save } from './extension';
import { connect, send } from './host';
import { OverviewPage } from './overview-page';
import { Page } from './page';

connect(post);
const page = new Page(document.body);
let overview: OverviewPage | undefined;

onMessage((message) => {
  switch (message.type) {
    case 'view':
      overview?.setOpen(false);
      return page.show(message.view);
    case 'overview':
      save(message.standpoint);
      overview ??= new OverviewPage(document.body);
      return overview.show(message.overview);
    case 'problem':
      return (overview?.isOpen ? overview : page).showProblem(message.text);
    case 'capture':
      return page.capture(message.format);
  }
});
send({ type: 'ready' });
