import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  ENTRY_COUNTS,
  HEADER_TAGS,
  isStandardType,
  LEG_TAGS,
  LENGTH_TAG_OF,
  NO_LEGS,
  SENT_AS,
  TAGS,
  UNREAD_TYPES,
} from '../../src/toolkit/audit/logs/fix/dictionary.js';
import { walk } from '../../src/toolkit/files/workbook/xml.js';
import { auditWith, FINDING, fix, LUNCH, outcomeOf } from '../toolkit/audit/fix.js';

/** One of QuickFIX's data dictionaries, as a tree. */
function dictionary(version) {
  const stack = [{ children: [] }];
  walk(readFileSync(`.cache/fix/${version}.xml`, 'utf8'), {
    open(kind, attributes) {
      const node = { kind, ...attributes, children: [] };
      stack.at(-1).children.push(node);
      stack.push(node);
    },
    close: () => stack.pop(),
  });
  const part = (kind) =>
    stack[0].children[0].children.find((node) => node.kind === kind)?.children ?? [];
  const byName = (kind) => new Map(part(kind).map((node) => [node.name, node]));
  const [fields, components] = [byName('fields'), byName('components')];
  const members = (nodes) =>
    nodes.flatMap((node) =>
      node.kind === 'component' ? members(components.get(node.name).children) : node,
    );
  const tagOf = (name) => Number(fields.get(name)?.number);
  return { fields, members, tagOf, header: part('header'), messages: part('messages') };
}

const LATEST = dictionary('FIX50SP2');
const [FIX42, FIX44] = ['FIX42', 'FIX44'].map(dictionary);

it('reads each tag by its own name', () => {
  const tagOf = (name) => FIX44.tagOf(name) || LATEST.tagOf(name) || FIX42.tagOf(name);
  expect(Object.keys(TAGS).map(tagOf)).toEqual(Object.values(TAGS));
  expect(FIX44.tagOf('NoLegs')).toBe(NO_LEGS);
  expect(FIX44.header.map(({ name }) => FIX44.tagOf(name))).toEqual(
    expect.arrayContaining(HEADER_TAGS),
  );
  const nameOf = (tag) => Object.keys(TAGS).find((name) => TAGS[name] === tag);
  expect([...LEG_TAGS.values()].map((tag) => LATEST.tagOf(`Leg${nameOf(tag)}`))).toEqual([
    ...LEG_TAGS.keys(),
  ]);
});

it('knows every data field, and the tag of its length', () => {
  const data = [...LATEST.fields.values()].filter(({ type }) => /^(XML)?DATA$/.test(type));
  const nameOf = (tag) =>
    [...LATEST.fields.values()].find(({ number }) => number === `${tag}`)?.name;
  expect([...LENGTH_TAG_OF.keys()].sort()).toEqual(data.map(({ number }) => Number(number)).sort());
  // The dictionary misspells one name, so only the ends of the two are compared.
  for (const [tag, lengthTag] of LENGTH_TAG_OF)
    expect(nameOf(lengthTag)).toMatch(new RegExp(`${nameOf(tag).slice(-4)}Len(gth)?$`));
});

it('reads, or names as not read, every request that enters, changes or cancels an order or a quote', () => {
  const SENDS =
    /^(NewOrder|Quote$|QuoteCancel|QuoteResponse|MassQuote$|MassOrder$|ListExecute)|Cancel(Replace|Request)|MassActionRequest/;
  const sending = LATEST.messages
    .filter(({ name }) => SENDS.test(name))
    .map(({ msgtype }) => msgtype);
  expect([...SENT_AS.keys(), ...UNREAD_TYPES.filter((type) => type !== 'n')].sort()).toEqual(
    sending.sort(),
  );
  expect(LATEST.messages.filter(({ msgtype }) => !isStandardType(msgtype))).toEqual([]);
});

describe.each(['FIX42', 'FIX44', 'FIX50SP2'])(
  'a message with every field that %s allows',
  (version) => {
    const { fields, members, tagOf, messages } = dictionary(version);
    const VALUES = {
      Symbol: 'HSIZ6',
      SecurityType: 'FUT',
      MaturityMonthYear: '202612',
      SecurityExchange: 'XHKF',
      QuoteRespType: '1',
      ClOrdID: 'id',
    };
    const read = new Set([...Object.values(TAGS), ...LEG_TAGS.keys(), NO_LEGS]);
    const DATA = 'x|55=CUSF7|10=000';

    /** A data field holds decoys. A field that is read, and has no value here, is left out. */
    function field(name, tag) {
      if (LENGTH_TAG_OF.has(tag))
        return [`${LENGTH_TAG_OF.get(tag)}=${DATA.length}`, `${tag}=${DATA}`];
      const isLeftOut = fields.get(name).type === 'LENGTH' || (read.has(tag) && !(name in VALUES));
      return isLeftOut ? [] : [`${tag}=${VALUES[name] ?? 1}`];
    }

    /** The groups that hold instruments get two members, and the others one. */
    function group(tag, children, depth) {
      const count = [...ENTRY_COUNTS.values()].includes(tag) ? 2 : 1;
      const member = tag === NO_LEGS || depth > 2 ? [] : written(children, depth + 1);
      return member.length > 0 ? [`${tag}=${count}`, ...Array(count).fill(member).flat()] : [];
    }

    const written = (nodes, depth = 0) =>
      members(nodes).flatMap(({ kind, name, children }) =>
        kind === 'group' ? group(tagOf(name), children, depth) : field(name, tagOf(name)),
      );

    it.each(messages.filter(({ msgtype }) => SENT_AS.has(msgtype) && msgtype !== 'K'))(
      'is read as a $name',
      ({ msgtype, children }) => {
        const message = fix(msgtype, LUNCH, written(children).join('|'));
        expect(auditWith(message).notJudged).toEqual([]);
        expect(outcomeOf(message)).toBe(
          ENTRY_COUNTS.has(msgtype) ? 'FAILED ×2: 1 judged' : FINDING,
        );
      },
    );
  },
);
