/** One request, as a server logged it. */
export interface LogEntry {
  /** Empty if the client sent no valid request line. */
  method: string;
  /** The URL, with its query. It is only ever compared with other URLs. */
  url: string;
  status: number;
  sizeBytes: number;
}

export interface LogFormat {
  name: string;
  /** Undefined if the line is not in this format. */
  parse(line: string): LogEntry | undefined;
}
