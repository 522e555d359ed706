import type { Rulebook } from '../../core/rulebook/rulebook.js';
import type { DateOrder } from '../../core/text/read-dates.js';
import { refuse } from '../files/place.js';
import type { TextFile } from '../files/read-file.js';
import type { ScenarioPart } from './scenario.js';
import { readScenarioFile } from './scenario-file.js';
import { readObservatoryHistory } from './warnings/observatory-history.js';
import { readWarningTable } from './warnings/warning-table.js';

const YAML_KEY = /^[ \t{]*["']?(events|expect|regime|version)["']? *:/m;

/** Tells a file's format from its content, since standard input has no name to go by. */
export function readPart(file: TextFile, rulebook: Rulebook, order?: DateOrder): ScenarioPart {
  if (file.text.trim() === '') refuse(file.name, 'It is empty.');
  if (/\.(ya?ml|json)$/i.test(file.name) || YAML_KEY.test(file.text)) {
    return readScenarioFile(file, rulebook, order);
  }
  const part = readWarningTable(file, order) ?? readObservatoryHistory(file);
  if (part) return part;
  if (/^(from|title): /m.test(file.text)) return readScenarioFile(file, rulebook, order);
  return refuse(
    `${file.name}, line 1`,
    "Expected a CSV header (type,start,end or at,signal,action; or a pair such as Signal 8 issued,Signal 8 cancelled), a Markdown table with one of those, the table of the Observatory's database page, its tc.dat or rstorm.dat, or a YAML scenario.",
  );
}
