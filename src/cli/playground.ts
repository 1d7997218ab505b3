import { Command, InvalidArgumentError } from "commander";
import { once } from "node:events";
import { cpSync, createReadStream, existsSync, readdirSync, readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { packagePath } from "../minizinc/paths.js";
import { InputError } from "../support/input-error.js";

const LOOPBACK = "127.0.0.1";
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".txt": "text/plain",
};

export function playgroundCommand(): Command {
  return new Command("playground")
    .description("serve a page in which models are edited and solved, all within the browser")
    .option("--port <number>", "the port on the loopback address (default: any free one)", parsePort)
    .option("-o, --out <folder>", "write the page as static files instead")
    .action(async ({ port = 0, out }: { port?: number; out?: string }) => {
      const site = packagePath("dist", "browser");
      if (out === undefined)
        return console.log(`The playground is at ${await serve(site, port)} until you press Ctrl-C.`);
      const page = join(out, "index.html");
      if (existsSync(page) && !readFileSync(page, "utf8").includes("<title>ts-stretch playground")) {
        throw new InputError(`${page} is another page, which would be lost; name another folder`);
      }
      cpSync(site, out, { recursive: true });
      console.log(`Wrote the playground to ${out}. Any static web server can serve it.`);
    });
}

/** Serves the folder's own files and nothing else. Returns the address. */
async function serve(folder: string, port: number): Promise<string> {
  const { createServer } = await import("node:http");
  const files = new Map(readdirSync(folder).map((name) => [`/${name}`, name])).set("/", "index.html");
  const server = createServer(({ method, url = "/" }, response) => {
    const name = files.get(url.split("?")[0]);
    if (method !== "GET" && method !== "HEAD") return void response.writeHead(405, { allow: "GET, HEAD" }).end();
    if (name === undefined) return void response.writeHead(404).end("Not found\n");
    response.writeHead(200, { "content-type": `${MEDIA_TYPES[extname(name)]}; charset=utf-8` });
    createReadStream(join(folder, name))
      .on("error", () => response.destroy())
      .pipe(response);
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE"
      ? new InputError(`port ${port} is in use; name another, or leave --port out`)
      : error;
  });
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
}
