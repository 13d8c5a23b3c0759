// Serves $DOCROOT in chunks, echoes a POST, and says at /asked/… what it was asked.
import { createReadStream, existsSync } from 'node:fs';
import { createServer } from 'node:http';

createServer((request, response) => {
  const { url, headers, socket } = request;
  socket.requests = (socket.requests ?? 0) + 1;
  if (request.method === 'POST') {
    const length = headers['content-length'];
    return request.pipe(response.writeHead(200, length && { 'Content-Length': length }));
  }
  if (url.startsWith('/asked')) {
    response.setHeader('X-Served-By', 'somebody else');
    return response.end(
      JSON.stringify({ headers, onConnection: socket.requests, backend: process.env.BACKEND }),
    );
  }
  const path = process.env.DOCROOT + url;
  if (existsSync(path)) createReadStream(path).pipe(response);
  else response.writeHead(404).end();
}).listen(process.env.PORT);
