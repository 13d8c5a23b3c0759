import { listOf } from '../../../common/text.ts';
import type { Paper } from '../paper.ts';
import type { Judged } from '../reproduction.ts';
import type { Claim, Test, Value } from './claim.ts';
import { Findings, ifRun } from './findings.ts';
import { FULL_RUN } from './full-run.generated.ts';
import { type Miss, recordedReason, testedReason, UNKNOWN } from './reasons.ts';
import { type Run, type Trial, trialsOf } from './trials.ts';

type Judgeable = Pick<Paper, 'claims' | 'parts' | 'variants'>;

/** `fullRun` stands in for the trials that a quick or partial run lacks. It never gives a value or a verdict. */
export function judge(paper: Judgeable, run: Run, fullRun = FULL_RUN[run.paper]?.claims ?? []): Judged[] {
  return paper.claims.map((claim) =>
    judgeOne(
      claim,
      paper,
      run,
      fullRun.find(({ claim: what }) => what === claim[2]),
    ),
  );
}

function judgeOne(claim: Claim, paper: Judgeable, run: Run, full: Judged | undefined): Judged {
  const [declared, where, what, test, ours] = claim;
  const usualKind = full?.kind ?? declared;
  const asked = { where, claim: what, kind: usualKind, paper: test.paper, holdsIf: test.holdsIf };
  const found = new Findings(run);
  const value = ifRun(() => ours(found)) ?? NaN;
  if (Number.isNaN(value))
    return { ...asked, value: null, ours: '–', engine: '–', verdict: 'not run', flagged: false };

  const standIns = paper.parts.flatMap(({ name, standIn }) => (found.parts.has(name) && standIn) || []);
  const isOnLog = [...standIns, ...found.standIns].some((name) => name in run.traces);
  const isChanged = isOnLog || run.settings.length > 0;
  const { trials, isWhole } = trialsOf(claim, found.parts, paper, run);
  const isFull = isWhole && !run.quick;
  const readings = [value, ...trials.filter(({ isReading }) => isReading).map((trial) => trial.value)];
  const isUndecided = declared === 'predicted' && straddles(readings, test);
  const flagged = found.hasFlaggedLatency || found.used.some(({ fidelity }) => !fidelity.ok);
  const holds = test.excess(value) === 0;

  const reasonFor = (miss: Miss): string => {
    if (isFull || (isChanged && trials.length > 0)) return testedReason(miss);
    if (!isChanged) return recordedReason(miss, full);
    return `${UNKNOWN} The reasons that were tested are for the paper's own set-up, which ${isOnLog ? 'the log' : '--set'} has changed.`;
  };
  const caution = flagged ? 'A point is flagged, so this machine may have set its pace. ' : '';
  return {
    ...asked,
    kind: isFull && !isChanged ? (isUndecided ? 'undecidable' : declared) : usualKind,
    value,
    ours: test.show(value),
    ...(readings.length > 1 && { range: rangeOf(readings, test) }),
    ...(trials.length > 0 && { trials: trials.map(stored) }),
    flagged,
    engine: listOf([...new Set(found.used.map(({ engine }) => engine))], 'and') || 'trace',
    verdict: holds ? 'holds' : 'missed',
    ...(!holds && { reason: caution + reasonFor({ claim, value, parts: [...found.parts], trials, run }) }),
  };
}

/** Whether the values are not all below, all within or all above the range that holds. */
function straddles(values: Value[], { excess }: Test): boolean {
  return new Set(values.map((value) => Math.sign(excess(value)))).size > 1;
}

function rangeOf(values: Value[], { show }: Test): Judged['range'] {
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...values.map(Number)));
  return { least, most, text: [...new Set([show(least), show(most)])].join(' to ') };
}

function stored({ label, value, isReading }: Trial): NonNullable<Judged['trials']>[number] {
  return { label, value, isReading: Boolean(isReading) };
}
