// Answers as `server.nt` does, at a free port that it prints.
import http from 'node:http';

const server = http.createServer((request, response) => {
  response.setHeader('Content-Type', 'application/json');
  response.end(JSON.stringify({ path: request.url, greeting: 'Hello' }));
});
server.listen(0, '127.0.0.1', () => console.log(`${server.address().port}`));
