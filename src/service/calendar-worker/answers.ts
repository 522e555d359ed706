import { z } from 'zod';
import { BadInputError } from '../../base/errors.js';
import { sessionDayOf } from '../../base/time.js';
import { dayPage } from '../../board/calendar/day.js';
import { errorPage, type Site } from '../../board/calendar/frame.js';
import { monthPage } from '../../board/calendar/month.js';
import { productPage } from '../../board/calendar/product.js';
import { inputsThatMatter } from '../../engine/inputs/compaction.js';
import { InputLog } from '../../engine/inputs/log.js';
import { parseInstant } from '../../files/dates.js';
import { parsed } from '../../files/schema-issue.js';
import { isRoutine } from '../../protocol/input.js';
import { openApiDocument } from '../http/openapi.js';
import { INPUTS_QUERY } from '../http/operations.js';
import { effectOf } from '../standing/effects.js';
import { inForce } from '../standing/in-force.js';
import { boardView, previewOf } from './board-views.js';
import { Text } from './content.js';
import type { PageId, Question } from './jobs.js';
import { type Knowledge, WholeLogWanted } from './knowledge.js';
import { answerLookup } from './lookup-answers.js';

const PAGES = { dayPage, monthPage, productPage };

function auditTrail({ query }: Question, { wholeLog }: Knowledge): object[] {
  const { reports, since } = parsed(z.object(INPUTS_QUERY), query);
  const horizon = since === undefined ? undefined : parseInstant(since);
  if (!wholeLog) throw new WholeLogWanted();
  const wanted = horizon === undefined ? wholeLog : inputsThatMatter(wholeLog, horizon);
  const log = new InputLog(reports ? wanted : wanted.filter((input) => !isRoutine(input)));
  return log.all().map((input) => ({ ...input, withdrawn: log.isWithdrawn(input.id) }));
}

function page(name: PageId, { params, query }: Question, knowledge: Knowledge): Text {
  const { viewpoint, moment, setup, outlooks } = knowledge;
  const site: Site = {
    rulebook: viewpoint.rulebook,
    products: viewpoint.products,
    lookups: outlooks.planning,
    past: outlooks.pastUnder(undefined),
    now: moment.now,
    today: sessionDayOf(moment.now),
    drillTitle: setup.drillTitle,
  };
  const asked = Object.entries({ ...query, ...params }).map(([key, value]) => [key, String(value)]);
  try {
    return new Text('text/html', PAGES[name](site, Object.fromEntries(asked)).text);
  } catch (error) {
    if (!(error instanceof BadInputError)) throw error;
    return new Text('text/html', errorPage(site, error.message).text, 404);
  }
}

export function answer(question: Question, knowledge: Knowledge): unknown {
  const { name, input } = question;
  const { viewpoint, setup } = knowledge;
  switch (name) {
    case 'listInputs':
      return auditTrail(question, knowledge);
    case 'listInForce':
      return inForce(viewpoint);
    case 'getOpenApi':
      return openApiDocument();
    case 'boardView':
      return boardView(viewpoint, setup.drillTitle);
    case 'preview':
      return input && { ...previewOf(viewpoint, input), effect: effectOf(input, viewpoint) };
    case 'dayPage':
    case 'monthPage':
    case 'productPage':
      return page(name, question, knowledge);
    default:
      return answerLookup(name, question, knowledge);
  }
}
