import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";

/** The end at which a thread that cannot yield asks another, and blocks until it has the answer. */
export interface Channel {
  readonly port: MessagePort;
  /** Shared. Its one element is 1 while an answer waits. */
  readonly answered: Int32Array;
}

export function openChannel<Request, Answer>(answer: (request: Request) => Promise<Answer>): Channel {
  const { port1: own, port2: port } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const respond = async (request: Request): Promise<void> => {
    own.postMessage(await answer(request));
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };
  own.on("message", (request: Request) => void respond(request));
  return { port, answered };
}

export function request<Request, Answer>({ port, answered }: Channel, message: Request): Answer {
  Atomics.store(answered, 0, 0);
  port.postMessage(message);
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
  return receiveMessageOnPort(port)!.message as Answer;
}
