# Python's own file server, which also echoes a POST.
import os
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class Handler(SimpleHTTPRequestHandler):
    protocol_version = 'HTTP/1.1'

    def do_POST(self):
        body = self.rfile.read(int(self.headers['Content-Length']))
        self.send_response(200)
        self.send_header('Content-Length', len(body))
        self.end_headers()
        self.wfile.write(body)


address = ('127.0.0.1', int(os.environ['PORT']))
ThreadingHTTPServer(address, partial(Handler, directory=os.environ['DOCROOT'])).serve_forever()
