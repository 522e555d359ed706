import { type BadInputError, resultOrRefusal } from '../../../core/base/errors.js';
import { spellingOf } from '../../../core/orders/symbol-forms.js';
import type { DateOrder } from '../../../core/text/read-dates.js';
import type { TextFile } from '../../files/read-file.js';
import { tableOf } from '../../files/table/by-roles.js';
import type { Table } from '../../files/table/table.js';
import { DecisionTable } from './decision-table.js';
import { FixLog, finishes, hasFixMessage, TORN } from './fix/fix-log.js';
import { FixOrders } from './fix/orders.js';
import type { LogEntry } from './log-entry.js';
import { type Columns, LAYOUT } from './table-layout.js';

/** Whether some lines could be a table's, or name a contract. An engine's own lines seldom do. */
const mayHoldOrders = (text: string): boolean =>
  /^(?!.*FIXT?\.\d)(?:[^,;|\t\n]*[,;|\t]){2}/m.test(text) ||
  text.split(/[\s,;|"]+/).some((word) => spellingOf(word)?.contract);

const tableOrRefusal = (file: TextFile): Table<Columns> | BadInputError =>
  resultOrRefusal(() => tableOf(file, LAYOUT));

/** Reads logs of either kind in turn, as parts of one record that may have been cut anywhere. */
export class LogReader {
  readonly notes: string[] = [];
  private readonly orders = new FixOrders();
  private readonly tables: DecisionTable[] = [];
  /** The start of a message that the last log ended inside. */
  private cut: { readonly text: string; isFinished: boolean } | undefined;

  constructor(
    private readonly dateOrder: DateOrder | undefined,
    private readonly isAlone: boolean,
  ) {}

  /** Gives the entries in batches, and returns the text of the sheet that it read, if any. */
  *entriesIn(file: TextFile): Generator<Iterable<LogEntry>, string | undefined> {
    const isFix = !file.sheets && hasFixMessage(file.text);
    const table = isFix ? undefined : this.tableIn(file);
    if (table === undefined || table instanceof Error) {
      yield* this.fixEntries(file, table);
      return undefined;
    }
    this.cut = undefined;
    const decisions = new DecisionTable(table, this.dateOrder, () => this.orderShown());
    this.tables.push(decisions);
    yield decisions.entries();
    for (const note of decisions.notes) this.notes.push(`${file.name}: ${note}`);
    return file.sheets && table.file.text;
  }

  /** A table with no header goes on under the header of the one before, if its rows fit that. */
  private tableIn(file: TextFile): Table<Columns> | BadInputError {
    const own = tableOrRefusal(file);
    const last = this.tables.at(-1);
    const [delimiter, headings = []] = [last?.table.delimiter, last?.lastHeader.headings];
    const cells = /^.*\S.*$/m
      .exec(file.text)?.[0]
      .replace(/"[^"]*"/g, '')
      .split(delimiter ?? ',');
    const hasHeader = !(own instanceof Error) && own.firstHeader.headings.length > 0;
    const isRow =
      cells?.length === headings.length && cells.some((cell) => /^\d/.test(cell.trim()));
    if (hasHeader || file.sheets || !isRow) return own;
    const header = headings.map((heading) => `"${heading.replaceAll('"', '')}"`).join(delimiter);
    const notes = [`It has no header, so that of ${last?.table.file.name} was used.`];
    return tableOrRefusal({
      ...file,
      text: `${header}\n${file.text}`,
      linesBefore: -1,
      choices: undefined,
      notes,
    });
  }

  /** A file that is no table may be a FIX log whose first message comes late, or a part with none. */
  private *fixEntries(file: TextFile, asTable: BadInputError | undefined): Generator<LogEntry[]> {
    if (asTable && file.sheets) throw asTable;
    const log = new FixLog(this.orders);
    const [start, isFinished] = this.withCutMessage(file.text);
    let isOnlyOfEngine = !this.isAlone;
    const read = (piece: string): LogEntry[] => {
      const entries = log.read(piece, false);
      if (!log.hasMessages) isOnlyOfEngine &&= !mayHoldOrders(piece);
      return entries;
    };
    yield read(start);
    for (const piece of file.rest ?? []) yield read(piece);
    yield log.read('', true);
    if (asTable && !log.hasMessages && !isOnlyOfEngine && !isFinished) throw asTable;
    if (!log.cut) return;
    const [cut, { line }] = [{ text: log.cut.text, isFinished: false }, log.cut];
    this.cut = cut;
    // A line may end in an 8 by chance.
    const settle = (): LogEntry[] =>
      cut.isFinished || cut.text === '8' ? [] : [{ kind: 'unreadable', line, reason: TORN }];
    yield [{ kind: 'waiting', line, settle }];
  }

  private withCutMessage(text: string): [string, boolean] {
    const { cut } = this;
    this.cut = undefined;
    if (!cut || !finishes(cut.text, text)) return [text, false];
    cut.isFinished = true;
    return [cut.text + text, true];
  }

  private orderShown(): DateOrder | undefined {
    const [order, other] = new Set(this.tables.flatMap(({ times }) => times.order ?? []));
    return other ? undefined : order;
  }
}
