import * as vscode from 'vscode';
import type { ChangeList, ChangeSite } from '../../server/src/protocol/changes';
import { counted } from './progress';

interface Item {
  readonly parent: Item | undefined;
  readonly children: Item[];
  readonly look: vscode.TreeItem;
  readonly location?: vscode.Location;
}

const TITLES: Readonly<Record<ChangeSite['group'], string>> = {
  change: 'Changed',
  handover: 'Handed out, or given to unseen code',
  literal: 'Set in a literal',
};

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

/** The answer of "Find Changes" as the References view wants it: groups, then files, then lines. */
export class ChangeTree implements vscode.TreeDataProvider<Item> {
  readonly provider = this;
  readonly navigation = this;
  readonly highlights = this;
  readonly message: string;
  private readonly groups: Item[] = [];
  private readonly lines: Item[] = [];

  constructor({ name, sites, gaps }: ChangeList) {
    const count = sites.filter(({ group }) => group === 'change').length;
    const summary =
      count > 0 ? `${name} is changed in ${counted(count, 'place')}.` : `No change to ${name} was found.`;
    this.message = [summary, ...gaps].join(' ');
    for (const [group, title] of Object.entries(TITLES)) {
      const members = sites.filter((site) => site.group === group);
      if (members.length > 0) this.addGroup(title, members);
    }
  }

  getTreeItem(item: Item): vscode.TreeItem {
    return item.look;
  }

  getChildren(item?: Item): Item[] {
    return item?.children ?? this.groups;
  }

  getParent(item: Item): Item | undefined {
    return item.parent;
  }

  /** The view selects this one first. */
  nearest(): Item | undefined {
    return this.lines[0];
  }

  next(from: Item): Item {
    return this.lines[(this.lines.indexOf(from) + 1) % this.lines.length] ?? from;
  }

  previous(from: Item): Item {
    return this.lines.at(Math.max(this.lines.indexOf(from), 0) - 1) ?? from;
  }

  location(item: Item): vscode.Location | undefined {
    return item.location;
  }

  /** The lines of the selected item's group. */
  getEditorHighlights(item: Item, uri: vscode.Uri): vscode.Range[] {
    if (item.parent) return this.getEditorHighlights(item.parent, uri);
    const lines = item.children.flatMap(({ children }) => children);
    return lines.flatMap(({ location }) =>
      location?.uri.toString() === uri.toString() ? location.range : [],
    );
  }

  private addGroup(title: string, sites: readonly ChangeSite[]): void {
    const isAside = sites[0]?.group === 'literal' && this.groups.length > 0;
    const look = new vscode.TreeItem(title, isAside ? Collapsed : Expanded);
    look.description = String(sites.length);
    const group: Item = { parent: undefined, children: [], look };
    this.groups.push(group);
    for (const uri of new Set(sites.map((site) => site.uri))) {
      const file: Item = { parent: group, children: [], look: fileLook(uri) };
      group.children.push(file);
      for (const site of sites.filter((each) => each.uri === uri)) {
        const line = { parent: file, children: [], look: lineLook(site), location: locationOf(site) };
        file.children.push(line);
        this.lines.push(line);
      }
    }
  }
}

export function locationOf({
  uri,
  range: { start, end },
}: Pick<ChangeSite, 'uri' | 'range'>): vscode.Location {
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  return new vscode.Location(vscode.Uri.parse(uri), range);
}

function fileLook(uri: string): vscode.TreeItem {
  const look = new vscode.TreeItem(vscode.Uri.parse(uri), Expanded);
  look.description = true;
  look.iconPath = vscode.ThemeIcon.File;
  return look;
}

function lineLook(site: ChangeSite): vscode.TreeItem {
  const { uri, range } = locationOf(site);
  const look = new vscode.TreeItem(site.code);
  look.description = site.how;
  look.tooltip = `Line ${range.start.line + 1}: ${site.how}\n${site.code}`;
  if (site.group === 'change') look.iconPath = new vscode.ThemeIcon(site.certain ? 'edit' : 'question');
  look.command = { command: 'vscode.open', title: 'Open', arguments: [uri, { selection: range }] };
  return look;
}
