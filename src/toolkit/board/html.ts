import { visible } from '../../core/base/printable.js';

/** Markup that is safe to put in a page. Only `html` makes it. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === null || content === undefined) return '';
  return visible(String(content)).replace(
    /[&<>"']/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

/** A template whose values are escaped unless they are markup already. */
export const html = (parts: TemplateStringsArray, ...values: Content[]): Markup =>
  new Markup(
    parts.map((part, index) => part.replace(/\s*\n\s*/g, ' ') + render(values[index])).join(''),
  );
