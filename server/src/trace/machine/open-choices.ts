import type { Node } from '../../syntax/ast';

/** What Go leaves to the compiler, the runtime or the machine. */
export type Topic =
  'map' | 'address' | 'capacity' | 'order' | 'select' | 'schedule' | 'pool' | 'rounding' | 'clock' | 'other';

/** The choices of one kind that one statement makes. */
export interface OpenChoice {
  readonly topic: Topic;
  /** Undefined before the first step. */
  readonly statement: Node | undefined;
  /** Where it is first made. */
  readonly step: number;
}

/** The choices that a run has met. Other runs make them differently, to see if the output changes. */
export class OpenChoices {
  /** In the order in which they were first made. */
  readonly met: OpenChoice[] = [];
  /** How many other ways there are to make them. */
  alternatives = 0;
  private readonly byTopic = new Map<Topic, Set<Node | undefined>>();

  static of(choices: readonly OpenChoice[]): OpenChoices {
    const some = new OpenChoices();
    for (const choice of choices) some.add(choice);
    return some;
  }

  add(choice: OpenChoice): void {
    if (this.has(choice)) return;
    const statements = this.byTopic.get(choice.topic) ?? new Set();
    this.byTopic.set(choice.topic, statements.add(choice.statement));
    this.met.push(choice);
  }

  has({ topic, statement }: OpenChoice): boolean {
    return this.byTopic.get(topic)?.has(statement) ?? false;
  }
}
