import { filter, map, share, tap, type Observable } from 'rxjs';
import type { Transport } from '../ports/transport.js';
import { deframe, frame } from './framing.js';
import { decodeReply, decodeRequest, encodeRequest, type Reply } from './messages.js';

/** A transport as messages, with a count of what crossed it. It retries nothing. */
export class Line {
  readonly replies: Observable<Reply>;
  bytesSent = 0;
  bytesReceived = 0;
  /** Received bytes that belonged to no good frame. */
  bytesDropped = 0;
  /** Our own requests that came back. */
  echoes = 0;

  constructor(private readonly transport: Transport) {
    this.replies = transport.bytes.pipe(
      tap((chunk) => (this.bytesReceived += chunk.length)),
      deframe((bytes) => (this.bytesDropped += bytes)),
      map((message) => {
        const reply = decodeReply(message);
        if (!reply && decodeRequest(message)) this.echoes++;
        return reply;
      }),
      filter((reply) => reply !== undefined),
      share({ resetOnRefCountZero: false, resetOnError: false, resetOnComplete: false }),
    );
  }

  /** Sends the request unless its frame is longer than `room`. Returns the bytes sent. */
  send(request: Parameters<typeof encodeRequest>[0], room = Infinity): number {
    const bytes = frame(encodeRequest(request));
    if (bytes.length > room) return 0;
    this.bytesSent += bytes.length;
    this.transport.write(bytes);
    return bytes.length;
  }

  close(): Promise<void> {
    return this.transport.close();
  }
}
