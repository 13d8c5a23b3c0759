import { fstatSync, writeFileSync } from 'node:fs';
import { codeOf, ExitStatus, fileProblem } from '../../common/errors.ts';
import { tell } from './output.ts';

type StandardStream = typeof process.stdout | typeof process.stderr;

/**
 * Makes the command fail if what it prints is lost, as on a full disk. It fails only at its end, because a run still
 * has its results to save.
 */
export function failIfOutputIsLost(): void {
  let isAnswerLost = false;
  let isTalkLost = false;
  onLoss(process.stdout, (problem) => {
    if (!isAnswerLost) tell(`Cannot write to standard output: ${problem}. Send it somewhere else.`);
    isAnswerLost = true;
  });
  // There is nowhere left to say so, and a warning may have been among it.
  onLoss(process.stderr, () => (isTalkLost = true));

  process.on('exit', (status) => {
    // Any other status already says that something went wrong, and more exactly.
    const promisesAnswer = status === ExitStatus.done || status === ExitStatus.flagged;
    if ((isAnswerLost && promisesAnswer) || (isTalkLost && status === ExitStatus.done))
      process.exitCode = ExitStatus.runFailed;
  });
}

function onLoss(stream: StandardStream, listener: (problem: string) => void): void {
  if (fstatSync(stream.fd).isFile()) writeWholeChunks(stream);
  stream.on('error', (error) => hasReaderLeft(stream, error) || listener(fileProblem(error)));
}

/** A reader such as `head` has all that it wants, and a terminal may be closed. Neither is a failure. */
function hasReaderLeft({ isTTY }: StandardStream, error: Error): boolean {
  const code = codeOf(error);
  return code === 'EPIPE' || code === 'ECONNRESET' || (code === 'EIO' && isTTY);
}

/** If a disk fills up in the middle of a chunk, Node's own stream drops the rest and reports no error. */
function writeWholeChunks(stream: StandardStream): void {
  stream._write = (chunk: Buffer, _encoding, done) => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}
