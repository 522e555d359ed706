import { BadInputError } from '../../core/base/errors.js';
import { sessionDayOf } from '../../core/base/time.js';
import { inForce } from '../../core/engine/explain/in-force.js';
import { InputLog } from '../../core/engine/inputs/log.js';
import { askedBy, LOOKUPS } from '../../core/lookups/catalogue/index.js';
import { isRoutine } from '../../core/protocol/input.js';
import { TextAnswer } from '../../core/protocol/operation.js';
import { parseInstant } from '../../core/text/read-dates.js';
import { parsed } from '../../core/text/schema-issue.js';
import { dayPage } from '../../toolkit/board/calendar/day.js';
import { errorPage, type Site } from '../../toolkit/board/calendar/frame.js';
import { hoursPage } from '../../toolkit/board/calendar/hours.js';
import { monthPage } from '../../toolkit/board/calendar/month.js';
import { productPage } from '../../toolkit/board/calendar/product.js';
import {
  answerNotice,
  answerWhatIf,
  NOTICE_QUERY,
  WHAT_IF_QUERY,
} from '../../toolkit/notices/questions.js';
import { openApiDocument } from '../api/openapi.js';
import { INPUTS_QUERY } from '../api/operations.js';
import { boardReasons, boardView } from './board-views.js';
import type { InputCopy } from './input-copy.js';
import { LogWanted } from './log-gathering.js';
import type { PageId, Question } from './messages.js';
import { noticeAnswer, postAnswer } from './notices.js';
import { previewOf } from './preview.js';

const PAGES = {
  dayPage: ['day', dayPage],
  monthPage: ['month', monthPage],
  productPage: ['product', productPage],
  hoursPage: ['hours', hoursPage],
} as const;

function auditTrail({ query }: Question, { auditTrail: wanted }: InputCopy): object[] {
  const { reports = false, since } = parsed(INPUTS_QUERY, query);
  const horizon = since === undefined ? undefined : parseInstant(since);
  if (!wanted) throw new LogWanted({ purpose: 'audit', reports, since: horizon });
  const log = new InputLog(reports ? wanted : wanted.filter((input) => !isRoutine(input)));
  return log.all().map((input) => ({ ...input, withdrawn: log.isWithdrawn(input.id) }));
}

function page(
  name: PageId,
  { params, query, address = '' }: Question,
  copy: InputCopy,
): TextAnswer {
  const { rulebook, calendars, setup } = copy;
  const present = copy.presentWithToday;
  const site: Site = {
    rulebook,
    products: present.products,
    lookups: calendars.planning,
    history: calendars.plannedHistory,
    log: present.log,
    assumed: calendars.assumed,
    address,
    now: present.now,
    today: sessionDayOf(present.now),
    drillTitle: setup.drillTitle,
  };
  const pairs = Object.entries({ ...query, ...params }).map(([key, value]) => [key, String(value)]);
  const [asked, [path, draw]] = [Object.fromEntries(pairs), PAGES[name]];
  try {
    const drawn = draw(site, asked);
    return drawn instanceof TextAnswer ? drawn : new TextAnswer('text/html', drawn.text);
  } catch (error) {
    if (!(error instanceof BadInputError)) throw error;
    return new TextAnswer('text/html', errorPage(site, path, asked, error.message).text, 404);
  }
}

export function answer(question: Question, copy: InputCopy): unknown {
  const { name, input } = question;
  const { rulebook, present, setup, moment } = copy;
  switch (name) {
    case 'listInputs':
      return auditTrail(question, copy);
    case 'listInForce':
      return inForce(present);
    case 'getNotice':
      return noticeAnswer(answerNotice, parsed(NOTICE_QUERY, question.query), copy);
    case 'getWhatIf':
      return noticeAnswer(answerWhatIf, parsed(WHAT_IF_QUERY, question.query), copy);
    case 'postBody':
      return question.post && postAnswer(question.post, copy);
    case 'getOpenApi':
      return openApiDocument();
    case 'boardView':
      return boardView(copy.presentWithToday, rulebook.calendar.lastDay, setup.drillTitle);
    case 'preview':
      return input && previewOf(present, input, setup.drillTitle !== undefined);
    case 'boardReasons':
      return boardReasons(copy);
    case 'dayPage':
    case 'monthPage':
    case 'productPage':
    case 'hoursPage':
      return page(name, question, copy);
    default: {
      const lookup = LOOKUPS[name];
      const isDrill = setup.drillTitle !== undefined;
      const context = { ...moment, ...copy.calendars, rulebook, isDrill, log: present.log };
      return lookup.answer(askedBy(question, lookup, rulebook), context);
    }
  }
}
