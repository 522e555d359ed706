import type { Sourced } from '../../core/base/basis.js';
import { BadInputError } from '../../core/base/errors.js';
import { dayOf } from '../../core/base/time.js';
import { termsOn } from '../../core/rulebook/data/terms/index.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import type { Figures, TermsStep } from '../../core/rulebook/terms.js';

type Given = Partial<Omit<Figures, 'positionLimit'> & { positionLimit: number | 'none' }>;

/**
 * The step to add to each product's terms. A family shares its limit, so changing the limit of one
 * product changes it for the whole family.
 */
export function termsSteps(
  rulebook: Rulebook,
  ids: readonly string[],
  { positionLimit: amount, miniLimit, ...own }: Given,
  known: Sourced & { from: string },
): { id: string; step: TermsStep }[] {
  if (Object.keys(own).length === 0 && (amount ?? miniLimit) === undefined)
    throw new BadInputError('Give a figure to change, such as tick or positionLimit.');
  const termsOf = (id: string) => termsOn(rulebook.product(id).facts, dayOf(known.from));
  const stepFor = (id: string, figures: Partial<Figures>) => ({
    id,
    step: { ...known, asOf: known.from, isChange: true as const, figures },
  });

  return ids.flatMap((id) => {
    const limit = termsOf(id).positionLimit?.value;
    const shape = typeof limit === 'object' ? limit : ({ measure: 'net-contracts' } as const);
    const sharers = ('combines' in shape && shape.combines) || [id];
    const minis =
      miniLimit === undefined ? [] : sharers.filter((other) => termsOf(other).miniLimit);
    if (miniLimit !== undefined && minis.length === 0)
      throw new BadInputError(`${id} is of no family that has a limit for its minis.`);
    const positionLimit = typeof amount === 'number' ? { ...shape, amount } : amount;
    return [
      stepFor(id, own),
      ...(positionLimit ? sharers.map((other) => stepFor(other, { positionLimit })) : []),
      ...minis.map((other) => stepFor(other, { miniLimit })),
    ];
  });
}
