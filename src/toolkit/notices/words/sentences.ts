import { groupBy } from '../../../core/base/group-by.js';
import { dayOf } from '../../../core/base/time.js';
import type { Rulebook } from '../../../core/rulebook/rulebook.js';
import type { Occurrence } from '../notice.js';
import type { Wording } from './wording.js';

/** A longer list names its products by family, with their codes. */
export const MOST_NAMED_SINGLY = 4;

/** Chooses the sentences about products and what happened to them. It has no words of its own. */
export class Sentences {
  constructor(
    protected readonly words: Wording,
    protected readonly rulebook: Rulebook,
  ) {}

  names(ids: readonly string[]): string {
    const { words, rulebook } = this;
    const products = ids
      .map((id) => rulebook.productOrClass(id))
      .filter(({ classOf = '' }) => !ids.includes(classOf));
    const kin = groupBy(products, ({ id, facts }) =>
      products.length > MOST_NAMED_SINGLY ? facts.family : id,
    );
    const codesOf = (some: typeof products) => some.map(({ id }) => id);
    return words.list(
      kin.map((some) => (some[1] ? words.family(some[0], codesOf(some)) : words.product(some[0]))),
    );
  }

  occurrence(one: Occurrence): string {
    const { words } = this;
    switch (one.kind) {
      case 'warning':
        return words.warning(one);
      case 'decision':
        return words.decision(one, this.scope(one.products, one.at));
      case 'report':
        return words.report(one, this.scope(one.products, one.at));
      case 'withdrawal':
        return words.withdrawal(this.occurrence(one.of), one.restores);
      case 'advisory':
        return words.advisory(one.advisory);
    }
  }

  protected scope(ids: readonly string[], date: string): string {
    const listed = this.rulebook.listedBetween(dayOf(date.slice(0, 10)));
    return listed.every(({ id }) => ids.includes(id)) ? this.words.allProducts : this.names(ids);
  }
}
