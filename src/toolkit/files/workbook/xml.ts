import sax from 'sax';

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface Visitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stands between the element's last tag and its end. */
  close?(name: string, text: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Walks an XML document, giving each element's name without its prefix. It throws on bad XML. */
export function walk(xml: string, { open, close }: Visitor): void {
  const parser = sax.parser(true);
  let text = '';
  parser.onerror = (error) => {
    throw new Error(error.message.split('\n')[0]);
  };
  parser.onopentag = ({ name, attributes }) => {
    text = '';
    open?.(withoutPrefix(name), attributes as Attributes);
  };
  parser.ontext = (more) => {
    text += more;
  };
  parser.oncdata = parser.ontext;
  parser.onclosetag = (name) => close?.(withoutPrefix(name), text);
  parser.write(xml).close();
}

export function elementsIn(xml: string, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walk(xml, { open: (name, attributes) => name === wanted && found.push(attributes) });
  return found;
}

/** XML Schema spells a boolean in two ways. */
export const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';
