"""A server on loopback that stands in for another, and can be told to misbehave."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

HANG, DROP = "hang", "drop"
DATE = "Sun, 06 Nov 1994 08:49:37 GMT"


class StandIn(ThreadingHTTPServer):
    """It sends the replies in `script` first, and then what `answer` gives for the path."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.script, self.asked, self.agents = [], [], set()
        self.released = threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,)).start()
        return self

    def __exit__(self, *error):
        self.released.set()
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.asked.append(self.path)
        server.agents.add(self.headers["User-Agent"])
        reply = server.script.pop(0) if server.script else server.answer(self.path)
        if reply == HANG:
            server.released.wait()
        elif reply != DROP:
            status, body, *headers = reply
            self.send_response(status)
            for header in headers:
                self.send_header(*header)
            self.end_headers()
            self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    def date_time_string(self, timestamp=None):
        return DATE

    def log_message(self, *message):
        pass
