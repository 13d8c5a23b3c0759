import { closeSync, openSync, readSync } from 'node:fs';
import { KB } from '../../../common/numbers.ts';
import type { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import type { Request } from '../../accept/request-reader.ts';
import { type Body, requestBody, UNTIL_CLOSE } from '../../http/body.ts';
import { fieldOf, HttpError, keepsAlive } from '../../http/head.ts';
import type { Deadlines } from '../../io/deadlines.ts';
import { NO_BYTES } from '../../io/pipe.ts';
import { ECHO_URL, SERVED_BY_HEADER } from '../../protocol/layout.ts';
import { awaitHardware } from './reading-server.ts';
import type { ServerSetup } from './server.ts';
import { type Document, mediaTypeOf } from './site.ts';

const output = Buffer.alloc(64 * KB);

export interface ReplySetup extends ServerSetup {
  stalls: Deadlines<Reply>;
  arrival: ArrivalPath;
  done?(): void;
}

/** The built-in server's work on one request: it reads the body, waits for the modelled hardware, and sends the file. */
export class Reply {
  private upload: Body = UNTIL_CLOSE;
  /** What the client has sent beyond this request. */
  private nextRequest: Buffer = NO_BYTES;
  private readonly isEcho: boolean;
  /** While a file is being sent. */
  private sending: { fd: number; leftBytes: number } | undefined;
  private isWritten = false;
  private isOver = false;

  constructor(
    private readonly request: Request,
    private readonly setup: ReplySetup,
  ) {
    this.isEcho = request.head.url === ECHO_URL && request.head.method === 'POST';
  }

  start(): void {
    const { stream, head, received } = this.request;
    if (stream.closed) return this.abort();
    stream.handler = {
      onData: (bytes) => this.step(() => this.onUpload(bytes)),
      onEnd: () => this.abort(),
      onError: () => this.abort(),
      onDrain: () => this.step(() => {}),
    };
    this.step(() => {
      this.upload = requestBody(head);
      if (head.isHttp11 && fieldOf(head, 'expect') === '100-continue')
        stream.write(Buffer.from('HTTP/1.1 100 Continue\r\n\r\n'));
      // The body goes back as it came, chunks and all.
      const framing = head.fieldLines.filter((line) => /^(content-length|transfer-encoding):/i.test(line));
      if (this.isEcho)
        stream.write(
          Buffer.from(this.headWith(framing.length > 0 ? framing : ['Content-Length: 0']), 'latin1'),
        );
      this.onUpload(received.subarray(head.lengthBytes));
    });
  }

  /** Cuts the connection short. Another process may hold it too, so closing it would not be enough. */
  abort(): void {
    this.finish(() => this.request.requestReader.hangUp(this.request.stream));
  }

  /** Does some work, and then sends what the connection has room for. */
  private step(work: () => void): void {
    const { stream, requestReader, head } = this.request;
    if (this.isOver) return;
    try {
      work();
      while (this.sending && stream.backlogBytes === 0 && !stream.closed) this.sendPiece(0);
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const hasBegun = this.sending !== undefined || (this.isEcho && this.upload !== UNTIL_CLOSE);
      if (hasBegun) return this.abort();
      return this.finish(() =>
        requestReader.answer(stream, error.status, error.message, [this.servedBy()], head.method),
      );
    }
    stream.setPaused(this.upload.complete || stream.backlogBytes > 0);
    if (this.isWritten && stream.backlogBytes === 0) {
      return this.finish(() =>
        keepsAlive(head)
          ? requestReader.awaitRequest(stream, this.nextRequest)
          : requestReader.hangUp(stream),
      );
    }
    // The wait for the modelled hardware is not the client's fault.
    if (this.upload.complete && stream.backlogBytes === 0) this.setup.stalls.cancel(this);
    else this.setup.stalls.start(this);
  }

  private onUpload(bytes: Buffer): void {
    const count = this.upload.take(bytes);
    if (this.isEcho) this.request.stream.write(bytes.subarray(0, count));
    if (!this.upload.complete) return;
    this.nextRequest = Buffer.from(bytes.subarray(count));
    if (this.isEcho) this.isWritten = true;
    else this.findDocument();
  }

  private findDocument(): void {
    const { head, stream } = this.request;
    const { site, arrival } = this.setup;
    if (!['GET', 'HEAD', 'POST'].includes(head.method))
      throw new HttpError(501, `This server has no ${head.method}.`);
    const document = site.find(head.url);
    if (document === undefined) throw new HttpError(404, 'There is no such file.');
    awaitHardware({ request: this.request, document, arrival }, this.setup, () => {
      if (stream.closed) this.abort();
      this.step(() => this.beginDocument(document));
    });
  }

  private beginDocument(document: Document): void {
    const { path, sizeBytes } = document;
    const type = mediaTypeOf(document);
    try {
      this.sending = {
        fd: openSync(path, 'r'),
        leftBytes: this.request.head.method === 'HEAD' ? 0 : sizeBytes,
      };
    } catch {
      throw new HttpError(403, 'The file cannot be read.');
    }
    this.sendPiece(
      output.write(
        this.headWith([`Content-Length: ${sizeBytes}`, ...(type ? [`Content-Type: ${type}`] : [])]),
        'latin1',
      ),
    );
  }

  /** `output` starts with so many bytes of the head, which go in the same write. */
  private sendPiece(headBytes: number): void {
    const sending = this.sending!;
    const count = readSync(
      sending.fd,
      output,
      headBytes,
      Math.min(sending.leftBytes, output.length - headBytes),
      null,
    );
    if (count === 0 && sending.leftBytes > 0) throw new HttpError(500, 'The file has shrunk.');
    this.request.stream.write(output.subarray(0, headBytes + count));
    if ((sending.leftBytes -= count) > 0) return;
    this.closeFile();
    this.isWritten = true;
  }

  private headWith(fieldLines: string[]): string {
    const connection = `Connection: ${keepsAlive(this.request.head) ? 'keep-alive' : 'close'}`;
    return ['HTTP/1.1 200 OK', this.servedBy(), ...fieldLines, connection, '', ''].join('\r\n');
  }

  private servedBy(): string {
    return `${SERVED_BY_HEADER}: ${this.setup.context.name}`;
  }

  private closeFile(): void {
    if (this.sending) closeSync(this.sending.fd);
    this.sending = undefined;
  }

  private finish(passConnectionOn: () => void): void {
    if (this.isOver) return;
    this.isOver = true;
    this.closeFile();
    this.setup.stalls.cancel(this);
    this.setup.done?.();
    passConnectionOn();
  }
}
