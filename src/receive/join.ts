import { type Bytes, equalBytes, MAX_MESSAGES_IN_PROGRESS } from '../common/index.ts';
import { textOfFile } from '../files/index.ts';
import { receiveError, tooManyMessages } from './errors.ts';
import { abridge, counted, explainProblem, explainReport } from './explain.ts';
import { scan } from './scan.ts';
import { type Report, type Survey, survey } from './survey.ts';

export interface JoinOptions {
  /** The id of the message to take, or its beginning. */
  id?: string;
}

/** A text, or the bytes of a file in any encoding. */
type Text = string | Uint8Array;

type Whole = Report & { message: Bytes };

/** Why a survey holds no complete message. */
export function failureOf({ reports, problems }: Survey, id?: string): Error {
  if (reports.length > MAX_MESSAGES_IN_PROGRESS) {
    return tooManyMessages();
  }
  const nearestFirst = reports.toSorted((a, b) => a.progress.needed - b.progress.needed);
  const reasons = [...abridge(nearestFirst, explainReport), ...problems.map(explainProblem)].join('\n');
  if (reports.some(({ result }) => result.status === 'conflict'))
    return receiveError('conflict', { reasons });
  if (reports.length > 0) return receiveError('incomplete', { reasons });
  if (id) return receiveError('no-such-message', { id });
  return reasons ? receiveError('damaged', { reasons }) : receiveError('no-links');
}

/** The one complete message of a survey. The same bytes sent twice, at two lengths say, are one message. */
export function onlyMessage(found: Survey, id?: string): Whole {
  const complete = found.reports.flatMap((report) =>
    report.result.status === 'complete' ? [{ ...report, message: report.result.message }] : [],
  );
  const [first] = complete;
  if (!first) throw failureOf(found, id);
  if (complete.every(({ message }) => equalBytes(message, first.message))) return first;
  const describe = ({ progress, message }: Whole) => `${progress.id} (${counted(message.length, 'byte')})`;
  throw receiveError('several-messages', {
    count: complete.length,
    list: abridge(complete, describe).join('\n  '),
  });
}

/**
 * The message whose links are in the text or texts, in any order and among anything else.
 *
 * @throws `no-links`, `damaged`, `incomplete`, `conflict`, `no-such-message`, or `several-messages` if more
 * than one is complete and `id` does not choose.
 */
export async function join(texts: Text | readonly Text[], { id }: JoinOptions = {}): Promise<Bytes> {
  const scans = [texts].flat().map((text) => scan(typeof text === 'string' ? text : textOfFile(text)));
  return onlyMessage(await survey(scans, id), id).message;
}
