export interface Position {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
}

/** A fault in what the user sent. Commands print it as one line, without a stack trace. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    message: string,
    readonly position?: Position,
  ) {
    super(message);
  }

  /** `file:line:column: cause`, or `file: cause` where no position is known. */
  describe(file: string): string {
    const place = this.position ? `${file}:${this.position.line}:${this.position.column}` : file;
    return `${place}: ${this.message}`;
  }
}
