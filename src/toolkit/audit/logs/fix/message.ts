import { ENTRY_COUNTS, HEADER_TAGS, LEG_TAGS, NO_LEGS, TAGS, type Tag } from './dictionary.js';

/** Where each tag that is read keeps its value. Any other tag has no slot. */
const SLOTS = new Int8Array(Math.max(...Object.values(TAGS)) + 1).fill(-1);
for (const [slot, tag] of Object.values(TAGS).entries()) SLOTS[tag] = slot;
const SLOT_COUNT = Object.keys(TAGS).length;

/** The sides of a cross each have an id of their own. */
const MAY_DIFFER: readonly number[] = [TAGS.ClOrdID];

/** The fields of a message, of one entry in it, or of one leg. */
export class Fields {
  legs: Fields[] | undefined;
  /** A tag that came twice with different values, so that nothing shows which is meant. */
  clash: number | undefined;
  private readonly values: (string | undefined)[] = new Array(SLOT_COUNT);

  /** An entry takes whatever it does not say from its message. */
  constructor(private readonly outer?: Fields) {}

  get(tag: Tag): string | undefined {
    return this.values[SLOTS[tag] ?? -1] || this.outer?.get(tag);
  }

  /** Two messages have run into each other. */
  get hasTwoHeaders(): boolean {
    return this.clash !== undefined && HEADER_TAGS.includes(this.clash);
  }

  has(tag: Tag): boolean {
    return this.values[SLOTS[tag] ?? -1] !== undefined;
  }

  set(tag: number, value: string): void {
    const slot = SLOTS[tag] ?? -1;
    const before = this.values[slot];
    if (before === undefined) this.values[slot] = value;
    else if (before !== value && !MAY_DIFFER.includes(tag) && !this.hasTwoHeaders) this.clash = tag;
  }

  append(tag: Tag, more: string): void {
    this.values[SLOTS[tag] ?? -1] += more;
  }
}

/** A message, which sorts its fields into their repeating groups as it is given them. */
export class FixMessage {
  readonly fields = new Fields();
  /** The orders of a list, or the quotes of a mass quote. */
  entries: Fields[] | undefined;
  /** How many entries and legs it says that it has, less those that it does have. */
  missing = 0;
  /** The tag of a data field whose stated length is wrong. */
  badData: number | undefined;
  private current = this.fields;
  private entryCountTag: number | undefined;
  /** The first tag after a group's count begins each of its members. 0 is not known yet. */
  private entryBeginsWith: number | undefined;
  private legBeginsWith: number | undefined;

  /** Some logs leave out both the length and the checksum. */
  get isAbridged(): boolean {
    return this.fields.has(TAGS.MsgType) && !this.fields.has(TAGS.BodyLength);
  }

  /** Whether `take` needs a tag's value. Most are never cut out of the text. */
  wants(tag: number): boolean {
    return (
      (SLOTS[tag] ?? -1) >= 0 ||
      (tag >= NO_LEGS && (tag === NO_LEGS || LEG_TAGS.has(tag))) ||
      tag === this.entryCountTag
    );
  }

  /** Takes each field in turn. `value` is empty unless the message wants it. */
  take(tag: number, value: string): void {
    if (this.entryBeginsWith !== undefined) this.mayBeginEntry(tag);
    if (value === '') return;
    if (tag === this.entryCountTag || tag === NO_LEGS) this.beginGroup(tag, Number(value));
    else if (tag > NO_LEGS && LEG_TAGS.has(tag)) this.takeOfLeg(tag, value);
    else this.ownerOf(tag).set(tag, value);
    if (tag === TAGS.MsgType) this.entryCountTag ??= ENTRY_COUNTS.get(value);
  }

  /** One vendor's symbols hold `|`, which a log may also use in place of SOH. */
  continueSymbol(more: string): void {
    this.current.append(TAGS.Symbol, more);
  }

  private ownerOf(tag: number): Fields {
    return this.entries && HEADER_TAGS.includes(tag) ? this.fields : this.current;
  }

  private beginGroup(tag: number, count: number): void {
    this.missing += count;
    if (tag === NO_LEGS) this.legBeginsWith = undefined;
    else if (count > 0) this.entryBeginsWith ??= 0;
  }

  private mayBeginEntry(tag: number): void {
    this.entryBeginsWith ||= tag;
    if (tag !== this.entryBeginsWith) return;
    this.current = new Fields(this.fields);
    this.entries ??= [];
    this.entries.push(this.current);
    this.missing--;
  }

  private takeOfLeg(tag: number, value: string): void {
    const { current } = this;
    const same = LEG_TAGS.get(tag) ?? TAGS.Symbol;
    this.legBeginsWith ??= tag;
    current.legs ??= [];
    let leg = current.legs.at(-1);
    if (!leg || tag === this.legBeginsWith || leg.has(same)) {
      leg = new Fields();
      current.legs.push(leg);
      this.missing--;
    }
    leg.set(same, value);
  }
}
